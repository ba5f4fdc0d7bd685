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

    private final SqliteFile file;
    private final Connection connection;
    private final Mirror mirror;
    private @Nullable SqliteWriter writer;
    private volatile @Nullable String trouble;

    private SqliteDatabase(SqliteFile file, Connection connection, Mirror mirror) {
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
        }
    }

    @Override
    public Mirror mirror() {
        return mirror;
    }

    @Override
    public void write(List<Commit> given) throws SQLException {
        List<Commit> batch = given.stream().map(Commit::whole).toList();
        Map<RowId, Optional<byte[]>> stored = new HashMap<>();
        for (RowId row : Expectations.rowsOf(batch)) {
            stored.put(row, mirror.table(row.table()).get(row.key()));
        }
        if (!Expectations.hold(batch, stored)) {
            throw Expectations.unmet();
        }
        sync(batch);
        mirror.apply(batch);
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
    public Optional<String> trouble() {
        return Optional.ofNullable(trouble);
    }

    @Override
    public synchronized void close() {
        closeAll(connection, file);
    }

    private synchronized void sync(List<Commit> batch) throws SQLException {
        try {
            if (writer == null) {
                writer = new SqliteWriter(connection);
            }
            writer.write(batch);
            trouble = null;
        } catch (SQLException | RuntimeException | OutOfMemoryError e) {
            rollBack(e);
            if (e instanceof SQLException failure && failure.getErrorCode() != SQLiteErrorCode.SQLITE_CONSTRAINT.code) {
                trouble = "the last write to " + file.path() + " failed: " + e.getMessage()
                        + ". Free some space, or mend the disk; no restart is needed";
            }
            throw e;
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
