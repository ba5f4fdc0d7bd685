package tetra.ss.store;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import tetra.ss.api.store.StateFormats;

/** Makes the tables in a new file, and refuses a file that is not ours or is newer. */
@StateFormats(owner = "store", reads = Schema.VERSION, writes = Schema.VERSION)
final class Schema {
    static final int VERSION = 1;

    private Schema() {}

    static void prepare(Connection connection) throws SQLException {
        try (Statement sql = connection.createStatement()) {
            boolean fresh = number(sql, "SELECT count(*) FROM sqlite_master") == 0;
            if (!fresh) {
                checkVersion(sql);
            }
            // Only now, so that a file that is refused stays untouched.
            sql.execute("PRAGMA journal_mode = WAL");
            if (fresh) {
                create(sql);
            }
        }
    }

    private static void checkVersion(Statement sql) throws SQLException {
        if (number(sql, "SELECT count(*) FROM sqlite_master WHERE name = 'ss_schema'") == 0) {
            throw new SQLException("it is another program's database");
        }
        int found = number(sql, "SELECT max(version) FROM ss_schema");
        if (found != VERSION) {
            throw new SQLException("it has schema version " + found + ", and this release reads version " + VERSION);
        }
    }

    private static void create(Statement sql) throws SQLException {
        sql.execute("BEGIN");
        sql.execute("CREATE TABLE ss_row (name TEXT NOT NULL, id BIGINT NOT NULL, body BLOB NOT NULL,"
                + " PRIMARY KEY (name, id)) WITHOUT ROWID");
        sql.execute("CREATE TABLE ss_journal (name TEXT NOT NULL, number BIGINT NOT NULL, body TEXT NOT NULL,"
                + " PRIMARY KEY (name, number)) WITHOUT ROWID");
        sql.execute("CREATE TABLE ss_schema (version INTEGER NOT NULL)");
        sql.execute("INSERT INTO ss_schema VALUES (" + VERSION + ")");
        sql.execute("COMMIT");
    }

    private static int number(Statement sql, String query) throws SQLException {
        try (ResultSet found = sql.executeQuery(query)) {
            return found.next() ? found.getInt(1) : 0;
        }
    }
}
