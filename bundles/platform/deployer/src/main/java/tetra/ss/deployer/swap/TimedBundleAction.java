package tetra.ss.deployer.swap;

import java.time.Duration;
import java.util.Collection;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;
import org.osgi.framework.AllServiceListener;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.wiring.FrameworkWiring;

/** Starts, stops and refreshes bundles on another thread, since a bundle's code may never return. */
public final class TimedBundleAction {
    private static final int MAX_REFRESH_SECONDS = 300;
    private static final int MAX_WAITS = 6;
    private static final int MAX_INTERRUPTS = 300;
    private static final long INTERRUPT_NANOS = TimeUnit.MILLISECONDS.toNanos(10);

    /** A call to the framework. */
    public interface Action {
        void run() throws BundleException;
    }

    interface Wait {
        void upTo(long time, TimeUnit unit) throws InterruptedException, ExecutionException, TimeoutException;
    }

    private TimedBundleAction() {}

    /** Stops a bundle until the framework next starts. Core lets a service finish its requests meanwhile. */
    public static void stop(Bundle bundle, Duration patience) throws BundleException {
        if (bundle.getState() != Bundle.UNINSTALLED) {
            try {
                run(() -> bundle.stop(Bundle.STOP_TRANSIENT), patience);
            } catch (BundleException e) {
                // One that throws as it stops, or has to be interrupted, has stopped all the same.
                if (bundle.getState() > Bundle.RESOLVED) {
                    throw new BundleException(bundle + " does not stop: " + e.getMessage(), e);
                }
            }
        }
    }

    /** Refreshes bundles, and waits until that is done. */
    public static void refresh(FrameworkWiring wiring, Collection<Bundle> bundles) throws BundleException {
        CompletableFuture<Boolean> done = new CompletableFuture<>();
        wiring.refreshBundles(bundles, event -> done.complete(true));
        if (!done.completeOnTimeout(false, MAX_REFRESH_SECONDS, TimeUnit.SECONDS)
                .join()) {
            throw new BundleException("the framework does not finish its refresh");
        }
    }

    /** Throws {@link BundleException} with the first cause of a failure. */
    public static void run(Action action, Duration patience) throws BundleException {
        FutureTask<Boolean> task = new FutureTask<>(() -> {
            action.run();
            return true;
        });
        Thread thread = new Thread(task, "tetra-ss deployer step");
        thread.setDaemon(true);
        try {
            startAndAwait(thread, task, patience);
        } catch (ExecutionException e) {
            Throwable cause = e;
            while (cause.getCause() != null) {
                cause = cause.getCause();
            }
            throw new BundleException(cause.toString(), e);
        } catch (TimeoutException | InterruptedException e) {
            // Again and again, since a failed activation is tried anew for each component that needs it.
            for (int tries = 0; tries < MAX_INTERRUPTS && thread.isAlive(); tries++) {
                thread.interrupt();
                LockSupport.parkNanos(INTERRUPT_NANOS);
            }
            throw new BundleException("it took more than " + patience.toSeconds() + " s, or was interrupted", e);
        }
    }

    /**
     * Each service that the action registers or withdraws starts the wait anew. Starting the store also starts core and
     * every service, and each of them may have full tables to read.
     */
    private static void startAndAwait(Thread thread, Future<?> task, Duration patience)
            throws InterruptedException, ExecutionException, TimeoutException {
        long start = System.nanoTime();
        AtomicLong progress = new AtomicLong(start);
        AllServiceListener listener = event -> {
            if (Thread.currentThread().equals(thread)) {
                progress.set(System.nanoTime());
            }
        };
        Optional<BundleContext> context = Optional.ofNullable(FrameworkUtil.getBundle(TimedBundleAction.class))
                .map(Bundle::getBundleContext)
                .map(own -> own.getBundle(0).getBundleContext());
        context.ifPresent(framework -> framework.addServiceListener(listener));
        try {
            thread.start();
            await(task::get, patience, start, progress::get, System::nanoTime);
        } finally {
            context.ifPresent(framework -> framework.removeServiceListener(listener));
        }
    }

    /** @param progress the time of the latest progress, which is at first the start */
    static void await(Wait task, Duration patience, long start, LongSupplier progress, LongSupplier nanoTime)
            throws InterruptedException, ExecutionException, TimeoutException {
        for (long since = start; ; since = progress.getAsLong()) {
            try {
                task.upTo(since + patience.toNanos() - nanoTime.getAsLong(), TimeUnit.NANOSECONDS);
                return;
            } catch (TimeoutException e) {
                if (progress.getAsLong() == since || nanoTime.getAsLong() - start > MAX_WAITS * patience.toNanos()) {
                    throw e;
                }
            }
        }
    }
}
