package tetra.ss.store.postgres;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;

/** Makes the tables in the connection's schema, and refuses those of a later release. */
final class PostgresSchema {
    private static final int VERSION = 1;
    /** An advisory lock, since nodes may start at the same moment. It spells "tetra-ss". */
    private static final long CREATION_LOCK = 0x74657472612d7373L;

    /**
     * A null body exists only within a transaction, where it locks a row that is absent or about to be. The log is not
     * compressed, which would slow an import.
     */
    private static final String TABLES = """
            CREATE TABLE ss_row (name text COLLATE "C", id bigint, body bytea, PRIMARY KEY (name, id));
            CREATE TABLE ss_journal (name text COLLATE "C", number bigint, body text NOT NULL, PRIMARY KEY (name, number));
            CREATE TABLE ss_head (revision bigint NOT NULL);
            CREATE TABLE ss_commit (revision bigint PRIMARY KEY, id uuid NOT NULL, parts integer NOT NULL);
            CREATE TABLE ss_change (commit_id uuid, part integer, name text NOT NULL, ids bigint[] NOT NULL,
              bodies bytea[] NOT NULL, PRIMARY KEY (commit_id, part));
            ALTER TABLE ss_change ALTER ids SET STORAGE EXTERNAL, ALTER bodies SET STORAGE EXTERNAL;
            CREATE TABLE ss_schema (version integer NOT NULL);
            INSERT INTO ss_head VALUES (0);
            INSERT INTO ss_commit VALUES (0, gen_random_uuid(), 0);
            """;

    /** It holds nothing that lasts, so a store without it needs no migration. */
    private static final String NOTICES =
            "CREATE TABLE ss_prepared (id uuid PRIMARY KEY, parts integer NOT NULL, pid integer NOT NULL, ready text[] NOT NULL)";

    private PostgresSchema() {}

    static void prepare(Connection connection) throws SQLException {
        try (Statement sql = connection.createStatement()) {
            sql.execute("BEGIN ISOLATION LEVEL READ COMMITTED; SELECT pg_advisory_xact_lock(" + CREATION_LOCK + ")");
            if (!exists(connection, "ss_schema")) {
                sql.execute(TABLES + "INSERT INTO ss_schema VALUES (" + VERSION + ")");
            }
            check(connection);
            if (!exists(connection, "ss_prepared")) {
                sql.execute(NOTICES);
            }
            sql.execute("COMMIT");
        }
    }

    static void check(Connection connection) throws SQLException {
        if (!exists(connection, "ss_schema")) {
            throw new SQLException("it holds no store");
        }
        long found = number(connection, "SELECT max(version) FROM ss_schema");
        if (found != VERSION) {
            throw new SQLException("it has schema version " + found + ", and this release reads version " + VERSION);
        }
    }

    static long number(Connection connection, String query) throws SQLException {
        try (Statement sql = connection.createStatement();
                ResultSet found = sql.executeQuery(query)) {
            return found.next() ? found.getLong(1) : 0;
        }
    }

    private static boolean exists(Connection connection, String table) throws SQLException {
        return number(
                        connection,
                        "SELECT count(*) FROM pg_tables WHERE schemaname = current_schema() AND tablename = '" + table
                                + "'")
                > 0;
    }
}
