package tetra.ss.dl;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.IntSupplier;
import tetra.ss.api.service.ServiceContext;

/** Does long work on core's thread a slice at a time. Waiting calls and requests go first between slices. */
final class Slices {
    private final ServiceContext context;
    private volatile boolean stopped;
    private long slicesOfPasses;

    Slices(ServiceContext context) {
        this.context = context;
    }

    /** Ends all work but requests after its present slice, since the bundle's classes are about to go. */
    void stop() {
        stopped = true;
    }

    /** Does the first slice at once, and each further one when the stage of the one before has completed. */
    <T> CompletionStage<Void> forEach(Iterator<T> items, int size, Function<List<T>, CompletionStage<?>> work) {
        return start(items, () -> size, () -> stopped, work);
    }

    /** Likewise for a request. Core may give one to a version that is stopping, and waits for its answer. */
    <T> CompletionStage<Void> serve(Iterator<T> items, int size, Function<List<T>, CompletionStage<?>> work) {
        return start(items, () -> size, () -> false, work);
    }

    /** Likewise for a pass over a whole table. A new version makes those before its code is compiled, so they begin small. */
    <T> CompletionStage<Void> pass(Iterator<T> items, int size, Function<List<T>, CompletionStage<?>> work) {
        return start(items, () -> (int) Math.min(size, ++slicesOfPasses), () -> stopped, work);
    }

    private <T> CompletionStage<Void> start(
            Iterator<T> items, IntSupplier size, BooleanSupplier ended, Function<List<T>, CompletionStage<?>> work) {
        CompletableFuture<Void> done = new CompletableFuture<>();
        next(items, size, ended, work, done);
        return done;
    }

    private <T> void next(
            Iterator<T> items,
            IntSupplier size,
            BooleanSupplier ended,
            Function<List<T>, CompletionStage<?>> work,
            CompletableFuture<Void> done) {
        if (ended.getAsBoolean()) {
            done.cancel(false);
            return;
        }
        completedFuture(items)
                .thenCompose(rest -> work.apply(take(rest, size.getAsInt())))
                .whenComplete((unused, fault) -> {
                    if (fault != null) {
                        done.completeExceptionally(fault);
                    } else if (items.hasNext()) {
                        context.nextTurn().thenRun(() -> next(items, size, ended, work, done));
                    } else {
                        done.complete(null);
                    }
                });
    }

    private static <T> List<T> take(Iterator<T> items, int size) {
        List<T> slice = new ArrayList<>();
        while (slice.size() < size && items.hasNext()) {
            slice.add(items.next());
        }
        return slice;
    }
}
