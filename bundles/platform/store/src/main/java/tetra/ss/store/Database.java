package tetra.ss.store;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteDataSource;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;

/** The SQLite file, which one process uses at a time. */
final class Database implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Database.class);

    /** Receives the rows on opening. */
    interface RowSink {
        void accept(String table, long key, byte[] value);
    }

    private final Connection connection;
    private final FileChannel lock;

    private Database(Connection connection, FileChannel lock) {
        this.connection = connection;
        this.lock = lock;
    }

    static Database open(Path given, RowSink rows) {
        Path file = given.toAbsolutePath();
        FileChannel lock = null;
        Connection connection = null;
        try {
            lock = lock(file);
            connection = connect(file);
            Schema.prepare(connection);
            load(connection, rows);
            return new Database(connection, lock);
        } catch (IOException | SQLException e) {
            closeAll(connection, lock);
            throw new IllegalStateException("cannot use the store " + file + ": " + e.getMessage(), e);
        }
    }

    /** Writes in one transaction, and returns once it is synced. */
    synchronized void write(List<Write> writes) throws SQLException {
        try (Statement transaction = connection.createStatement()) {
            transaction.execute("BEGIN IMMEDIATE");
            try {
                execute(writes);
                transaction.execute("COMMIT");
            } catch (SQLException | RuntimeException e) {
                rollBack(transaction, e);
                throw e;
            }
        }
    }

    synchronized NavigableMap<Long, String> readJournal(String journal, long first, int most) {
        String sql = "SELECT number, body FROM ss_journal WHERE name = ? AND number >= ? ORDER BY number LIMIT ?";
        try (PreparedStatement query = connection.prepareStatement(sql)) {
            query.setString(1, journal);
            query.setLong(2, first);
            query.setInt(3, most);
            NavigableMap<Long, String> records = new TreeMap<>();
            try (ResultSet found = query.executeQuery()) {
                while (found.next()) {
                    records.put(found.getLong(1), found.getString(2));
                }
            }
            return records;
        } catch (SQLException e) {
            throw unreadable(e);
        }
    }

    synchronized Optional<String> lastOfJournal(String journal) {
        String sql = "SELECT body FROM ss_journal WHERE name = ? ORDER BY number DESC LIMIT 1";
        try (PreparedStatement query = connection.prepareStatement(sql)) {
            query.setString(1, journal);
            try (ResultSet found = query.executeQuery()) {
                return found.next() ? Optional.of(found.getString(1)) : Optional.empty();
            }
        } catch (SQLException e) {
            throw unreadable(e);
        }
    }

    @Override
    public synchronized void close() {
        closeAll(connection, lock);
    }

    private void execute(List<Write> writes) throws SQLException {
        try (PreparedStatement put = connection.prepareStatement("INSERT INTO ss_row VALUES (?, ?, ?)"
                        + " ON CONFLICT (name, id) DO UPDATE SET body = excluded.body");
                PreparedStatement remove = connection.prepareStatement("DELETE FROM ss_row WHERE name = ? AND id = ?");
                PreparedStatement append = connection.prepareStatement("INSERT INTO ss_journal VALUES (?, ?, ?)")) {
            for (Write write : writes) {
                if (write instanceof Write.Append record) {
                    append.setString(3, record.text());
                    execute(append, record.journal(), record.number());
                } else if (write instanceof Write.Row row && row.value() != null) {
                    put.setBytes(3, row.value());
                    execute(put, row.table().name(), row.key());
                } else if (write instanceof Write.Row row) {
                    execute(remove, row.table().name(), row.key());
                }
            }
        }
    }

    private static void execute(PreparedStatement statement, String name, long key) throws SQLException {
        statement.setString(1, name);
        statement.setLong(2, key);
        statement.executeUpdate();
    }

    private static void rollBack(Statement transaction, Exception cause) {
        try {
            transaction.execute("ROLLBACK");
        } catch (SQLException e) {
            // After a full disk, SQLite has already rolled back.
            cause.addSuppressed(e);
        }
    }

    /** A second writer would not see the first one's changes in its memory. */
    private static FileChannel lock(Path file) throws IOException {
        Files.createDirectories(requireNonNull(file.getParent()));
        FileChannel channel = FileChannel.open(
                file.resolveSibling(file.getFileName() + ".lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        try {
            if (channel.tryLock() != null) {
                return channel;
            }
        } catch (OverlappingFileLockException expected) {
            // Held within this process, which is no different.
        }
        channel.close();
        throw new IOException("another switch has it open");
    }

    private static Connection connect(Path file) throws SQLException {
        SQLiteConfig config = new SQLiteConfig();
        config.setSynchronous(SQLiteConfig.SynchronousMode.FULL);
        // DriverManager does not see a bundle's driver. A URI keeps a "?" in the path from being read as options.
        SQLiteDataSource source = new SQLiteDataSource(config);
        source.setUrl("jdbc:sqlite:" + file.toUri());
        return source.getConnection();
    }

    private static void load(Connection connection, RowSink rows) throws SQLException {
        try (Statement query = connection.createStatement();
                ResultSet found = query.executeQuery("SELECT name, id, body FROM ss_row")) {
            while (found.next()) {
                rows.accept(found.getString(1), found.getLong(2), found.getBytes(3));
            }
        }
    }

    private static RefusedException unreadable(SQLException cause) {
        return new RefusedException(Refusal.FAILED, "cannot read the store: " + cause.getMessage());
    }

    private static void closeAll(@Nullable Connection connection, @Nullable FileChannel lock) {
        try (lock;
                connection) {
            LOG.debug("Closing the store");
        } catch (IOException | SQLException e) {
            LOG.warn("Cannot close the store: {}", e.getMessage());
        }
    }
}
