package tetra.ss.provisioning.rows;

import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Component;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;

/** Lets one import or restore run at a time, since each may take all the heap that is free. Thread-safe. */
@Component(service = LargeJobs.class)
public final class LargeJobs {
    private final AtomicReference<@Nullable String> running = new AtomicReference<>();

    /** Runs an "import" or a "restore", or refuses it as busy. */
    public <T> T runAlone(String kind, Supplier<T> job) {
        String other = running.compareAndExchange(null, kind);
        if (other != null) {
            throw new RefusedException(
                    Refusal.BUSY,
                    other.equals(kind) ? "another " + kind + " is running" : "wait for the running " + other);
        }
        try {
            return job.get();
        } finally {
            running.set(null);
        }
    }
}
