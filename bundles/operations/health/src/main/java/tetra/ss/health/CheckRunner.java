package tetra.ss.health;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.apache.felix.hc.api.HealthCheck;
import org.apache.felix.hc.api.Result;
import org.apache.felix.hc.api.ResultLog;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Constants;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceReference;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import tetra.ss.api.operations.Health;

/** Runs the product's checks side by side, so that one that hangs costs a few seconds and one thread. */
@Component
public final class CheckRunner implements Health {
    private static final int MAX_WAIT_SECONDS = 10;

    private final Map<Long, CompletableFuture<Result>> running = new ConcurrentHashMap<>();
    private final BundleContext context;

    @Activate
    public CheckRunner(BundleContext context) {
        this.context = context;
    }

    @Override
    public List<Report> check() {
        long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(MAX_WAIT_SECONDS);
        SortedMap<String, CompletableFuture<Result>> results = new TreeMap<>();
        try {
            // In rising order of rank, so that of two versions' checks the one in charge stays.
            for (ServiceReference<HealthCheck> check : new TreeSet<>(
                    context.getServiceReferences(HealthCheck.class, "(" + HealthCheck.TAGS + "=" + TAG + ")"))) {
                results.put(String.valueOf(check.getProperty(HealthCheck.NAME)), begin(check));
            }
        } catch (InvalidSyntaxException e) {
            throw new IllegalStateException(e);
        }
        return results.entrySet().stream()
                .map(one -> report(one.getKey(), await(one.getValue(), end)))
                .toList();
    }

    @Override
    public List<Report> causesFirst() {
        return CauseOrder.of(check());
    }

    private CompletableFuture<Result> begin(ServiceReference<HealthCheck> reference) {
        Long id = (Long) reference.getProperty(Constants.SERVICE_ID);
        CompletableFuture<Result> result = new CompletableFuture<>();
        CompletableFuture<Result> earlier = running.putIfAbsent(id, result);
        if (earlier != null) {
            return earlier;
        }
        Thread thread = new Thread(
                () -> {
                    Result found = execute(reference);
                    running.remove(id);
                    result.complete(found);
                },
                "tetra-ss health");
        thread.setDaemon(true);
        thread.start();
        return result;
    }

    private Result execute(ServiceReference<HealthCheck> reference) {
        try {
            HealthCheck check = context.getService(reference);
            try {
                return check == null
                        ? new Result(Result.Status.TEMPORARILY_UNAVAILABLE, "it has just gone. Ask again.")
                        : requireNonNull(check.execute());
            } finally {
                context.ungetService(reference);
            }
        } catch (RuntimeException | Error e) {
            return new Result(
                    Result.Status.HEALTH_CHECK_ERROR,
                    "the check threw " + e.getClass().getName() + ". Ask again; if this lasts, restart its bundle.");
        }
    }

    private static Result await(CompletableFuture<Result> result, long end) {
        Result late = new Result(
                Result.Status.HEALTH_CHECK_ERROR,
                "the check gave no answer in " + MAX_WAIT_SECONDS + " s. Take a thread dump.");
        return result.copy()
                .completeOnTimeout(late, Math.max(0, end - System.nanoTime()), TimeUnit.NANOSECONDS)
                .join();
    }

    private static Report report(String name, Result result) {
        List<String> messages = new ArrayList<>();
        for (ResultLog.Entry entry : result) {
            if (!entry.isDebug()) {
                messages.add(entry.getMessage());
            }
        }
        return new Report(name, Level.valueOf(result.getStatus().name()), List.copyOf(messages));
    }
}
