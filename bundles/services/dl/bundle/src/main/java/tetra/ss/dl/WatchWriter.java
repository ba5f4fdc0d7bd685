package tetra.ss.dl;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.stream.Collectors.toSet;

import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletionStage;
import tetra.ss.api.service.ServiceContext;

/** Commits changes of watches, and keeps the index and the calls in step with every change, whoever made it. */
final class WatchWriter {
    private final ServiceContext context;
    private final Slices slices;
    private final WatchTable table;
    private final WatchIndex index;
    private final CallReview review;
    private final WatchSweep sweep;
    private CompletionStage<Boolean> latest = completedFuture(true);
    private boolean catchingUp;

    WatchWriter(ServiceContext context, Slices slices, WatchTable table, WatchIndex index, CallReview review) {
        this.context = context;
        this.slices = slices;
        this.table = table;
        this.index = index;
        this.review = review;
        sweep = new WatchSweep(context, slices, table, this, review);
    }

    WatchSweep sweep() {
        return sweep;
    }

    /** Tells whether the batch is on disk. */
    CompletionStage<Boolean> commit(WatchBatch batch) {
        if (batch.changes().isEmpty()) {
            return completedFuture(true);
        }
        latest = context.listening().commit(batch.events(), batch.changes()).thenCompose(written -> {
            if (!written) {
                return completedFuture(false);
            }
            batch.touched().stream().map(StoredWatch::target).distinct().forEach(context::profileChanged);
            return follow(batch.ids().iterator()).handle((unused, stopped) -> true);
        });
        return latest;
    }

    /** Completes when the commits that have been made so far have ended. */
    CompletionStage<Boolean> earlierCommits() {
        return latest;
    }

    /** Takes in rows that have changed. */
    CompletionStage<Void> follow(Iterator<Long> ids) {
        return slices.forEach(ids, WatchSweep.WATCHES_PER_TURN, slice -> {
            review.callsOf(index.changed(slice));
            // A grant may have gone while the watches were on their way.
            if (slice.stream().flatMap(id -> table.get(id).stream()).anyMatch(watch -> !table.isInForce(watch))) {
                sweep.start();
            }
            return completedFuture(true);
        });
    }

    /** Takes in what another instance of the service has written. */
    void catchUpIfBehind() {
        if (index.isBehind()) {
            catchUp();
        }
    }

    /** Compares the whole index with the store. */
    void catchUp() {
        if (catchingUp) {
            return;
        }
        catchingUp = true;
        slices.forEach(index.catchingUp(), WatchSweep.WATCHES_PER_TURN, this::update)
                .whenComplete((unused, fault) -> {
                    catchingUp = false;
                    catchUpIfBehind();
                });
    }

    private CompletionStage<Boolean> update(List<Long> ids) {
        review.callsOf(ids.stream().flatMap(id -> index.update(id).stream()).collect(toSet()));
        return completedFuture(true);
    }
}
