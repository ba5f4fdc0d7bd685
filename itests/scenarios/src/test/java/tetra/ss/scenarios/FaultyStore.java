package tetra.ss.scenarios;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.store.Change;
import tetra.ss.api.store.Journal;
import tetra.ss.api.store.Store;
import tetra.ss.api.store.Table;

/** A real store whose commits can be made to fail or to wait. */
public final class FaultyStore implements Store {
    private final Store real;
    private volatile boolean failing;
    private volatile CompletableFuture<Void> disk = completedFuture(null);

    FaultyStore(Store real) {
        this.real = real;
    }

    public void fail(boolean fails) {
        failing = fails;
    }

    public void stall() {
        disk = new CompletableFuture<>();
    }

    public void resume() {
        disk.complete(null);
    }

    @Override
    public Table table(String name) {
        return real.table(name);
    }

    @Override
    public Set<String> tableNames() {
        return real.tableNames();
    }

    @Override
    public Journal journal(String name) {
        return real.journal(name);
    }

    @Override
    public CompletionStage<Void> commit(List<Change> changes) {
        return disk.thenCompose(ready -> failing
                ? failedFuture(new RefusedException(Refusal.FAILED, "the disk is full"))
                : real.commit(changes));
    }
}
