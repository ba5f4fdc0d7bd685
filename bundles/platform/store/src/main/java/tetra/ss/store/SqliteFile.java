package tetra.ss.store;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteDataSource;
import tetra.ss.api.store.StateFormats;

/** An SQLite file that this process has to itself. One that is damaged, newer or not ours is refused untouched. */
@StateFormats(owner = "store", reads = SqliteFile.VERSION, writes = SqliteFile.VERSION)
final class SqliteFile implements AutoCloseable {
    static final int VERSION = 1;

    private static final int CACHE_KIB = 32 << 10;
    private static final int KEPT_LOG_BYTES = 16 << 20;

    private final Path path;
    private final FileChannel lock;
    private @Nullable Object identity;

    private SqliteFile(Path path, FileChannel lock) {
        this.path = path;
        this.lock = lock;
    }

    /** Locks and checks a file, first making it if there is none. */
    static SqliteFile claim(Path path) throws IOException, SQLException {
        SqliteDriver.load(Files.createDirectories(requireNonNull(path.getParent())));
        SqliteFile file = new SqliteFile(path, lock(path));
        try {
            if (Files.notExists(path, LinkOption.NOFOLLOW_LINKS)) {
                file.create();
            }
            file.check();
            file.identity = identityOf(path);
            return file;
        } catch (IOException | SQLException e) {
            file.close();
            throw e;
        }
    }

    Path path() {
        return path;
    }

    /** Tells whether the path still leads to the open file. If not, what is written would be gone at the next start. */
    boolean isInPlace() {
        try {
            return Objects.equals(identity, identityOf(path));
        } catch (IOException e) {
            return false;
        }
    }

    /** Returns how many commits the file has had, wrapping round. It is in the header, where older releases ignore it. */
    static int commitCount(Connection connection) throws SQLException {
        try (Statement sql = connection.createStatement()) {
            return Integer.parseInt(value(sql, "PRAGMA user_version"));
        }
    }

    Connection openForWriting() throws SQLException {
        SQLiteConfig config = new SQLiteConfig();
        config.setJournalMode(SQLiteConfig.JournalMode.WAL);
        config.setSynchronous(SQLiteConfig.SynchronousMode.FULL);
        config.setCacheSize(-CACHE_KIB);
        config.setJournalSizeLimit(KEPT_LOG_BYTES);
        config.setGetGeneratedKeys(false);
        return connect(path, config);
    }

    Connection openView() throws SQLException {
        SQLiteConfig config = new SQLiteConfig();
        config.setReadOnly(true);
        Connection view = connect(path, config);
        view.setAutoCommit(false);
        return view;
    }

    @Override
    public void close() throws IOException {
        lock.close();
    }

    /** A second writer would not see the first one's changes in its memory. */
    private static FileChannel lock(Path file) throws IOException {
        FileChannel channel =
                FileChannel.open(sibling(file, ".lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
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

    /** Makes it under another name, so that no crash leaves an empty file, and an empty file always means damage. */
    private void create() throws IOException, SQLException {
        Path log = sibling(path, "-wal");
        if (Files.exists(log) && Files.size(log) > 0) {
            throw new IOException("it is missing, though its log " + log.getFileName() + " is there");
        }
        Path draft = sibling(path, ".new");
        Files.deleteIfExists(draft);
        try (Connection connection = connect(draft, new SQLiteConfig());
                Statement sql = connection.createStatement()) {
            sql.execute("BEGIN");
            sql.execute("CREATE TABLE ss_row (name TEXT NOT NULL, id BIGINT NOT NULL, body BLOB NOT NULL,"
                    + " PRIMARY KEY (name, id)) WITHOUT ROWID");
            sql.execute("CREATE TABLE ss_journal (name TEXT NOT NULL, number BIGINT NOT NULL, body TEXT NOT NULL,"
                    + " PRIMARY KEY (name, number)) WITHOUT ROWID");
            sql.execute("CREATE TABLE ss_schema (version INTEGER NOT NULL)");
            sql.execute("INSERT INTO ss_schema VALUES (" + VERSION + ")");
            sql.execute("COMMIT");
            sql.execute("PRAGMA journal_mode = WAL");
        }
        // SQLite syncs the folder when it makes the log, which is before any commit is acknowledged.
        Files.move(draft, path, StandardCopyOption.ATOMIC_MOVE);
    }

    private void check() throws IOException, SQLException {
        long size = Files.size(path);
        if (size == 0) {
            // SQLite would take it for new, and delete its log.
            throw new IOException("it is damaged: the file is empty");
        }
        try (Connection view = openView();
                Statement sql = view.createStatement()) {
            if (value(sql, "SELECT count(*) FROM sqlite_master WHERE name = 'ss_schema'")
                    .equals("0")) {
                throw new SQLException("it is another program's database");
            }
            String version = value(sql, "SELECT max(version) FROM ss_schema");
            if (!version.equals(String.valueOf(VERSION))) {
                throw new SQLException(
                        "it has schema version " + version + ", and this release reads version " + VERSION);
            }
            // A full disk can stop a checkpoint within a page, but then the log still has that page.
            Path log = sibling(path, "-wal");
            boolean logged = Files.exists(log) && Files.size(log) > 0;
            if (!logged && size % Long.parseLong(value(sql, "PRAGMA page_size")) != 0) {
                throw new SQLException("it is damaged: the file ends within a page");
            }
            String verdict = value(sql, "PRAGMA integrity_check(1)");
            if (!verdict.equals("ok")) {
                throw new SQLException("it is damaged: " + verdict.replace('\n', ' '));
            }
        }
    }

    private static Connection connect(Path file, SQLiteConfig config) throws SQLException {
        // DriverManager does not see a bundle's driver. A URI keeps a "?" in the path from being read as options.
        SQLiteDataSource source = new SQLiteDataSource(config);
        source.setUrl("jdbc:sqlite:" + file.toUri());
        return source.getConnection();
    }

    private static @Nullable Object identityOf(Path file) throws IOException {
        return Files.readAttributes(file, BasicFileAttributes.class).fileKey();
    }

    private static Path sibling(Path file, String suffix) {
        return file.resolveSibling(file.getFileName() + suffix);
    }

    private static String value(Statement sql, String query) throws SQLException {
        try (ResultSet found = sql.executeQuery(query)) {
            return String.valueOf(found.next() ? found.getString(1) : null);
        }
    }
}
