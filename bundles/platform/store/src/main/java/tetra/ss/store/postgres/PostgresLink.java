package tetra.ss.store.postgres;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import java.util.zip.CRC32;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A node's three sessions, and any that prepare a commit, which live and die together. Advisory locks make sure that no
 * other node has its name, and that no transaction from an earlier link can still commit.
 */
final class PostgresLink {
    /** How many time-outs a session may take over work that grows with the data. */
    static final int PATIENCE = 5;

    /** The advisory locks of this store's nodes, among those of others in the same server. */
    static final String LOCKS = " FROM pg_locks WHERE locktype = 'advisory' AND granted AND objsubid = 2"
            + " AND classid = 'ss_head'::regclass"
            + " AND database = (SELECT oid FROM pg_database WHERE datname = current_database())";

    /** The sessions that hold them. A node is alive while its follower has the one lock that all nodes share. */
    static final String SESSIONS = " FROM (SELECT pid, objid, application_name,"
            + " bool_or(mode = 'ShareLock') OVER (PARTITION BY application_name) AS alive"
            + " FROM (SELECT pid, objid, mode" + LOCKS + ") locks JOIN pg_stat_activity USING (pid)) sessions";

    static final String LOCK_NOT_AVAILABLE = "55P03";

    private static final Logger LOG = LoggerFactory.getLogger(PostgresLink.class);
    /** The keys that are made from names are not negative. */
    private static final int ALIVE_KEY = -1;

    private static final String PREPARES = " prepares";

    /**
     * Who connects, and where.
     *
     * @param application names the sessions of one run of the node
     */
    record Identity(PostgresUrl url, String node, String application, Supplier<Duration> setting) {
        Duration timeout() {
            return setting.get();
        }

        Duration patience() {
            return timeout().multipliedBy(PATIENCE);
        }

        /** Less than the time-out, since waiting for a lock must not look like a dead connection. */
        Duration lockWait() {
            return timeout().multipliedBy(3).dividedBy(4);
        }
    }

    private final Connection follower;
    private final Connection writer;
    private final Connection reader;
    private final List<Connection> extras = new CopyOnWriteArrayList<>();
    /** The time-out that each of the three sessions was last given. */
    private final Map<Connection, Duration> timeouts = new ConcurrentHashMap<>();

    private volatile boolean aborted;

    private PostgresLink(Connection follower, Connection writer, Connection reader, Duration timeout) {
        List.of(follower, writer, reader).forEach(session -> timeouts.put(session, timeout));
        this.follower = follower;
        this.writer = writer;
        this.reader = reader;
    }

    /** @param first whether to make the tables if need be; later, a database without them is not the store */
    static PostgresLink open(Identity who, boolean first) throws SQLException {
        List<Connection> opened = new ArrayList<>();
        Duration timeout = who.timeout();
        try {
            Connection follower = connect(who, opened);
            if (first) {
                PostgresSchema.prepare(follower);
            } else {
                PostgresSchema.check(follower);
            }
            execute(follower, "SELECT pg_advisory_lock_shared" + lockArguments(ALIVE_KEY));
            claimName(follower, who);
            // It asks several times a second, so a silent one is a dead machine's, whose name must be freed.
            allowSilence(follower, who.patience());
            execute(follower, "LISTEN ss_commit");

            Connection writer = connect(who, opened);
            lock(writer, who.node() + " writes", "");
            claimAsPreparer(writer, who);
            execute(writer, "SELECT pg_advisory_unlock" + lockArguments(keyOf(who.node() + PREPARES)));
            writer.setNetworkTimeout(Runnable::run, (int) who.patience().toMillis());
            Connection reader = connect(who, opened);
            return new PostgresLink(follower, writer, reader, timeout);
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

    /** Gives one of the three sessions a time-out that has changed. Call it on the thread that uses the session. */
    void followSetting(Connection session, Identity who) throws SQLException {
        Duration timeout = who.timeout();
        if (timeout.equals(timeouts.get(session))) {
            return;
        }
        session.setNetworkTimeout(Runnable::run, (int) (session.equals(writer) ? who.patience() : timeout).toMillis());
        limitWaits(session, who);
        if (session.equals(follower)) {
            allowSilence(follower, who.patience());
        }
        timeouts.put(session, timeout);
    }

    /** Drops the sessions without waiting, from any thread. Whoever is using one gets an exception. */
    void abort() {
        aborted = true;
        List.of(follower, writer, reader).forEach(PostgresLink::abort);
        extras.forEach(PostgresLink::abort);
    }

    /** Opens a session whose transaction may wait for as long as the node is alive. */
    Connection openExtra(Identity who) throws SQLException {
        List<Connection> opened = new ArrayList<>();
        try {
            Connection extra = connect(who, opened);
            extras.add(extra);
            if (aborted) {
                throw new SQLException("the connection to the database was lost");
            }
            extra.setNetworkTimeout(Runnable::run, (int) who.patience().toMillis());
            execute(extra, "SET idle_in_transaction_session_timeout = 0");
            return extra;
        } catch (SQLException | RuntimeException e) {
            opened.forEach(this::closeExtra);
            throw e;
        }
    }

    void closeExtra(Connection extra) {
        extras.remove(extra);
        abort(extra);
    }

    /** Ends the session that has prepared a commit for this node before, and lets the next link end this one. */
    static void claimAsPreparer(Connection connection, Identity who) throws SQLException {
        lock(connection, who.node() + PREPARES, "");
    }

    static String lockArguments(int key) {
        return "('ss_head'::regclass::oid::integer, " + key + ")";
    }

    /**
     * Ends the sessions of nodes that have lost their names, and tells whether there was one. The server's time-outs
     * do not cover a session that stopped in the middle of a statement.
     */
    static boolean endOrphans(Connection connection) {
        try {
            return PostgresSchema.number(
                            connection, "SELECT count(pg_terminate_backend(pid))" + SESSIONS + " WHERE NOT alive")
                    > 0;
        } catch (SQLException e) {
            LOG.warn("Cannot end the sessions of dead nodes: SQLSTATE {}", e.getSQLState());
            return false;
        }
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
        limitWaits(connection, who);
        return connection;
    }

    /** A node that freezes, or dies while the server is sending to it, must not keep its locks. */
    private static void limitWaits(Connection connection, Identity who) throws SQLException {
        long patience = who.patience().toMillis();
        execute(
                connection,
                "SET idle_in_transaction_session_timeout = " + patience + "; SET tcp_user_timeout = " + patience
                        + "; SET lock_timeout = " + who.lockWait().toMillis());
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
        int key = keyOf(name);
        execute(
                connection,
                "SELECT pg_terminate_backend(pid)" + LOCKS + " AND objid = " + key + condition
                        + "; SELECT pg_advisory_lock" + lockArguments(key));
    }

    private static int keyOf(String name) {
        CRC32 digest = new CRC32();
        digest.update(name.getBytes(UTF_8));
        return (int) (digest.getValue() & Integer.MAX_VALUE);
    }

    private static void abort(Connection connection) {
        try {
            connection.abort(Runnable::run);
        } catch (SQLException e) {
            LOG.debug("Cannot drop a session: {}", e.getSQLState());
        }
    }
}
