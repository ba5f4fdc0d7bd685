package tetra.ss.core.audit;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.LongSupplier;
import tetra.ss.api.host.SwitchClock;
import tetra.ss.api.operations.Problem;
import tetra.ss.api.request.RefusedException;
import tetra.ss.core.run.Problems;
import tetra.ss.core.run.Timers;

/**
 * Indexes this node's full segments, and archives old ones if a setting says so. It does one at a time, with a pause
 * between, on a thread that exists only meanwhile. So millions of old records delay nothing else.
 */
final class TrailUpkeep {
    private static final String PROBLEM = "audit.archive";
    private static final int PAUSE_MILLIS = 1_000;
    private static final long ARCHIVE_EVERY_MILLIS = TimeUnit.HOURS.toMillis(1);

    private final Timers timers;
    private final SwitchClock clock;
    private final LongSupplier length;
    private final StoredChain chain;
    private final Archiver archiver;
    private final Problems problems;
    private final AtomicBoolean running = new AtomicBoolean();
    private volatile long indexedSegments;
    private volatile int archiveAfterDays;
    private volatile long nextArchiving = Long.MIN_VALUE;

    TrailUpkeep(
            Timers timers,
            SwitchClock clock,
            LongSupplier length,
            StoredChain chain,
            Archiver archiver,
            Problems problems) {
        this.timers = timers;
        this.clock = clock;
        this.length = length;
        this.chain = chain;
        this.archiver = archiver;
        this.problems = problems;
    }

    /** @param days 0 for never */
    void archiveAfter(int days) {
        archiveAfterDays = days;
        nextArchiving = Long.MIN_VALUE;
        problems.clear(PROBLEM);
    }

    /** Call it once, on core's thread. */
    void lookRegularly() {
        timers.after(PAUSE_MILLIS, () -> {
            lookRegularly();
            if ((isIndexingDue() || isArchivingDue()) && running.compareAndSet(false, true)) {
                Thread thread = new Thread(this::work, "tetra-ss audit upkeep");
                thread.setDaemon(true);
                thread.start();
            }
        });
    }

    private boolean isIndexingDue() {
        return StoredChain.lastOf(indexedSegments) <= length.getAsLong();
    }

    private boolean isArchivingDue() {
        return archiveAfterDays > 0 && clock.elapsedMillis() >= nextArchiving;
    }

    private void work() {
        try {
            if (isArchivingDue()) {
                archive(archiveAfterDays);
            }
            boolean built = false;
            while (!built && isIndexingDue()) {
                long segment = indexedSegments;
                built = chain.index(segment);
                indexedSegments = segment + 1;
            }
        } catch (RefusedException expected) {
            // The store's own check says why it cannot be read, and the next look tries again.
        } finally {
            running.set(false);
        }
    }

    private void archive(int days) {
        nextArchiving = clock.elapsedMillis() + ARCHIVE_EVERY_MILLIS;
        try {
            if (days > 0
                    && archiver.moveOldest(clock.now().minus(Duration.ofDays(days)), length.getAsLong() - 1, true)
                            > 0) {
                nextArchiving = Long.MIN_VALUE;
            }
            problems.clear(PROBLEM);
        } catch (RefusedException e) {
            problems.raise(
                    PROBLEM,
                    Problem.warning(
                            "old audit records stay in the store: " + e.getMessage(),
                            "Free some space, or correct core.auditArchiveFolder; it is tried again each hour"));
        }
    }
}
