package tetra.ss.store.postgres;

import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.store.sql.Commit;
import tetra.ss.store.sql.Database;
import tetra.ss.store.sql.Draft;
import tetra.ss.store.sql.Expectations;
import tetra.ss.store.sql.Mirror;
import tetra.ss.store.sql.Preparation;
import tetra.ss.store.sql.Write;

/** The database that several nodes share. A node learns of every commit, its own too, from the log. */
final class PostgresDatabase implements Database {
    private static final Logger LOG = LoggerFactory.getLogger(PostgresDatabase.class);
    private static final int MAX_ATTEMPTS = 3;
    private static final int WRITES_PER_PRUNING = 100;
    private static final Duration BRIEF_WAIT = Duration.ofMillis(50);
    private static final String ROW_IS_HELD =
            "another node is still changing the same data; nothing was done, so try again";
    private static final String DEADLOCK = "40P01";
    private static final String READ_ONLY = "25006";
    /** The classes of SQLSTATE for bad data and for a broken constraint, which are the commit's own fault. */
    private static final Pattern BAD_COMMIT = Pattern.compile("2[23]...");

    private final PostgresLink.Identity who;
    private final Mirror mirror = new Mirror();
    private final PostgresDrafts drafts;
    private final PostgresFollower follower;
    private final PostgresLog log;
    private final PostgresReplication replication;
    private volatile @Nullable String refusing;
    private int writes;
    /** Until then, by nanoTime, a row is waited for only briefly: one has just been held for a whole wait. */
    private long hurriedUntil = System.nanoTime();

    PostgresDatabase(PostgresLink.Identity who) throws SQLException {
        this.who = who;
        drafts = new PostgresDrafts(who, mirror);
        replication = new PostgresReplication(who);
        follower = new PostgresFollower(who, mirror, drafts, replication);
        log = follower.log();
    }

    @Override
    public Mirror mirror() {
        return mirror;
    }

    @Override
    public void write(List<Commit> batch) throws SQLException {
        PostgresFollower.Up up = writable();
        followSetting(up.link());
        if (writes++ % WRITES_PER_PRUNING == 0) {
            prune(up);
        }
        if (batch.get(0).prepared() instanceof PostgresPreparation prepared) {
            prepared.complete(frame -> write(batch, link -> {
                if (!prepared.belongsTo(link)) {
                    throw new RefusedException(
                            Refusal.FAILED,
                            "the connection to the database was lost before the commit; nothing was done, so try again");
                }
                return frame;
            }));
        } else {
            write(batch, link -> PostgresTransaction.Frame.fresh(link.writer()));
        }
    }

    @Override
    public Preparation prepare(List<Write> writes) throws SQLException {
        PostgresLink link = writable().link();
        try {
            return PostgresPreparation.of(writes, who, link, mirror);
        } catch (SQLException e) {
            if (PostgresLink.LOCK_NOT_AVAILABLE.equals(e.getSQLState()) || DEADLOCK.equals(e.getSQLState())) {
                throw new RefusedException(Refusal.BUSY, ROW_IS_HELD);
            }
            throw new SQLException(who.url().describe(e) + "; nothing was done", e.getSQLState());
        }
    }

    @Override
    public Predicate<Commit> clashing(List<Commit> batch) {
        Optional<Draft> draft = Optional.empty();
        try {
            if (drafts.latest()
                    .filter(known -> batch.stream().anyMatch(known::clashesWith))
                    .isPresent()) {
                // The draft may be of a commit that has just been made or given up.
                draft = PostgresNotice.current(follower.up().link().writer()).flatMap(notice -> drafts.of(notice.id()));
            }
        } catch (SQLException | RuntimeException | Error e) {
            // The write that follows meets the same fault, and deals with it.
            LOG.debug("Cannot ask what is being prepared: {}", who.url().describe(e));
        }
        return draft.<Predicate<Commit>>map(held -> held::clashesWith).orElse(commit -> false);
    }

    @Override
    public synchronized <T> T read(Query<T> query) throws SQLException {
        PostgresLink link = follower.up().link();
        try {
            link.followSetting(link.reader(), who);
            return query.run(link.reader());
        } catch (SQLException e) {
            if (link.reader().isClosed()) {
                follower.lose(link, e);
            }
            throw new SQLException(who.url().describe(e), e.getSQLState());
        }
    }

    @Override
    public Connection openView() throws SQLException {
        follower.up();
        try {
            return who.url().openView(who.patience());
        } catch (SQLException e) {
            throw new SQLException(who.url().describe(e), e.getSQLState());
        }
    }

    @Override
    public String position() {
        return log.position();
    }

    @Override
    public boolean includes(String position) throws SQLException {
        return read(connection -> PostgresLog.includes(connection, position));
    }

    @Override
    public Optional<String> trouble() {
        return follower.outage()
                .or(() -> Optional.ofNullable(refusing))
                .map(cause -> cause + ". Repair the database or the connection to it; this node recovers by itself")
                .or(
                        () -> replication
                                .trouble()
                                .map(
                                        cause -> cause
                                                + ". Start or repair the standby, or change synchronous_standby_names; this node recovers by itself"));
    }

    @Override
    public void close() {
        replication.close();
        follower.close();
        drafts.keepUpWith(Optional.empty());
    }

    /** A commit that no standby can confirm is not begun, since it could not be taken back. */
    private PostgresFollower.Up writable() throws Unavailable {
        PostgresFollower.Up up = follower.up();
        Optional<String> trouble = replication.trouble();
        if (trouble.isPresent()) {
            throw new Unavailable(trouble.get() + "; nothing was done");
        }
        return up;
    }

    private void write(List<Commit> batch, Function<PostgresLink, PostgresTransaction.Frame> frameOn)
            throws SQLException {
        PostgresWrites cut = new PostgresWrites(batch, mirror);
        for (int attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
            PostgresFollower.Up up = writable();
            if (attempt(up, frameOn.apply(up.link()), batch, cut)) {
                refusing = null;
                return;
            }
        }
        throw new Unavailable("the database " + who.url() + " broke off " + MAX_ATTEMPTS + " attempts");
    }

    /** Returns false if the batch is known not to have been written, and is worth another attempt. */
    private boolean attempt(
            PostgresFollower.Up up, PostgresTransaction.Frame frame, List<Commit> batch, PostgresWrites cut)
            throws SQLException {
        Connection writer = up.link().writer();
        PostgresTransaction transaction = new PostgresTransaction(
                frame, new PostgresTransaction.Waits(isHurried() ? BRIEF_WAIT : who.lockWait(), who.lockWait()), cut);
        Optional<String> outage;
        PostgresLog.Fate fate;
        boolean committed = false;
        log.await(frame.id(), batch);
        try {
            if (!transaction.run()) {
                long overtaking = PostgresSchema.number(writer, "SELECT revision FROM ss_head");
                follower.await(up, () -> log.revision() >= overtaking);
                throw Expectations.unmet();
            }
            committed = true;
            follower.await(up, () -> log.fate() != PostgresLog.Fate.AWAITED);
        } catch (RefusedException unmet) {
            throw unmet;
        } catch (SQLException | RuntimeException | Error e) {
            if (e instanceof SQLException failure && rolledBack(transaction, failure)) {
                refuseUnlessPassing(writer, failure, transaction.mayHaveCommitted());
                return false;
            }
            follower.lose(up.link(), e);
            if (!transaction.mayHaveCommitted()) {
                follower.awaitBriefly(up);
                return false;
            }
            // A new link first ends this one's transaction, and then its log tells which way that went.
            follower.await(up, () -> log.fate() == PostgresLog.Fate.APPLIED);
        } finally {
            // In this order: a link that came up only afterwards would take the commit for another node's.
            outage = follower.outage();
            fate = log.stopAwaiting();
        }
        if (fate == PostgresLog.Fate.APPLIED && !transaction.isConfirmed() && !replication.confirm(frame.id())) {
            mirror.announce(batch);
            throw new Unavailable("the change is on the primary, but its replication is not confirmed, so it"
                    + " may or may not survive a failover");
        }
        return judge(fate, committed, transaction.isConfirmed(), outage);
    }

    private static boolean judge(PostgresLog.Fate fate, boolean committed, boolean confirmed, Optional<String> outage)
            throws Unavailable {
        if (fate == PostgresLog.Fate.APPLIED) {
            return true;
        }
        if (fate == PostgresLog.Fate.AWAITED && outage.isEmpty() && !committed) {
            return false;
        }
        throw new Unavailable(outage.orElse("the connection to the database was lost")
                // Tables that were read anew may be those of a database that went back.
                + (confirmed && fate == PostgresLog.Fate.AWAITED
                        ? "; the change was made, but this node may not show it yet"
                        : "; the change may or may not have been made"));
    }

    /** Tells whether the session is still good, in which case nothing was committed. */
    private static boolean rolledBack(PostgresTransaction transaction, SQLException cause) {
        try {
            transaction.undo();
            // A server that has become a standby must be left for the new primary.
            return !READ_ONLY.equals(cause.getSQLState());
        } catch (SQLException e) {
            return false;
        }
    }

    /** Returns only if another attempt may work. What is not {@link Unavailable} has the commits tried one by one. */
    private void refuseUnlessPassing(Connection writer, SQLException failure, boolean atCommit) throws SQLException {
        String state = String.valueOf(failure.getSQLState());
        String reason = who.url().describe(failure);
        if (BAD_COMMIT.matcher(state).matches()) {
            throw new SQLException(reason, state);
        } else if (state.equals(PostgresLink.LOCK_NOT_AVAILABLE)) {
            if (!PostgresLink.endOrphans(writer)) {
                throw atCommit
                        ? new Unavailable("another node's commit has not finished; nothing was done, so try again")
                        : rowIsHeld();
            }
        } else if (!state.equals(DEADLOCK)) {
            String cause = "the database " + who.url() + " refused the last write: " + reason;
            refusing = cause;
            throw new Unavailable(cause);
        }
    }

    private SQLException rowIsHeld() {
        if (!isHurried()) {
            hurriedUntil = System.nanoTime() + who.timeout().toNanos();
        }
        return new SQLException(ROW_IS_HELD);
    }

    private boolean isHurried() {
        return System.nanoTime() - hurriedUntil < 0;
    }

    private void followSetting(PostgresLink link) {
        try {
            link.followSetting(link.writer(), who);
        } catch (SQLException e) {
            // The write that follows meets the same fault, and deals with it.
            LOG.debug("Cannot change the time-out: {}", e.getSQLState());
        }
    }

    private void prune(PostgresFollower.Up up) {
        try {
            log.prune(up.link().writer());
        } catch (SQLException e) {
            // The write that follows meets the same fault, and deals with it.
            LOG.debug("Cannot prune the log: {}", e.getSQLState());
        }
    }
}
