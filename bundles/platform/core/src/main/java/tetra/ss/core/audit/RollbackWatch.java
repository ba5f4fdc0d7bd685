package tetra.ss.core.audit;

import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.audit.AuditHead;
import tetra.ss.api.audit.Rollback;
import tetra.ss.api.host.SwitchClock;
import tetra.ss.api.operations.Problem;
import tetra.ss.api.store.Journal;
import tetra.ss.api.store.Store;
import tetra.ss.codec.identity.Mni;
import tetra.ss.core.run.Problems;

/** Notices that the store has gone back in time, and stays critical until an operator acknowledges it. Thread-safe. */
final class RollbackWatch implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(RollbackWatch.class);
    private static final String PROBLEM = "store.rollback";

    /**
     * What a check has found.
     *
     * @param record what to write next in the trail
     * @param keptUpTo records with higher numbers may be lost
     */
    record Finding(Optional<AuditEvent> record, long keptUpTo) {}

    private final Store store;
    private final Checkpoint checkpoint;
    private final SwitchClock clock;
    private final Mni network;
    private final Problems problems;
    private final Runnable checkDue;
    private final Store.Following reloads;
    private final AtomicBoolean unrecorded = new AtomicBoolean();
    private final AtomicInteger noticed = new AtomicInteger();
    /** The chain's head as it was before a reload. A commit that was under way may have moved it past a gap since. */
    private final AtomicReference<@Nullable AuditHead> beforeReload = new AtomicReference<>();

    // One check runs at a time.
    private volatile boolean positionChecked;
    private volatile @Nullable AuditHead recordedLoss;

    RollbackWatch(
            Store store, Checkpoint checkpoint, SwitchClock clock, Mni network, Problems problems, Runnable checkDue) {
        this.store = store;
        this.checkpoint = checkpoint;
        this.clock = clock;
        this.network = network;
        this.problems = problems;
        this.checkDue = checkDue;
        checkpoint.rollback().ifPresent(this::raise);
        reloads = store.onReload(commitsLost -> {
            beforeReload.compareAndSet(null, checkpoint.head());
            if (commitsLost) {
                notice();
            }
            checkDue.run();
        });
    }

    /** Takes another sign of a rollback, which is no news while one stands. */
    void suspect() {
        if (checkpoint.rollback().isEmpty()) {
            notice();
            checkDue.run();
        }
    }

    boolean isCheckDue() {
        return unrecorded.get() || beforeReload.get() != null;
    }

    /** Looks for what this node has seen in the store. It waits for the disk, and throws if that cannot be read. */
    Finding check(Journal journal) {
        AuditHead earlier = beforeReload.get();
        if (!positionChecked && !store.includes(checkpoint.position())) {
            notice();
        }
        Optional<AuditHead> lost = Stream.concat(Stream.of(checkpoint.head()), Stream.ofNullable(earlier))
                .filter(head -> !holds(journal, head))
                .findFirst();
        long keptUpTo = lost.map(head -> lastKept(journal, head)).orElse(Long.MAX_VALUE);

        // A loss shows again and again until its record is written.
        boolean newLoss = lost.isPresent() && !lost.get().equals(recordedLoss);
        if (newLoss) {
            recordedLoss = lost.get();
            notice();
        }
        boolean worthARecord = unrecorded.getAndSet(false) && (newLoss || lost.isEmpty());
        beforeReload.compareAndSet(earlier, null);
        positionChecked = true;
        checkpoint.follow(store::position);
        return new Finding(Optional.of(Rollback.event(network, lost)).filter(record -> worthARecord), keptUpTo);
    }

    /** Says what there is to acknowledge, if anything. */
    Optional<String> alarm() {
        return checkpoint
                .rollback()
                .map(when -> "the rollback that was noticed at " + when)
                .or(() -> Optional.of("that the checkpoint file could not be read")
                        .filter(what -> checkpoint.wasUnreadable()));
    }

    /** Returns a number that rises with each rollback. */
    int noticed() {
        return noticed.get();
    }

    /** Ends the alarm, unless there has been another rollback since that number was read. */
    synchronized boolean acknowledge(int seen) {
        if (seen != noticed.get()) {
            return false;
        }
        checkpoint.rollback(Optional.empty());
        checkpoint.acknowledgeUnreadable();
        problems.clear(PROBLEM);
        return true;
    }

    @Override
    public void close() {
        reloads.close();
    }

    private synchronized void notice() {
        String now = clock.now().truncatedTo(ChronoUnit.SECONDS).toString();
        noticed.incrementAndGet();
        checkpoint.rollback(Optional.of(now));
        if (!unrecorded.getAndSet(true)) {
            LOG.error("The store has gone back in time, and has lost changes that this node had seen");
        }
        raise(now);
    }

    private void raise(String when) {
        problems.raise(
                PROBLEM,
                Problem.critical(
                        "the store has gone back in time and lost changes, as this node noticed at " + when,
                        "The grants that this node knew as revoked stay revoked. Check ss:grants and the watches,"
                                + " repeat the other lost changes, then run audit:acknowledge on this node"));
    }

    private static boolean holds(Journal journal, AuditHead head) {
        String line = head.number() == 0 ? null : journal.read(head.number(), 1).get(head.number());
        return head.number() == 0 || (line != null && line.endsWith(head.seal()));
    }

    /** Returns the last number before the gap, or 0 if other records stand in the lost ones' place. */
    private static long lastKept(Journal journal, AuditHead lost) {
        long kept = 0;
        long missing = lost.number() + 1;
        while (missing - kept > 1) {
            long middle = (kept + missing) >>> 1;
            Map.Entry<Long, String> next = journal.read(middle, 1).firstEntry();
            if (next != null && next.getKey() <= lost.number()) {
                kept = next.getKey();
            } else {
                missing = middle;
            }
        }
        return kept == lost.number() ? 0 : kept;
    }
}
