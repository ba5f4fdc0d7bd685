package tetra.ss.bench.national;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static tetra.ss.bench.national.Country.OPERATOR;
import static tetra.ss.bench.national.FullTables.await;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import tetra.ss.api.host.SupplementaryServices;
import tetra.ss.api.operations.Status;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.service.ServiceRuntime;

/** Replaces bundles while the tables are full, and fails if a call or a listener is lost. */
final class Replacements {
    static final List<String> PLATFORM = List.of("core", "store");

    private final FelixSwitch host;
    private final Path data;
    private final Map<String, Double> seconds = new LinkedHashMap<>();

    Replacements(FelixSwitch host, Path data) {
        this.host = host;
        this.data = data;
    }

    void upgrade(String bundle) throws Exception {
        Path jar = FelixSwitch.newVersionOf(data, bundle);
        keepingListeners("upgrading " + bundle, () -> host.deploy(bundle, jar));
    }

    void restart(String service) throws Exception {
        keepingListeners("restarting " + service, () -> {
            host.bundleOf(service).stop();
            host.bundleOf(service).start();
            host.awaitServices();
        });
    }

    /** Upgrades core or the store. Either way, a new core takes over. */
    void replace(String part, MeasuredOperations operations) throws Exception {
        checkNoFaults();
        int calls = connectedCalls();
        long start = System.nanoTime();
        operations.measure("replace " + part, () -> upgrade(part));
        seconds.put(part, Figures.secondsSince(start));
        Figures.check(connectedCalls() == calls, "replacing " + part + " lost calls");
        operations.weighHeap();
    }

    /** Each core has counters of its own. */
    void checkNoFaults() {
        host.service(Status.class)
                .counters()
                .forEach((name, count) -> Figures.check(
                        count == 0 || !name.matches("(faults|hangs)\\..*|overload|timeouts|calls.untracked"),
                        name + " is " + count));
    }

    void report(Figures figures) {
        seconds.forEach((part, taken) -> figures.report(
                "replace" + part.substring(0, 1).toUpperCase(Locale.ROOT) + part.substring(1) + "SecondsAtLimits",
                taken));
    }

    private int connectedCalls() {
        ServiceContext context = host.service(ServiceRuntime.class).contextOf(HoldMeter.NAME);
        return await(context.perform(
                OPERATOR,
                Action.TERMINATION,
                () -> completedFuture(context.connectedCalls().size())));
    }

    private void keepingListeners(String name, MeasuredOperations.Operation operation) throws Exception {
        long before = host.exchange().detachments();
        operation.run();
        await(host.service(SupplementaryServices.class).idle());
        long ended = host.exchange().detachments() - before;
        Figures.check(ended == 0, name + " ended " + ended + " sessions");
    }
}
