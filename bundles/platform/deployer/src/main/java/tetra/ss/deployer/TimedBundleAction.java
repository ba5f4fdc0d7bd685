package tetra.ss.deployer;

import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import org.osgi.framework.BundleException;

/** Starts or stops a bundle on a thread of its own, since the bundle's code may never return. */
final class TimedBundleAction {
    private static final int MAX_INTERRUPTS = 300;
    private static final long INTERRUPT_NANOS = TimeUnit.MILLISECONDS.toNanos(10);

    /** A call to the framework. */
    interface Step {
        void run() throws BundleException;
    }

    private TimedBundleAction() {}

    /** Throws {@link BundleException} with the first cause of a failure. */
    static void run(Step step, Duration patience) throws BundleException {
        FutureTask<Boolean> task = new FutureTask<>(() -> {
            step.run();
            return true;
        });
        Thread thread = new Thread(task, "tetra-ss deployer step");
        thread.setDaemon(true);
        thread.start();
        try {
            task.get(patience.toMillis(), TimeUnit.MILLISECONDS);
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
}
