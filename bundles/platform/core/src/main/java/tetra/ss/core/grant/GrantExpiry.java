package tetra.ss.core.grant;

import java.time.Duration;
import java.time.Instant;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.host.SwitchClock;
import tetra.ss.core.run.CoreThread;
import tetra.ss.core.run.Timers;

/** Says when grants run out. Checks do not wait for it, since they look at the clock. Belongs to core's thread. */
final class GrantExpiry {
    /** The date can jump, so the timer that waits for an end never runs longer than this. */
    private static final long RECHECK_MILLIS = 1_000;

    private static final long SLICE_NANOS = 1_000_000;

    private final CoreThread thread;
    private final Timers timers;
    private final SwitchClock clock;
    private final GrantIndex index;
    private final Runnable ranOut;
    private final Consumer<Throwable> startAgain = this::startAgain;
    private Timers.@Nullable Timer timer;
    private boolean expiring;

    GrantExpiry(CoreThread thread, Timers timers, SwitchClock clock, GrantIndex index, Runnable ranOut) {
        this.thread = thread;
        this.timers = timers;
        this.clock = clock;
        this.index = index;
        this.ranOut = ranOut;
    }

    void awaitNextEnd() {
        if (timer != null) {
            timer.cancel();
        }
        if (!expiring) {
            index.nextEnd().ifPresent(end -> {
                Duration left = Duration.between(clock.now(), end);
                long millis = left.toSeconds() > 0 ? RECHECK_MILLIS : Math.max(0, left.toMillis()) + 1;
                timer = timers.after(millis, this::expire);
            });
        }
    }

    private void expire() {
        thread.onFailure(startAgain);
        Instant now = clock.now();
        expiring = index.expireNext(now);
        if (expiring) {
            long told = index.withdrawalsOfListening();
            thread.later(() -> expireSlice(now, told));
            ranOut.run();
        } else {
            awaitNextEnd();
        }
    }

    /** Otherwise listening under a grant that runs out later would never end. */
    private void startAgain(Throwable fault) {
        expiring = false;
        awaitNextEnd();
        thread.later(ranOut);
    }

    /** Keeps to one moment, since {@code ranOut} has not been told of any that ran out after it. */
    private void expireSlice(Instant now, long told) {
        thread.onFailure(startAgain);
        long begun = System.nanoTime();
        while (index.expireNext(now)) {
            if (System.nanoTime() - begun > SLICE_NANOS) {
                thread.later(() -> expireSlice(now, told));
                return;
            }
        }
        expiring = false;
        awaitNextEnd();
        if (index.withdrawalsOfListening() != told) {
            // DL's sweep counts only if it began after the last of them.
            ranOut.run();
        }
    }
}
