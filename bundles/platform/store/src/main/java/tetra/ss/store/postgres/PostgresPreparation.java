package tetra.ss.store.postgres;

import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.store.sql.Commit;
import tetra.ss.store.sql.Draft;
import tetra.ss.store.sql.Expectations;
import tetra.ss.store.sql.Mirror;
import tetra.ss.store.sql.Preparation;
import tetra.ss.store.sql.Write;

/**
 * A large commit, made ready on a session of its own while the writer goes on with others. One at a time is prepared among
 * all nodes.
 *
 * <p>First its rows go into the log, under no revision yet, and every node reads them into a {@link Draft}. Only then are
 * they written, in a transaction that stays open: by now the nodes know which rows that locks, and do not wait for them.
 * The commit adds its other changes to that transaction and takes a revision, which is quick.
 */
final class PostgresPreparation extends Preparation {
    private static final Logger LOG = LoggerFactory.getLogger(PostgresPreparation.class);
    private static final int POLL_MILLIS = 20;
    private static final int PATIENCES_FOR_TURN = 6;
    private static final int PARTS_PER_PATIENCE = 100;

    /** Something to do in the open transaction. */
    interface Completion {
        void commit(PostgresTransaction.Frame frame) throws SQLException;
    }

    private interface Condition {
        boolean holds() throws SQLException;
    }

    private final PostgresLink link;
    private final Connection session;
    private final PostgresNotice notice;
    private boolean spent;

    private PostgresPreparation(List<Write> writes, PostgresLink link, Connection session, PostgresNotice notice) {
        super(writes);
        this.link = link;
        this.session = session;
        this.notice = notice;
    }

    static PostgresPreparation of(List<Write> writes, PostgresLink.Identity who, PostgresLink link, Mirror mirror)
            throws SQLException {
        PostgresWrites cut = new PostgresWrites(List.of(Commit.of(writes)), mirror);
        PostgresPreparation prepared = new PostgresPreparation(
                writes, link, link.openExtra(who), new PostgresNotice(UUID.randomUUID(), cut.parts()));
        try {
            prepared.takeTurn(who);
            prepared.write(cut, who.patience());
            return prepared;
        } catch (SQLException | RuntimeException | Error e) {
            prepared.close();
            throw e;
        }
    }

    /** Keeps {@link #close} waiting meanwhile. If the completion throws, the transaction may be offered to another. */
    synchronized void complete(Completion completion) throws SQLException {
        if (spent) {
            throw new RefusedException(Refusal.FAILED, "the prepared changes were committed or closed before");
        }
        completion.commit(PostgresTransaction.Frame.continuing(session, notice));
        spent = true;
    }

    /** Tells whether the transaction is still open, as far as this node knows. */
    boolean belongsTo(PostgresLink current) {
        return link.equals(current);
    }

    @Override
    public synchronized void close() {
        spent = true;
        try {
            PostgresLink.execute(session, "ROLLBACK");
            PostgresNotice.dropAbandoned(session);
        } catch (SQLException e) {
            LOG.debug("What was prepared is left for another session to drop: {}", e.getSQLState());
        } finally {
            link.closeExtra(session);
        }
    }

    private void takeTurn(PostgresLink.Identity who) throws SQLException {
        boolean taken = await(who.patience().multipliedBy(PATIENCES_FOR_TURN), () -> {
            // A dead node may have the turn, or one of the rows.
            PostgresLink.endOrphans(session);
            return PostgresNotice.takeTurn(session);
        });
        if (!taken) {
            throw new RefusedException(
                    Refusal.BUSY, "another import or restore is being stored; nothing was done, so try again");
        }
        PostgresLink.claimAsPreparer(session, who);
        PostgresNotice.dropAbandoned(session);
    }

    private void write(PostgresWrites cut, Duration patience) throws SQLException {
        PostgresLink.execute(session, PostgresTransaction.BEGIN);
        cut.log(session, notice.id());
        notice.post(session);
        PostgresLink.execute(session, "COMMIT");

        boolean allReady = awaitDrafts(patience);

        PostgresLink.execute(session, PostgresTransaction.BEGIN);
        if (!cut.make(session)) {
            throw Expectations.unmet();
        }
        // Again, for a node that has joined meanwhile.
        if (!allReady || !awaitDrafts(patience)) {
            LOG.warn("A node has not read a large change ahead, so other changes may be late there");
        }
    }

    private boolean awaitDrafts(Duration patience) throws SQLException {
        return await(
                patience.multipliedBy(1 + notice.parts() / PARTS_PER_PATIENCE),
                () -> PostgresNotice.areAllNodesReady(session));
    }

    private static boolean await(Duration longest, Condition condition) throws SQLException {
        long end = System.nanoTime() + longest.toNanos();
        try {
            while (!condition.holds()) {
                if (System.nanoTime() - end > 0) {
                    return false;
                }
                TimeUnit.MILLISECONDS.sleep(POLL_MILLIS);
            }
            return true;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new RefusedException(Refusal.FAILED, "interrupted; nothing was done");
        }
    }
}
