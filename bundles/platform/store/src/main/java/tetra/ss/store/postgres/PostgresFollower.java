package tetra.ss.store.postgres;

import java.sql.SQLException;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGConnection;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tetra.ss.store.sql.Database;
import tetra.ss.store.sql.Mirror;

/** The thread that keeps a link open, and the mirror current. */
final class PostgresFollower implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(PostgresFollower.class);
    /** It asks this often even unprompted, which is what shows a connection that has silently stalled. */
    private static final int POLL_MILLIS = 250;

    /**
     * A link that was up, with the mirror current.
     *
     * @param attempt how many attempts to connect had ended by then
     */
    record Up(PostgresLink link, long attempt) {}

    private final PostgresLink.Identity who;
    private final PostgresLog log;
    private final PostgresReplication replication;
    private final Thread thread = new Thread(this::run, "tetra-ss store follower");
    private @Nullable PostgresLink link;
    private @Nullable String outage;
    private long attempts;
    private boolean closed;

    /** Fills the mirror, or throws. */
    PostgresFollower(PostgresLink.Identity who, Mirror mirror, PostgresDrafts drafts, PostgresReplication replication)
            throws SQLException {
        this.replication = replication;
        this.who = who;
        log = new PostgresLog(mirror, drafts, who::patience, this::wake);
        link = connect(true);
        thread.setDaemon(true);
        thread.start();
    }

    PostgresLog log() {
        return log;
    }

    synchronized Optional<String> outage() {
        return Optional.ofNullable(outage);
    }

    synchronized Up up() throws Database.Unavailable {
        if (link == null) {
            throw new Database.Unavailable(Objects.requireNonNullElse(outage, "the store is closed"));
        }
        return new Up(link, attempts);
    }

    /** Gives a link up. Nothing happens if that has been done before. */
    void lose(PostgresLink lost, Throwable cause) {
        synchronized (this) {
            if (lost.equals(link)) {
                link = null;
                report(cause);
            }
        }
        lost.abort();
    }

    /** Waits for a condition on the log, but only until the link is lost and one attempt to replace it has ended. */
    synchronized void await(Up since, BooleanSupplier condition) {
        while (!condition.getAsBoolean() && attempts == since.attempt() && !closed) {
            pause();
        }
    }

    /** Gives a link that was lost a moment to be replaced, which is all that it takes if the database is well. */
    synchronized void awaitBriefly(Up since) {
        long begun = System.nanoTime();
        await(since, () -> Duration.ofNanos(System.nanoTime() - begun).toMillis() >= 2 * POLL_MILLIS);
    }

    @Override
    public void close() {
        PostgresLink last;
        synchronized (this) {
            closed = true;
            last = link;
            link = null;
            notifyAll();
        }
        if (last != null) {
            last.abort();
        }
        try {
            thread.join();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void run() {
        while (!isClosed()) {
            try {
                follow(up().link());
            } catch (Database.Unavailable down) {
                reconnect();
            }
        }
    }

    private void follow(PostgresLink current) {
        try {
            current.followSetting(current.follower(), who);
            if (current.follower().unwrap(PGConnection.class).getNotifications(POLL_MILLIS).length == 0
                    || replication.trouble().isPresent()) {
                // Otherwise commits are being heard of, so they are being replicated.
                replication.lookForStandby(current.follower());
            }
            log.catchUp(current.follower());
        } catch (SQLException | RuntimeException | Error e) {
            lose(current, e);
        }
    }

    private void reconnect() {
        try {
            adopt(connect(false));
        } catch (SQLException | RuntimeException | Error e) {
            synchronized (this) {
                attempts++;
                report(e);
                notifyAll();
                pause();
            }
        }
    }

    private PostgresLink connect(boolean first) throws SQLException {
        PostgresLink fresh = PostgresLink.open(who, first);
        try {
            log.catchUp(fresh.follower());
            replication.lookForStandby(fresh.follower());
            return fresh;
        } catch (SQLException | RuntimeException | Error e) {
            fresh.abort();
            throw e;
        }
    }

    private synchronized void adopt(PostgresLink fresh) {
        if (closed) {
            fresh.abort();
            return;
        }
        LOG.warn("The database {} is back, and this node has caught up", who.url());
        link = fresh;
        outage = null;
        attempts++;
        notifyAll();
    }

    private void report(Throwable cause) {
        String now =
                "the database " + who.url() + " is not available: " + who.url().describe(cause);
        if (!closed && !now.equals(outage)) {
            LOG.error("Changes and new listening are refused, because {}", now);
        }
        outage = now;
    }

    private synchronized boolean isClosed() {
        return closed;
    }

    private synchronized void wake() {
        notifyAll();
    }

    @SuppressWarnings("WaitNotInLoop") // its callers loop
    private synchronized void pause() {
        try {
            wait(POLL_MILLIS);
        } catch (InterruptedException e) {
            LOG.debug("Only closing ends the store's threads");
        }
    }
}
