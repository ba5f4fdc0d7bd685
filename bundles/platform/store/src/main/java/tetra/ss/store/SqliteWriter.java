package tetra.ss.store;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tetra.ss.store.sql.Commit;
import tetra.ss.store.sql.Write;

/** The prepared statements of one connection. The driver discards a statement that fails, so make a new writer then. */
final class SqliteWriter implements AutoCloseable {
    private static final int MAX_PER_BATCH = 1_000;

    private final Connection connection;
    private final PreparedStatement begin;
    private final PreparedStatement commit;
    private final PreparedStatement put;
    private final PreparedStatement remove;
    private final PreparedStatement append;
    private @Nullable PreparedStatement filling;
    private int filled;

    SqliteWriter(Connection connection) throws SQLException {
        this.connection = connection;
        begin = connection.prepareStatement("BEGIN IMMEDIATE");
        commit = connection.prepareStatement("COMMIT");
        put = connection.prepareStatement("INSERT OR REPLACE INTO ss_row VALUES (?, ?, ?)");
        remove = connection.prepareStatement("DELETE FROM ss_row WHERE name = ? AND id = ?");
        append = connection.prepareStatement("INSERT INTO ss_journal VALUES (?, ?, ?)");
    }

    void write(List<Commit> batch, int commitCount) throws SQLException {
        begin.execute();
        for (Commit each : batch) {
            for (Write write : each.writes()) {
                add(write);
            }
        }
        flush();
        try (Statement sql = connection.createStatement()) {
            sql.execute("PRAGMA user_version = " + commitCount);
        }
        commit.execute();
    }

    @Override
    public void close() throws SQLException {
        try (begin;
                commit;
                put;
                remove;
                append) {
            filling = null;
        }
    }

    private void add(Write write) throws SQLException {
        if (write instanceof Write.Append record) {
            next(append, record.journal(), record.number()).setString(3, record.text());
            append.addBatch();
        } else if (write instanceof Write.Prune prune) {
            flush();
            prune.run(connection);
        } else if (write instanceof Write.Row row && row.value() != null) {
            next(put, row.table().name(), row.key()).setBytes(3, row.value());
            put.addBatch();
        } else if (write instanceof Write.Row row) {
            next(remove, row.table().name(), row.key()).addBatch();
        }
    }

    /** Writes keep their order, so a batch ends where the statement changes. */
    @SuppressWarnings("ReferenceEquality") // the same statement, not an equal one
    private PreparedStatement next(PreparedStatement statement, String name, long key) throws SQLException {
        if (statement != filling || filled == MAX_PER_BATCH) {
            flush();
            filling = statement;
        }
        filled++;
        statement.setString(1, name);
        statement.setLong(2, key);
        return statement;
    }

    private void flush() throws SQLException {
        if (filling != null) {
            filling.executeBatch();
        }
        filling = null;
        filled = 0;
    }
}
