package tetra.ss.dgna;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import tetra.ss.api.audit.Acting;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.ServiceContext;

/** Cuts long work into short turns of core's thread, to which it belongs. */
final class Turns {
    static final int ITEMS_PER_TURN = 128;
    private static final int FIRST_SLICE = 16;

    private final ServiceContext context;
    private final Runnable stalled;
    private final Queue<Supplier<CompletionStage<?>>> steps = new ArrayDeque<>();
    private boolean running;

    /** @param stalled told if core had no room to begin the queued steps */
    Turns(ServiceContext context, Runnable stalled) {
        this.context = context;
        this.stalled = stalled;
    }

    /** Does a little work for each item, and lets calls pass in between. */
    static <T> CompletionStage<?> forEach(ServiceContext context, List<T> items, Consumer<T> work) {
        return context.inTurns(items.iterator(), ITEMS_PER_TURN, work);
    }

    /**
     * Runs a step for each slice of the items. Only one step of all jobs runs at a time, and jobs take turns, so a small
     * one does not wait for a large one. The job ends at its first failure.
     */
    <T> CompletionStage<Void> queue(List<T> items, Function<List<T>, CompletionStage<?>> step) {
        CompletableFuture<Void> done = new CompletableFuture<>();
        queue(items, 0, step, done);
        if (Acting.current().isEmpty()) {
            run();
        } else {
            // The steps serve everyone, so their audit records must not name the person who happened to wake them.
            Requester nobody = Requester.trusted(context.directory().network().tsi(0));
            context.inBackground(() -> context.perform(nobody, Action.TERMINATION, () -> {
                                run();
                                return completedFuture(true);
                            })
                            .toCompletableFuture()
                            .join())
                    .exceptionally(busy -> {
                        stalled.run();
                        return false;
                    });
        }
        return done;
    }

    private <T> void queue(
            List<T> items, int from, Function<List<T>, CompletionStage<?>> step, CompletableFuture<Void> done) {
        // A large job begins with small slices, since its code may not be compiled yet.
        int size = items.size() > ITEMS_PER_TURN ? Math.min(ITEMS_PER_TURN, FIRST_SLICE + from / 2) : ITEMS_PER_TURN;
        int to = Math.min(items.size(), from + size);
        steps.add(() -> context.nextTurn()
                .thenCompose(turn -> step.apply(items.subList(from, to)))
                .whenComplete((unused, fault) -> {
                    if (fault != null) {
                        done.completeExceptionally(fault);
                    } else if (to == items.size()) {
                        done.complete(null);
                    } else {
                        queue(items, to, step, done);
                    }
                }));
    }

    private void run() {
        if (!running && !steps.isEmpty()) {
            running = true;
            steps.remove().get().whenComplete((unused, fault) -> {
                running = false;
                run();
            });
        }
    }
}
