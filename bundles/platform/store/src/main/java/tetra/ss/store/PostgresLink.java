package tetra.ss.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A node's three sessions, which live and die together. Two advisory locks make sure that no other node has its name,
 * and that no transaction from an earlier link can still commit.
 */
final class PostgresLink {
    /** How many time-outs a session may take over work that grows with the data. */
    static final int PATIENCE = 5;

    /** The advisory locks of this store's nodes, among those of others in the same server. */
    static final String LOCKS = " FROM pg_locks WHERE locktype = 'advisory' AND granted AND objsubid = 2"
            + " AND classid = 'ss_head'::regclass"
            + " AND database = (SELECT oid FROM pg_database WHERE datname = current_database())";

    static final String LOCK_NOT_AVAILABLE = "55P03";

    private static final Logger LOG = LoggerFactory.getLogger(PostgresLink.class);

    /**
     * Who connects, and where.
     *
     * @param application names the sessions of one run of the node
     */
    record Identity(PostgresUrl url, String node, String application, Duration timeout) {
        Duration patience() {
            return timeout.multipliedBy(PATIENCE);
        }

        /** Less than the time-out, since waiting for a lock must not look like a dead connection. */
        Duration lockWait() {
            return timeout.multipliedBy(3).dividedBy(4);
        }
    }

    private final Connection follower;
    private final Connection writer;
    private final Connection reader;

    private PostgresLink(Connection follower, Connection writer, Connection reader) {
        this.follower = follower;
        this.writer = writer;
        this.reader = reader;
    }

    /** @param first whether to make the tables if need be; later, a database without them is not the store */
    static PostgresLink open(Identity who, boolean first) throws SQLException {
        List<Connection> opened = new ArrayList<>();
        try {
            Connection follower = connect(who, opened);
            if (first) {
                PostgresSchema.prepare(follower);
            } else {
                PostgresSchema.check(follower);
            }
            claimName(follower, who);
            // It asks several times a second, so a silent one is a dead machine's, whose name must be freed.
            allowSilence(follower, who.patience());
            execute(follower, "LISTEN ss_commit");

            Connection writer = connect(who, opened);
            lock(writer, who.node() + " writes", "");
            writer.setNetworkTimeout(Runnable::run, (int) who.patience().toMillis());
            Connection reader = connect(who, opened);
            return new PostgresLink(follower, writer, reader);
        } catch (SQLException | RuntimeException e) {
            opened.forEach(PostgresLink::abort);
            throw e;
        }
    }

    Connection follower() {
        return follower;
    }

    Connection writer() {
        return writer;
    }

    Connection reader() {
        return reader;
    }

    /** Drops the sessions without waiting, from any thread. Whoever is using one gets an exception. */
    void abort() {
        List.of(follower, writer, reader).forEach(PostgresLink::abort);
    }

    /**
     * Ends the transactions of nodes that have lost their names, and tells whether there was one. The server's time-outs
     * do not cover a session that stopped in the middle of a statement.
     */
    static boolean endOrphans(Connection connection) throws SQLException {
        return PostgresSchema.number(connection, """
                        WITH node AS (SELECT * FROM pg_stat_activity WHERE pid IN (SELECT pid %s))
                        SELECT count(pg_terminate_backend(pid)) FROM node writer WHERE backend_xid IS NOT NULL AND NOT EXISTS (
                          SELECT FROM node WHERE application_name = writer.application_name AND pid <> writer.pid)""".formatted(LOCKS)) > 0;
    }

    /** Has the server end a session that asks nothing for longer. */
    static void allowSilence(Connection connection, Duration longest) throws SQLException {
        execute(connection, "SET idle_session_timeout = " + Math.min(longest.toMillis(), Integer.MAX_VALUE));
    }

    static void execute(Connection connection, String statements) throws SQLException {
        try (Statement sql = connection.createStatement()) {
            sql.execute(statements);
        }
    }

    private static Connection connect(Identity who, List<Connection> opened) throws SQLException {
        Connection connection = who.url().connect(who.application(), who.timeout());
        opened.add(connection);
        // A node that freezes, or dies while the server is sending to it, must not keep its locks.
        long patience = who.patience().toMillis();
        execute(
                connection,
                "SET idle_in_transaction_session_timeout = " + patience + "; SET tcp_user_timeout = " + patience
                        + "; SET lock_timeout = " + who.lockWait().toMillis());
        return connection;
    }

    private static void claimName(Connection follower, Identity who) throws SQLException {
        try {
            lock(
                    follower,
                    who.node(),
                    " AND pid IN (SELECT pid FROM pg_stat_activity WHERE application_name = current_setting('application_name'))");
        } catch (SQLException e) {
            if (LOCK_NOT_AVAILABLE.equals(e.getSQLState())) {
                throw new SQLException("another node is running under the name " + who.node(), LOCK_NOT_AVAILABLE, e);
            }
            throw e;
        }
    }

    /** Takes a lock for the life of the session, first ending the session that has it, if that meets the condition. */
    private static void lock(Connection connection, String name, String condition) throws SQLException {
        CRC32 digest = new CRC32();
        digest.update(name.getBytes(UTF_8));
        long key = digest.getValue() & Integer.MAX_VALUE;
        execute(
                connection,
                "SELECT pg_terminate_backend(pid)" + LOCKS + " AND objid = " + key + condition
                        + "; SELECT pg_advisory_lock('ss_head'::regclass::oid::integer, " + key + ")");
    }

    private static void abort(Connection connection) {
        try {
            connection.abort(Runnable::run);
        } catch (SQLException e) {
            LOG.debug("Cannot drop a session: {}", e.getSQLState());
        }
    }
}
