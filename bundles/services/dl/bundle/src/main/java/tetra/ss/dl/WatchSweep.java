package tetra.ss.dl;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.stream.Collectors.toSet;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import tetra.ss.api.grant.GrantContinuity;
import tetra.ss.api.service.ServiceContext;

/** Removes the watches whose grant was withdrawn, each with its record. They have no effect meanwhile. */
final class WatchSweep {
    /** Offers have the timers above this. */
    private static final long RETRY_TIMER = 0;

    static final int WATCHES_PER_TURN = 256;

    private static final int MAX_RETRY_SECONDS = 64;
    private static final long NEVER = -1;

    private final ServiceContext context;
    private final GrantContinuity grants;
    private final Slices slices;
    private final WatchTable table;
    private final WatchWriter writer;
    private final CallReview review;
    private long withdrawalsSeen = NEVER;
    private boolean running;
    private boolean again;
    private boolean failed;
    private int retrySeconds = 1;
    private volatile CompletableFuture<Boolean> finished = completedFuture(true);

    WatchSweep(ServiceContext context, Slices slices, WatchTable table, WatchWriter writer, CallReview review) {
        this.context = context;
        this.slices = slices;
        this.table = table;
        this.writer = writer;
        this.review = review;
        grants = context.grantContinuity();
    }

    /** Sweeps if a grant to listen was among those withdrawn. */
    void grantWithdrawn() {
        if (grants.withdrawals() != withdrawalsSeen) {
            start();
        }
    }

    /** Tells, once no sweep is running, whether the last one did all its work. Any thread may call it. */
    CompletionStage<Boolean> finished() {
        return finished;
    }

    void expire(long timer) {
        if (timer == RETRY_TIMER) {
            start();
        }
    }

    /** Sweeps now, or once more after the sweep that is running. */
    void start() {
        again = running;
        if (running) {
            return;
        }
        running = true;
        failed = false;
        if (finished.isDone()) {
            finished = new CompletableFuture<>();
        }
        withdrawalsSeen = grants.withdrawals();
        slices.pass(table.ids(), WATCHES_PER_TURN, this::sweep)
                // A watch that was on its way to the disk may have lost its grant too.
                .thenCompose(unused -> writer.earlierCommits())
                .whenComplete((unused, fault) -> finish(fault == null && !failed));
    }

    private CompletionStage<Boolean> sweep(List<Long> ids) {
        List<StoredWatch> withdrawn = ids.stream()
                .flatMap(id -> table.get(id).stream())
                .filter(watch -> !table.isInForce(watch))
                .toList();
        // Before the disk has answered, and whatever it answers.
        review.callsOf(withdrawn.stream().map(StoredWatch::target).collect(toSet()));
        if (failed) {
            return completedFuture(false);
        }
        WatchBatch batch = new WatchBatch(table);
        withdrawn.forEach(watch -> batch.end(watch, WatchBatch.WITHDRAWN));
        return writer.commit(batch).thenCompose(written -> {
            // Every node does this at once, and one of them records it.
            if (!written && batch.wasOvertaken()) {
                return sweep(ids);
            }
            failed = !written;
            return completedFuture(written);
        });
    }

    private void finish(boolean complete) {
        running = false;
        if (!complete) {
            context.startTimer(RETRY_TIMER, Duration.ofSeconds(retrySeconds));
            retrySeconds = Math.min(2 * retrySeconds, MAX_RETRY_SECONDS);
        }
        if (again) {
            start();
            return;
        }
        if (complete) {
            retrySeconds = 1;
            grants.swept(withdrawalsSeen);
        }
        finished.complete(complete);
    }
}
