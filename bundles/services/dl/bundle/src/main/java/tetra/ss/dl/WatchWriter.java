package tetra.ss.dl;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.stream.Collectors.toSet;

import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletionStage;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.dl.api.Outcome;
import tetra.ss.kit.Kit;

/** Commits changes of watches, and keeps the index and the calls in step with every change, whoever made it. */
final class WatchWriter {
    private static final int MAX_WATCHES = 1_000_000;

    private final ServiceContext context;
    private final Slices slices;
    private final WatchTable table;
    private final WatchIndex index;
    private final CallReview review;
    private final WatchSweep sweep;
    private CompletionStage<Boolean> latest = completedFuture(true);
    private boolean catchingUp;
    /** Watches that are being written, which count against the limit already. */
    private int arriving;

    WatchWriter(Kit kit, Slices slices, WatchTable table, WatchIndex index, CallReview review) {
        context = kit.context();
        this.slices = slices;
        this.table = table;
        this.index = index;
        this.review = review;
        sweep = new WatchSweep(context, slices, table, this, review);
        kit.onStart(this::catchUp);
        kit.onStart(sweep::start);
        kit.onTimer(sweep::expire);
    }

    WatchSweep sweep() {
        return sweep;
    }

    int limit() {
        return Math.min(context.entitlements().limit("dl.watches").orElse(MAX_WATCHES), MAX_WATCHES);
    }

    /** Tells whether a batch may add a watch on a party who has so many. */
    Outcome checkRoom(WatchBatch batch, int onParty) {
        if (index.size() + arriving + batch.added() >= limit()) {
            return Outcome.NOT_LICENSED;
        }
        // A further monitor could not be told of the party's calls.
        return onParty >= Offer.MAX_PER_CALL ? Outcome.ANY_REASON : Outcome.DONE;
    }

    /** Tells whether the batch is on disk. */
    CompletionStage<Boolean> commit(WatchBatch batch) {
        if (batch.changes().isEmpty()) {
            return completedFuture(true);
        }
        arriving += batch.added();
        latest = context.listening()
                .commit(batch.events(), batch.changes())
                .thenCompose(written -> written ? committed(batch) : completedFuture(false))
                .whenComplete((written, fault) -> arriving -= batch.added());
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

    private CompletionStage<Boolean> committed(WatchBatch batch) {
        batch.targets().forEach(context::profileChanged);
        return follow(batch.ids().iterator()).handle((unused, stopped) -> true);
    }

    /** Compares the whole index with the store. */
    private void catchUp() {
        if (catchingUp) {
            return;
        }
        catchingUp = true;
        slices.pass(index.catchingUp(), WatchSweep.WATCHES_PER_TURN, this::update)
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
