package tetra.ss.cli.lab;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import org.osgi.framework.BundleContext;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceReference;

/** Holds the lab's start while the store waits for its database, since nothing in the lab works without core. */
final class StoreWait {
    private static final String HEALTH_CHECK = "org.apache.felix.hc.api.HealthCheck";
    private static final Duration LONGEST = Duration.ofMinutes(2);
    private static final Duration POLL = Duration.ofMillis(100);

    private StoreWait() {}

    static void await(BundleContext framework) {
        long begun = System.nanoTime();
        while (isWaiting(framework) && System.nanoTime() - begun < LONGEST.toNanos()) {
            LockSupport.parkNanos(POLL.toNanos());
        }
    }

    /** By reflection, because the framework has its own copy of the health check's classes. */
    private static boolean isWaiting(BundleContext framework) {
        try {
            ServiceReference<?>[] found =
                    framework.getAllServiceReferences(HEALTH_CHECK, "(hc.name=tetra-ss database)");
            if (found == null) {
                return false;
            }
            Object result = found[0].getBundle()
                    .loadClass(HEALTH_CHECK)
                    .getMethod("execute")
                    .invoke(framework.getService(found[0]));
            return result.getClass()
                    .getMethod("getStatus")
                    .invoke(result)
                    .toString()
                    .equals("TEMPORARILY_UNAVAILABLE");
        } catch (ReflectiveOperationException | InvalidSyntaxException e) {
            throw new IllegalStateException("cannot ask for the store's health", e);
        }
    }
}
