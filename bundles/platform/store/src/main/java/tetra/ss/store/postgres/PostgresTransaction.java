package tetra.ss.store.postgres;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.time.Duration;
import java.util.UUID;

/**
 * Writes one batch, and logs it for the other nodes.
 *
 * <p>It takes its revision last. The lock on {@code ss_head} is held until the commit, so revisions become visible in order
 * and without gaps. It is taken and released within one round trip, so neither a long import nor a frozen node keeps others
 * from committing.
 */
final class PostgresTransaction {
    static final String BEGIN = "BEGIN ISOLATION LEVEL READ COMMITTED";

    /** How long it waits for another transaction: for one that holds a row, and for its turn to take a revision. */
    record Waits(Duration row, Duration turn) {}

    /**
     * Where a batch is written, and the statements that begin and undo it.
     *
     * @param firstPart how many of the commit's parts are in the log already
     */
    record Frame(Connection connection, UUID id, int firstPart, String begin, String undo) {
        static Frame fresh(Connection writer) {
            return new Frame(writer, UUID.randomUUID(), 0, BEGIN, "ROLLBACK");
        }

        /** Undoing keeps what was prepared, for another attempt. */
        static Frame continuing(Connection session, PostgresNotice prepared) {
            return new Frame(
                    session,
                    prepared.id(),
                    prepared.parts(),
                    "SAVEPOINT rest; " + PostgresNotice.WITHDRAW,
                    "ROLLBACK TO rest; RELEASE rest");
        }
    }

    private final Frame frame;
    private final Waits waits;
    private final PostgresWrites writes;
    private boolean commitSent;
    private boolean confirmed;

    PostgresTransaction(Frame frame, Waits waits, PostgresWrites writes) {
        this.frame = frame;
        this.waits = waits;
        this.writes = writes;
    }

    boolean mayHaveCommitted() {
        return commitSent;
    }

    /** Tells whether the server answered the commit, having replicated it as it is set to. */
    boolean isConfirmed() {
        return confirmed;
    }

    /** Returns false, having undone the batch, if a row is not as expected. */
    boolean run() throws SQLException {
        PostgresLink.execute(
                frame.connection(),
                frame.begin() + "; SET LOCAL lock_timeout = " + waits.row().toMillis());
        if (!writes.logAndMake(frame.connection(), frame.id(), frame.firstPart())) {
            undo();
            return false;
        }
        commit();
        return true;
    }

    void undo() throws SQLException {
        PostgresLink.execute(frame.connection(), frame.undo());
    }

    private void commit() throws SQLException {
        try (PreparedStatement commit =
                frame.connection().prepareStatement("""
                SET LOCAL lock_timeout = %s;
                WITH head AS (UPDATE ss_head SET revision = revision + 1 RETURNING revision)
                INSERT INTO ss_commit SELECT revision, ?, ? FROM head;
                NOTIFY ss_commit;
                COMMIT""".formatted(waits.turn().toMillis()))) {
            commit.setObject(1, frame.id());
            commit.setInt(2, frame.firstPart() + writes.parts());
            commitSent = true;
            commit.execute();
            // A cancelled wait for a standby is answered as a success, with a warning in the server's language.
            confirmed = commit.getWarnings() == null;
        }
    }
}
