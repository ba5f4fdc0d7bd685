package tetra.ss.rig;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.function.Supplier;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.store.Change;
import tetra.ss.api.store.ChangedRows;
import tetra.ss.api.store.HeapBudget;
import tetra.ss.api.store.Journal;
import tetra.ss.api.store.Snapshot;
import tetra.ss.api.store.Store;
import tetra.ss.api.store.Table;

/** A real store whose commits can be made to fail or to wait. */
public final class FaultyStore implements Store {
    private final Store real;
    private volatile boolean failing;
    private volatile boolean unconfirmed;
    private volatile CompletableFuture<Void> disk = completedFuture(null);

    private volatile Runnable whenPrepared = () -> {};

    private volatile long heap = Long.MAX_VALUE;

    public FaultyStore(Store real) {
        this.real = real;
    }

    public void fail(boolean fails) {
        failing = fails;
    }

    /** Has commits fail although they are made, as when a standby does not answer. */
    public void failAfterWriting(boolean fails) {
        unconfirmed = fails;
    }

    /** Has something happen between the slow part of an import or a restore and its commit. */
    public void whenPrepared(Runnable meanwhile) {
        whenPrepared = meanwhile;
    }

    /** Has changes counted against a heap of this size. */
    public void limitHeap(int mebibytes) {
        heap = (long) mebibytes << 20;
    }

    public void stall() {
        disk = new CompletableFuture<>();
    }

    /** Tells whether a commit is stalled. */
    public boolean isWaitedFor() {
        return disk.getNumberOfDependents() > 0;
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
    public String node() {
        return real.node();
    }

    @Override
    public Following follow(Consumer<ChangedRows> follower) {
        return real.follow(follower);
    }

    @Override
    public HeapBudget budget(long heapBytes) {
        return real.budget(Math.min(heap, heapBytes));
    }

    @Override
    public String position() {
        return real.position();
    }

    @Override
    public boolean includes(String position) {
        return real.includes(position);
    }

    @Override
    public Following onReload(Consumer<Boolean> listener) {
        return real.onReload(listener);
    }

    @Override
    public Snapshot snapshot() {
        return real.snapshot();
    }

    @Override
    public CompletionStage<Void> commit(List<Change> changes) {
        return onDisk(() -> real.commit(changes));
    }

    @Override
    public CompletionStage<Void> commitAndAnnounce(List<Change> changes) {
        return onDisk(() -> real.commitAndAnnounce(changes));
    }

    @Override
    public Prepared prepare(List<Change> changes) {
        Prepared prepared = real.prepare(changes);
        whenPrepared.run();
        return prepared;
    }

    private CompletionStage<Void> onDisk(Supplier<CompletionStage<Void>> commit) {
        if (disk.isDone() && !isWaitedFor() && !failing && !unconfirmed) {
            return commit.get();
        }
        return disk.thenCompose(ready ->
                        failing ? failedFuture(new RefusedException(Refusal.FAILED, "the disk is full")) : commit.get())
                .thenCompose(written -> unconfirmed
                        ? failedFuture(new RefusedException(Refusal.FAILED, "the standby does not answer"))
                        : completedFuture(null));
    }
}
