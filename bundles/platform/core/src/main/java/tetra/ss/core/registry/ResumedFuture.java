package tetra.ss.core.registry;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;

/** A stage whose dependants run inside an executor, which must run them at once. */
final class ResumedFuture<T> extends CompletableFuture<T> {
    private final Executor resumer;

    ResumedFuture(Executor resumer) {
        this.resumer = resumer;
    }

    @Override
    public boolean complete(T value) {
        boolean open = !isDone();
        resumer.execute(() -> super.complete(value));
        return open;
    }

    @Override
    public boolean completeExceptionally(Throwable fault) {
        boolean open = !isDone();
        resumer.execute(() -> super.completeExceptionally(fault));
        return open;
    }
}
