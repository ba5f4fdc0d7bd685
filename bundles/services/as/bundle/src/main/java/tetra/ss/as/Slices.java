package tetra.ss.as;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.function.Supplier;
import tetra.ss.api.service.ServiceContext;

/** Keeps long work from holding core's thread, from which it is called. */
final class Slices {
    private static final int ITEMS_PER_SLICE = 32;

    private Slices() {}

    /** Does short work at once, so that it waits for no geometry, and other work in the background. */
    static <T> CompletionStage<T> supply(ServiceContext context, boolean isShort, Supplier<T> work) {
        return isShort ? completedFuture(work.get()) : context.inBackground(work);
    }

    /** Acts on each item on core's thread, and lets calls go first after every few. */
    static <T> CompletionStage<Void> forEach(ServiceContext context, List<T> items, Consumer<T> action) {
        CompletableFuture<Void> done = new CompletableFuture<>();
        next(context, items.iterator(), action, done);
        return done;
    }

    private static <T> void next(
            ServiceContext context, Iterator<T> items, Consumer<T> action, CompletableFuture<Void> done) {
        for (int count = 0; count < ITEMS_PER_SLICE && items.hasNext(); count++) {
            action.accept(items.next());
        }
        if (!items.hasNext()) {
            done.complete(null);
            return;
        }
        context.inBackground(() -> true)
                .thenRun(() -> next(context, items, action, done))
                .exceptionally(fault -> {
                    done.completeExceptionally(fault);
                    return null;
                });
    }
}
