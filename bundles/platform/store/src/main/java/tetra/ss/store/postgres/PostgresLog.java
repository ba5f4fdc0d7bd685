package tetra.ss.store.postgres;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tetra.ss.api.store.Snapshot;
import tetra.ss.store.sql.Commit;
import tetra.ss.store.sql.Draft;
import tetra.ss.store.sql.MemoryTable;
import tetra.ss.store.sql.Mirror;
import tetra.ss.store.sql.Part;
import tetra.ss.store.sql.SqlSnapshot;
import tetra.ss.store.sql.Write;

/** Keeps the mirror in step with the log of commits. One thread reads the log, and so it alone changes the mirror. */
final class PostgresLog {
    /** A node that is further behind than this reads all tables again. */
    static final int KEPT_COMMITS = 10_000;

    private static final Logger LOG = LoggerFactory.getLogger(PostgresLog.class);
    private static final int PAGE = 1_000;
    private static final int PARTS_PER_PATIENCE = 5;

    private static final String POSITION = "postgres:";
    private static final Pattern POSITIONS = Pattern.compile(POSITION + "(\\d{1,18}):(.*)");

    private record Entry(long revision, UUID id, int parts) {
        String position() {
            return POSITION + revision + ":" + id;
        }
    }

    /** What became of a batch that this node wrote. */
    enum Fate {
        AWAITED,
        APPLIED,
        /** The tables were read anew, which hides whether it was among the changes. */
        UNKNOWN
    }

    private final Mirror mirror;
    private final PostgresDrafts drafts;
    private final Supplier<Duration> patience;
    private final Runnable advanced;
    private volatile Entry reached = new Entry(-1, new UUID(0, 0), 0);
    private volatile Fate fate = Fate.UNKNOWN;
    private @Nullable UUID awaited;
    private List<Commit> awaitedBatch = List.of();

    /** @param advanced told whenever the mirror has moved on */
    PostgresLog(Mirror mirror, PostgresDrafts drafts, Supplier<Duration> patience, Runnable advanced) {
        this.mirror = mirror;
        this.drafts = drafts;
        this.patience = patience;
        this.advanced = advanced;
    }

    long revision() {
        return reached.revision();
    }

    String position() {
        return reached.position();
    }

    /** A revision below the head that is not in the log has been pruned, and nothing is known against it. */
    static boolean includes(Connection connection, String position) throws SQLException {
        Matcher parts = POSITIONS.matcher(position);
        if (!parts.matches()) {
            return true;
        }
        long revision = Long.parseLong(parts.group(1));
        return entries(connection, "WHERE revision >= " + revision).stream()
                .findFirst()
                .filter(entry -> entry.revision() > revision || entry.position().equals(position))
                .isPresent();
    }

    Fate fate() {
        return fate;
    }

    /** Has a commit applied as this node's own when it shows in the log. */
    synchronized void await(UUID id, List<Commit> batch) {
        awaited = id;
        awaitedBatch = batch;
        fate = Fate.AWAITED;
    }

    /** Ends that. If the commit shows later, it is taken for another node's. */
    synchronized Fate stopAwaiting() {
        awaited = null;
        awaitedBatch = List.of();
        return fate;
    }

    /** Applies every commit since the last one seen. */
    void catchUp(Connection connection) throws SQLException {
        // First: a notice that has gone by now has its commit, if any, among the entries, which needs the draft.
        Optional<PostgresNotice> coming = PostgresNotice.current(connection);
        List<Entry> page;
        do {
            page = entries(connection, "WHERE revision >= " + reached.revision());
            // Otherwise the log was pruned past it, or the database is an earlier copy or another one.
            boolean follows = !page.isEmpty() && page.get(0).equals(reached);
            for (int at = 1; follows && at < page.size(); at++) {
                follows = apply(connection, page.get(at));
            }
            if (!follows) {
                readTables(connection);
            }
        } while (page.size() == PAGE);
        drafts.keepUpWith(coming);
    }

    /** Drops some of the commits that are no longer kept. */
    void prune(Connection connection) throws SQLException {
        try (PreparedStatement prune = connection.prepareStatement("""
                WITH old AS (DELETE FROM ss_commit WHERE revision = ANY (ARRAY(
                  SELECT revision FROM ss_commit WHERE revision < ? ORDER BY revision LIMIT ? FOR UPDATE SKIP LOCKED)) RETURNING id)
                DELETE FROM ss_change WHERE commit_id = ANY (ARRAY(SELECT id FROM old))""")) {
            prune.setLong(1, revision() - KEPT_COMMITS);
            prune.setInt(2, PAGE);
            prune.execute();
        }
        PostgresNotice.dropAbandoned(connection);
    }

    private boolean apply(Connection connection, Entry entry) throws SQLException {
        if (entry.revision() != reached.revision() + 1) {
            return false;
        }
        Optional<Draft> draft = drafts.take(entry.id());
        int firstPart = draft.map(Draft::parts).orElse(0);
        // The session is silent while the rows go into memory, and the server must not take the node for dead.
        int spells = (entry.parts() - firstPart) / PARTS_PER_PATIENCE;
        if (spells > 1) {
            PostgresLink.allowSilence(connection, patience.get().multipliedBy(spells));
        }
        if (!applyOwn(entry.id(), draft)) {
            // All parts first, so that a lost connection leaves no half of a commit in memory.
            List<Write.Row> rows = new ArrayList<>();
            for (int part = firstPart; part < entry.parts(); part++) {
                if (!readPart(connection, entry.id(), part, rows)) {
                    return false;
                }
            }
            mirror.apply(draft.orElseGet(() -> new Draft(mirror)), rows, true);
        }
        reached = entry;
        advanced.run();
        if (spells > 1) {
            PostgresLink.allowSilence(connection, patience.get());
        }
        return true;
    }

    private synchronized boolean applyOwn(UUID id, Optional<Draft> draft) {
        if (!id.equals(awaited)) {
            return false;
        }
        if (draft.isPresent()) {
            Commit alone = awaitedBatch.get(0);
            mirror.apply(draft.get(), alone.writes(), alone.announced());
        } else {
            mirror.apply(awaitedBatch);
        }
        fate = Fate.APPLIED;
        return true;
    }

    private synchronized void loseTrack() {
        if (fate == Fate.AWAITED) {
            fate = Fate.UNKNOWN;
            awaited = null;
        }
    }

    private boolean readPart(Connection connection, UUID commit, int number, List<Write.Row> rows) throws SQLException {
        Optional<Part> found = Part.read(connection, commit, number);
        found.ifPresent(part -> {
            MemoryTable table = mirror.table(part.table());
            for (int at = 0; at < part.ids().length; at++) {
                rows.add(new Write.Row(table, part.ids()[at], part.bodies()[at]));
            }
        });
        return found.isPresent();
    }

    /** A failure leaves the session in its transaction, and ends the link. */
    private void readTables(Connection connection) throws SQLException {
        int timeout = connection.getNetworkTimeout();
        connection.setNetworkTimeout(Runnable::run, (int) patience.get().toMillis());
        connection.setAutoCommit(false);
        PostgresLink.execute(connection, "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ");
        List<Entry> last = entries(connection, "WHERE revision = (SELECT revision FROM ss_head)");
        if (last.isEmpty()) {
            throw new SQLException("it is damaged: ss_commit lacks the revision in ss_head");
        }
        Snapshot stored = new SqlSnapshot(connection);
        if (reached.revision() < 0) {
            mirror.load(stored);
        } else {
            boolean commitsLost = !includes(connection, reached.position());
            LOG.warn(
                    commitsLost
                            ? "The database has gone back in time and lacks revision {}, so all tables are read again"
                            : "The store's log does not go on from revision {}, so all tables are read again",
                    reached.revision());
            mirror.announceReload(commitsLost);
            mirror.conformTo(stored);
        }
        reached = last.get(0);
        loseTrack();
        advanced.run();
        connection.setAutoCommit(true);
        connection.setNetworkTimeout(Runnable::run, timeout);
    }

    private static List<Entry> entries(Connection connection, String condition) throws SQLException {
        try (Statement query = connection.createStatement();
                ResultSet found = query.executeQuery("SELECT revision, id, parts FROM ss_commit " + condition
                        + " ORDER BY revision LIMIT " + PAGE)) {
            List<Entry> entries = new ArrayList<>();
            while (found.next()) {
                entries.add(new Entry(found.getLong(1), found.getObject(2, UUID.class), found.getInt(3)));
            }
            return entries;
        }
    }
}
