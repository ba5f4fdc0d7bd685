package tetra.ss.dl;

import java.time.Duration;
import java.util.List;
import tetra.ss.api.service.ServiceContext;

/** Decides when the watches that have lost their grant are dropped, where no revocation says so. Runs on core's thread. */
final class GrantSweep {
    // Offers have the timers above these.
    private static final long RETRY_TIMER = 0;
    private static final long CHECK_TIMER = -1;

    private static final int MOST_RETRY_SECONDS = 64;
    private static final int LEAST_PER_SLICE = 500;
    private static final int MOST_SLICES = 20;

    private final ServiceContext context;
    private final Runnable dropUngranted;
    private List<StoredWatch> unchecked = List.of();
    private int perSlice;
    private int retrySeconds = 1;

    GrantSweep(ServiceContext context, Runnable dropUngranted) {
        this.context = context;
        this.dropUngranted = dropUngranted;
    }

    /** In slices: code that has just been loaded is slow, and requests must not wait while it goes through them all. */
    void check(List<StoredWatch> watches) {
        unchecked = watches;
        perSlice = Math.max(LEAST_PER_SLICE, watches.size() / MOST_SLICES);
        checkSlice();
    }

    void dropFailed() {
        context.startTimer(RETRY_TIMER, Duration.ofSeconds(retrySeconds));
        retrySeconds = Math.min(2 * retrySeconds, MOST_RETRY_SECONDS);
    }

    void dropSucceeded() {
        retrySeconds = 1;
    }

    /** Returns false if the timer is another's. */
    boolean expire(long timer) {
        if (timer == RETRY_TIMER) {
            dropUngranted.run();
        } else if (timer == CHECK_TIMER) {
            checkSlice();
        }
        return timer == RETRY_TIMER || timer == CHECK_TIMER;
    }

    private void checkSlice() {
        int size = Math.min(unchecked.size(), perSlice);
        boolean anyUngranted = unchecked.subList(0, size).stream()
                .anyMatch(stored -> !context.listening().allows(stored.access()));
        unchecked = anyUngranted || size == unchecked.size() ? List.of() : unchecked.subList(size, unchecked.size());
        if (anyUngranted) {
            dropUngranted.run();
        } else if (!unchecked.isEmpty()) {
            context.startTimer(CHECK_TIMER, Duration.ZERO);
        }
    }
}
