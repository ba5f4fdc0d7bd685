package tetra.ss.store.sql;

import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.store.Change;
import tetra.ss.api.store.ChangedRows;
import tetra.ss.api.store.HeapBudget;
import tetra.ss.api.store.Journal;
import tetra.ss.api.store.Snapshot;
import tetra.ss.api.store.Store;

/** Serves reads from memory, and shows a change there once the database has made it durable. */
public abstract class SqlStore implements Store, AutoCloseable {
    /** Many times what the largest import takes. */
    private static final Duration MAX_WRITE_TIME = Duration.ofMinutes(1);

    private final Database database;
    private final String node;
    private final Committer committer;

    protected SqlStore(Database database, String node) {
        this.database = database;
        this.node = node;
        committer = new Committer(database);
    }

    @Override
    public String node() {
        return node;
    }

    @Override
    public MemoryTable table(String name) {
        return database.mirror().table(name);
    }

    @Override
    public Set<String> tableNames() {
        return database.mirror().tableNames();
    }

    @Override
    public Journal journal(String name) {
        return new SqlJournal(database, name);
    }

    @Override
    public CompletionStage<Void> commit(List<Change> changes) {
        return submit(changes, false);
    }

    @Override
    public CompletionStage<Void> commitAndAnnounce(List<Change> changes) {
        return submit(changes, true);
    }

    @Override
    public Prepared prepare(List<Change> changes) {
        List<Write> writes = changes.stream().map(SqlStore::asWrite).toList();
        try {
            return Preparation.isLarge(writes) ? database.prepare(writes) : new Preparation(writes);
        } catch (SQLException | Error e) {
            throw new RefusedException(Refusal.FAILED, "cannot write to the store: " + Committer.describe(e));
        }
    }

    @Override
    public HeapBudget budget(long heapBytes) {
        return new TableBudget(database.mirror(), heapBytes);
    }

    @Override
    public Following follow(Consumer<ChangedRows> follower) {
        return database.mirror().follow(follower);
    }

    @Override
    public Following onReload(Consumer<Boolean> listener) {
        return database.mirror().onReload(listener);
    }

    @Override
    public String position() {
        return database.position();
    }

    @Override
    public boolean includes(String position) {
        try {
            return database.includes(position);
        } catch (SQLException e) {
            throw SqlSnapshot.unreadable(e);
        }
    }

    @Override
    public Snapshot snapshot() {
        try {
            return new SqlSnapshot(database.openView());
        } catch (SQLException e) {
            throw SqlSnapshot.unreadable(e);
        }
    }

    /** Returns why changes are refused and what to do about it, or nothing if all is well. */
    public Optional<String> trouble() {
        return database.trouble().or(() -> committer.stuckFor(MAX_WRITE_TIME));
    }

    /** Finishes the commits that were accepted, and closes the database. */
    @Override
    public void close() {
        committer.close();
        database.close();
    }

    private CompletionStage<Void> submit(List<Change> changes, boolean announced) {
        Preparation large = null;
        List<Write> writes = new ArrayList<>(changes.size());
        for (Change change : changes) {
            if (!(change instanceof Preparation prepared)) {
                writes.add(asWrite(change));
            } else if (large == null && Preparation.isLarge(prepared.writes())) {
                large = prepared;
            } else {
                writes.addAll(prepared.writes());
            }
        }
        return committer.submit(new Commit(large, writes, announced, new CompletableFuture<>()));
    }

    private static Write asWrite(Change change) {
        if (change instanceof Write write) {
            return write;
        }
        throw new IllegalArgumentException("a change must come from this store's tables or journals");
    }
}
