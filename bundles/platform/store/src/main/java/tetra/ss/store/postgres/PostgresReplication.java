package tetra.ss.store.postgres;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Knows whether commits reach the synchronous standbys. A commit that waits for them is already made on the primary. If
 * that wait is cancelled or its session is ended, the commit shows like any other, and yet a failover may lose it. Only a
 * later commit whose own wait ends well proves that it was replicated. Thread-safe.
 */
final class PostgresReplication implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(PostgresReplication.class);
    private static final int RETRY_MILLIS = 250;

    /** A role without pg_read_all_stats sees each standby, but not its state. */
    private static final String NO_STANDBY = """
            SELECT (current_setting('synchronous_standby_names') <> '' AND current_setting('synchronous_commit') <> 'local'
              AND NOT EXISTS (SELECT FROM pg_stat_get_wal_senders() WHERE sync_state IS DISTINCT FROM 'async'))::integer""";

    /** It changes nothing, but writes to the server's log, without which a commit would not wait. */
    private static final String PROBE = "UPDATE ss_schema SET version = version";

    private final PostgresLink.Identity who;
    private volatile boolean noStandby;
    private volatile boolean unconfirmed;
    private volatile boolean closed;

    PostgresReplication(PostgresLink.Identity who) {
        this.who = who;
    }

    /** Returns why a commit would wait in vain. */
    Optional<String> trouble() {
        if (noStandby) {
            return Optional.of(
                    "the database " + who.url() + " must replicate to a synchronous standby, and none is connected");
        }
        return unconfirmed
                ? Optional.of("the database " + who.url()
                        + " does not confirm that its synchronous standby has the last commit")
                : Optional.empty();
    }

    void lookForStandby(Connection connection) throws SQLException {
        boolean before = noStandby;
        noStandby = PostgresSchema.number(connection, NO_STANDBY) > 0;
        if (noStandby && !before) {
            LOG.error(
                    "Changes and new listening are refused, because {}",
                    trouble().orElse("of a standby"));
        }
    }

    /** Tells whether a commit has been replicated. If not, {@link #trouble} says so until replication works again. */
    boolean confirm(UUID commit) {
        // The new session may reach another server, which lacks the commit.
        if (probe(PROBE + " WHERE EXISTS (SELECT FROM ss_commit WHERE id = '" + commit + "')")) {
            return true;
        }
        unconfirmed = true;
        Thread prober = new Thread(this::probeUntilConfirmed, "tetra-ss store replication");
        prober.setDaemon(true);
        prober.start();
        return false;
    }

    @Override
    public void close() {
        closed = true;
    }

    private void probeUntilConfirmed() {
        try {
            while (!closed && !probe(PROBE)) {
                TimeUnit.MILLISECONDS.sleep(RETRY_MILLIS);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            unconfirmed = false;
        }
    }

    /** The server keeps the first probe that waits in vain. Later ones find its row locked, so they do not pile up. */
    private boolean probe(String update) {
        try (Connection session = who.url().connect(who.application(), who.timeout());
                Statement sql = session.createStatement()) {
            sql.execute("SET lock_timeout = " + who.lockWait().toMillis() + "; SET enable_seqscan = on");
            return sql.executeUpdate(update) > 0 && sql.getWarnings() == null;
        } catch (SQLException e) {
            LOG.debug("Replication is not confirmed: {}", who.url().describe(e));
            return false;
        }
    }
}
