package tetra.ss.minimal.acme;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;

/** The switch's thread. It never waits for a stage: it returns to the work when the stage has completed. */
final class Loop {
    private final ExecutorService thread = Executors.newSingleThreadExecutor(task -> new Thread(task, "acme switch"));
    private int unfinished;

    void post(Runnable task) {
        after(completedFuture(true), ready -> task.run());
    }

    /** Returns a stage that completes when the step has run, or has failed and been logged. */
    <T> CompletionStage<?> after(CompletionStage<T> stage, Consumer<T> step) {
        count(1);
        return stage.thenAcceptAsync(step, thread).handle((nothing, failure) -> {
            if (failure != null && !thread.isShutdown()) {
                System.getLogger("acme").log(System.Logger.Level.WARNING, "A step failed", failure);
            }
            count(-1);
            return true;
        });
    }

    /** A step begins the next before it ends, so the count falls to zero only when all is done. */
    synchronized void settle() {
        try {
            while (unfinished > 0) {
                wait();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    void close() {
        thread.shutdownNow();
    }

    private synchronized void count(int change) {
        unfinished += change;
        notifyAll();
    }
}
