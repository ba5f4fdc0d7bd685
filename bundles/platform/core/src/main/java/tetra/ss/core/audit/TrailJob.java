package tetra.ss.core.audit;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.core.run.CoreThread;
import tetra.ss.core.run.Worker;

/**
 * The one read or commit of the trail that is under way. A full heap can break a chain of stages without a sign, or cut
 * the conclusion short. So the job keeps its own state, from which a later look concludes it.
 */
final class TrailJob {
    private final CoreThread thread;
    private final Consumer<@Nullable Throwable> conclusion;
    private volatile @Nullable CompletableFuture<?> own;
    private volatile boolean begun;
    private boolean seenOver;
    private boolean awaited;
    private boolean concluded;

    /** @param conclusion runs on core's thread with the fault, if any. It runs again if it throws. */
    TrailJob(CoreThread thread, Consumer<@Nullable Throwable> conclusion) {
        this.thread = thread;
        this.conclusion = conclusion;
    }

    /** Marks the point in the conclusion after which it must not run again. */
    void concluded() {
        concluded = true;
    }

    /**
     * @param worker where to begin the work; null for this thread
     * @param work returns a stage that is sure to complete, and says whether the job has succeeded
     * @param then is awaited after a success
     */
    void start(@Nullable Worker worker, Supplier<CompletionStage<?>> work, Supplier<CompletionStage<?>> then) {
        thread.working();
        awaited = true;
        try {
            CompletionStage<CompletionStage<?>> begins =
                    worker == null ? completedFuture(work).thenApply(this::begin) : worker.supply(() -> begin(work));
            begins.thenCompose(stage -> stage)
                    .thenCompose(done -> then.get())
                    .whenComplete((done, fault) -> thread.post(() -> conclude(fault)));
        } catch (RuntimeException | Error e) {
            begun = true;
            throw e;
        }
    }

    /** Concludes it if its work had ended by the last look already. */
    void look() {
        CompletableFuture<?> stage = own;
        if (seenOver) {
            conclude(new RefusedException(Refusal.FAILED, "core ran out of memory; the change may have been made"));
        }
        seenOver = !awaited || (begun && (stage == null || stage.isDone()));
    }

    private CompletionStage<?> begin(Supplier<CompletionStage<?>> work) {
        try {
            CompletableFuture<?> stage = work.get().toCompletableFuture();
            own = stage;
            return stage;
        } finally {
            begun = true;
        }
    }

    private void conclude(@Nullable Throwable fault) {
        CompletableFuture<?> stage = own;
        if (awaited) {
            awaited = false;
            thread.finished();
        }
        if (!concluded) {
            conclusion.accept(stage != null && stage.isDone() && !stage.isCompletedExceptionally() ? null : fault);
        }
    }
}
