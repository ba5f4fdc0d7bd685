package tetra.ss.store;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.sqlite.SQLiteErrorCode;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.store.Snapshot;
import tetra.ss.store.sql.Commit;
import tetra.ss.store.sql.Database;
import tetra.ss.store.sql.Expectations;
import tetra.ss.store.sql.Mirror;
import tetra.ss.store.sql.Preparation;
import tetra.ss.store.sql.RowId;
import tetra.ss.store.sql.SqlSnapshot;
import tetra.ss.store.sql.Write;

/** The database of a single node. Nobody else writes it, so the mirror is always current. */
final class SqliteDatabase implements Database {
    private static final Logger LOG = LoggerFactory.getLogger(SqliteDatabase.class);

    private static final String POSITION = "sqlite:";

    private final SqliteFile file;
    private final Connection connection;
    private final Mirror mirror;
    private @Nullable SqliteWriter writer;
    private volatile @Nullable String trouble;
    private volatile int commitCount;
    /** On disk, but not yet wholly in memory, because the heap ran out. Nothing else is written until it is. */
    private volatile List<Commit> unapplied = List.of();

    /** Its transaction failed, and there has been no memory yet to roll it back or to learn that it was committed. */
    private volatile List<Commit> unsettled = List.of();

    private SqliteDatabase(SqliteFile file, Connection connection, Mirror mirror) throws SQLException {
        commitCount = SqliteFile.commitCount(connection);
        this.file = file;
        this.connection = connection;
        this.mirror = mirror;
    }

    static SqliteDatabase open(Path given) {
        Path path = given.toAbsolutePath();
        SqliteFile file = null;
        try {
            file = SqliteFile.claim(path);
            Mirror mirror = new Mirror();
            try (Snapshot stored = new SqlSnapshot(file.openView())) {
                mirror.load(stored);
            }
            return new SqliteDatabase(file, file.openForWriting(), mirror);
        } catch (IOException | SQLException | RefusedException e) {
            closeAll(null, file);
            throw new IllegalStateException("cannot use the store " + path + ": " + e.getMessage(), e);
        } catch (OutOfMemoryError e) {
            closeAll(null, file);
            throw e;
        }
    }

    @Override
    public Mirror mirror() {
        return mirror;
    }

    @Override
    public void write(List<Commit> batch) throws SQLException {
        Optional<String> obstacle = obstacle();
        if (obstacle.isPresent()) {
            throw new Unavailable("nothing was done, because " + obstacle.get());
        }
        sync(batch);
        try {
            mirror.apply(batch);
        } catch (RuntimeException | Error e) {
            unapplied = batch;
            recover();
            if (!unapplied.isEmpty()) {
                throw new Unavailable("the change was made, but this node does not show all of it yet: " + e);
            }
        }
    }

    /** SQLite has one writer, so a transaction that was opened ahead would only hold others up for longer. */
    @Override
    public Preparation prepare(List<Write> writes) {
        return new Preparation(writes);
    }

    @Override
    public Predicate<Commit> clashing(List<Commit> batch) {
        return commit -> false;
    }

    @Override
    public synchronized <T> T read(Query<T> query) throws SQLException {
        return query.run(connection);
    }

    @Override
    public Connection openView() throws SQLException {
        return file.openView();
    }

    @Override
    public String position() {
        return POSITION + commitCount;
    }

    @Override
    public boolean includes(String position) {
        return !position.matches(POSITION + "-?\\d{1,10}")
                || commitCount - (int) Long.parseLong(position.substring(POSITION.length())) >= 0;
    }

    @Override
    public void recover() {
        try {
            if (!unsettled.isEmpty()) {
                settle();
            }
            mirror.apply(unapplied);
            mirror.announce(unapplied);
            unapplied = List.of();
        } catch (SQLException | Error e) {
            LOG.debug("A change is still unfinished: {}", e.toString());
        }
    }

    @Override
    public Optional<String> trouble() {
        return obstacle().or(() -> Optional.ofNullable(trouble));
    }

    @Override
    public synchronized void close() {
        closeAll(connection, file);
    }

    private Optional<String> obstacle() {
        if (!unsettled.isEmpty()) {
            return Optional.of(
                    "a write that failed could not be rolled back yet. If this lasts, restart with a larger heap (-Xmx)");
        }
        if (!unapplied.isEmpty()) {
            return Optional.of("a change that is stored does not fit in memory. Restart with a larger heap (-Xmx)");
        }
        return file.isInPlace()
                ? Optional.empty()
                : Optional.of(file.path() + " was removed or replaced while it was open. Put it back, or restart");
    }

    /** Returns if the batch is on disk, and throws if none of it is. */
    private synchronized void sync(List<Commit> given) throws SQLException {
        if (given.stream()
                .allMatch(commit -> commit.prepared() == null && commit.writes().isEmpty())) {
            return;
        }
        int next = commitCount + 1;
        try {
            List<Commit> batch = given.stream().map(Commit::whole).toList();
            checkExpectations(batch);
            if (writer == null) {
                writer = new SqliteWriter(connection);
            }
            writer.write(batch, next);
        } catch (SQLException e) {
            unsettled = given;
            rollBack(e);
            unsettled = List.of();
            if (e.getErrorCode() != SQLiteErrorCode.SQLITE_CONSTRAINT.code) {
                trouble = "the last write to " + file.path() + " failed: " + e.getMessage()
                        + ". Free some space, or repair the disk; no restart is needed";
            }
            throw e;
        } catch (RefusedException unmet) {
            throw unmet;
        } catch (RuntimeException | Error e) {
            unsettled = given;
            // It may have struck in the driver, just after the commit.
            boolean committed = endTransaction() != commitCount;
            unsettled = List.of();
            if (!committed) {
                throw new SQLException(e + "; nothing was done", e);
            }
        }
        commitCount = next;
        trouble = null;
    }

    private synchronized void settle() throws SQLException {
        int count = endTransaction();
        if (count != commitCount) {
            commitCount = count;
            unapplied = unsettled;
        }
        unsettled = List.of();
    }

    /** Returns the number of commits that are on disk. */
    private int endTransaction() throws SQLException {
        rollBack(new SQLException("a write was cut short"));
        try (Statement sql = connection.createStatement()) {
            // This fails if the transaction is still open, and would show its own count.
            sql.execute("BEGIN");
            sql.execute("ROLLBACK");
        }
        return SqliteFile.commitCount(connection);
    }

    private void checkExpectations(List<Commit> batch) {
        Map<RowId, Optional<byte[]>> stored = new HashMap<>();
        for (RowId row : Expectations.rowsOf(batch)) {
            stored.put(row, mirror.table(row.table()).get(row.key()));
        }
        if (!Expectations.hold(batch, stored)) {
            throw Expectations.unmet();
        }
    }

    private void rollBack(Throwable cause) {
        SqliteWriter spent = writer;
        writer = null;
        try (spent;
                Statement sql = connection.createStatement()) {
            sql.execute("ROLLBACK");
        } catch (SQLException e) {
            // After a full disk, SQLite has already rolled back.
            cause.addSuppressed(e);
        }
    }

    private static void closeAll(@Nullable Connection connection, @Nullable SqliteFile file) {
        try (file;
                connection) {
            LOG.debug("Closing the store");
        } catch (IOException | SQLException e) {
            LOG.warn("Cannot close the store: {}", e.getMessage());
        }
    }
}
