package tetra.ss.store.postgres;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Optional;
import java.util.UUID;

/**
 * The row of {@code ss_prepared}, which tells all nodes that the first parts of a coming commit are in the log. It counts
 * only while the session that posted it has the turn to prepare, and that session's node is alive.
 */
record PostgresNotice(UUID id, int parts) {
    /** Goes with the commit. */
    static final String WITHDRAW = "DELETE FROM ss_prepared";

    private static final int TURN_KEY = -2;
    private static final String TURN = PostgresLink.lockArguments(TURN_KEY);

    /** Takes the turn for the life of the session, unless another has it. */
    static boolean takeTurn(Connection session) throws SQLException {
        return PostgresSchema.number(session, "SELECT pg_try_advisory_lock" + TURN + "::integer") > 0;
    }

    /** Where the notice no longer counts, a dead node's session may still hold the rows, and is ended. */
    static Optional<PostgresNotice> current(Connection connection) throws SQLException {
        try (PreparedStatement query = connection.prepareStatement("SELECT id, parts, pid FROM ss_prepared");
                ResultSet found = query.executeQuery()) {
            if (!found.next()) {
                return Optional.empty();
            }
            if (!hasTurn(connection, found.getInt(3))) {
                PostgresLink.endOrphans(connection);
                return Optional.empty();
            }
            return Optional.of(new PostgresNotice(found.getObject(1, UUID.class), found.getInt(2)));
        }
    }

    /** Removes a notice with its parts, unless another session has the turn. */
    static void dropAbandoned(Connection connection) throws SQLException {
        PostgresLink.execute(connection, """
                WITH abandoned AS (DELETE FROM ss_prepared WHERE pg_try_advisory_xact_lock%s RETURNING id)
                DELETE FROM ss_change WHERE commit_id = ANY (ARRAY(SELECT id FROM abandoned))""".formatted(TURN));
    }

    void post(Connection session) throws SQLException {
        try (PreparedStatement post = session.prepareStatement(
                "INSERT INTO ss_prepared VALUES (?, ?, pg_backend_pid(), '{}'); NOTIFY ss_commit, 'prepared'")) {
            post.setObject(1, id);
            post.setInt(2, parts);
            post.execute();
        }
    }

    /** Says that this session's node has its draft. */
    void reportReady(Connection connection) throws SQLException {
        try (PreparedStatement report = connection.prepareStatement(
                "UPDATE ss_prepared SET ready = ready || current_setting('application_name') WHERE id = ?")) {
            report.setObject(1, id);
            report.execute();
        }
    }

    static boolean areAllNodesReady(Connection connection) throws SQLException {
        // Within a transaction, the server would go on showing the sessions that it showed first.
        PostgresLink.execute(connection, "SELECT pg_stat_clear_snapshot()");
        return PostgresSchema.number(
                        connection,
                        "SELECT count(*)" + PostgresLink.SESSIONS
                                + " WHERE alive AND application_name NOT IN (SELECT unnest(ready) FROM ss_prepared)")
                == 0;
    }

    private static boolean hasTurn(Connection connection, int pid) throws SQLException {
        return PostgresSchema.number(
                        connection,
                        "SELECT count(*)" + PostgresLink.SESSIONS + " WHERE alive AND pid = " + pid + " AND objid = "
                                + Integer.toUnsignedString(TURN_KEY))
                > 0;
    }
}
