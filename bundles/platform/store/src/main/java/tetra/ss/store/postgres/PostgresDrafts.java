package tetra.ss.store.postgres;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tetra.ss.store.sql.Draft;
import tetra.ss.store.sql.Mirror;
import tetra.ss.store.sql.Part;

/**
 * Reads the commit that some node is preparing into a draft, on a thread and a session of its own, so that the log's
 * later commits never wait for its rows. Without a draft, they are read from the log like any others. Thread-safe.
 */
final class PostgresDrafts {
    private static final Logger LOG = LoggerFactory.getLogger(PostgresDrafts.class);

    private final PostgresLink.Identity who;
    private final Mirror mirror;
    private @Nullable UUID latest;
    private @Nullable UUID reported;
    private boolean wanted;
    private @Nullable Draft ready;

    PostgresDrafts(PostgresLink.Identity who, Mirror mirror) {
        this.who = who;
        this.mirror = mirror;
    }

    /** Drops the draft of any other commit, and begins this one's. */
    synchronized void keepUpWith(Optional<PostgresNotice> current) {
        if (current.isPresent() && current.get().id().equals(latest)) {
            return;
        }
        if (ready != null) {
            ready.discard();
            ready = null;
        }
        latest = current.map(PostgresNotice::id).orElse(null);
        wanted = current.isPresent();
        current.ifPresent(notice -> {
            Thread reader = new Thread(() -> read(notice), "tetra-ss store draft");
            reader.setDaemon(true);
            reader.start();
        });
    }

    synchronized Optional<Draft> latest() {
        return Optional.ofNullable(ready);
    }

    synchronized Optional<Draft> of(UUID commit) {
        return commit.equals(latest) ? Optional.ofNullable(ready) : Optional.empty();
    }

    /**
     * Hands over the draft of a commit that is being applied now, once only: after a failure it may be half installed. It
     * no longer follows the tables, so nothing else may change them first.
     */
    synchronized Optional<Draft> take(UUID commit) {
        Optional<Draft> taken = of(commit);
        if (commit.equals(latest)) {
            taken.ifPresent(Draft::discard);
            wanted = false;
            ready = null;
        }
        return taken;
    }

    private void read(PostgresNotice notice) {
        Draft draft = new Draft(mirror);
        boolean kept = false;
        try (Connection connection = who.url().connect(who.application(), who.patience())) {
            while (draft.parts() < notice.parts()) {
                Optional<Part> part = Part.read(connection, notice.id(), draft.parts());
                if (part.isEmpty() || !isWanted(notice)) {
                    return;
                }
                draft.add(part.get());
            }
            draft.complete();
            kept = keep(notice, draft);
            notice.reportReady(connection);
        } catch (SQLException | RuntimeException | Error e) {
            failed(notice, e);
        } finally {
            if (!kept) {
                draft.discard();
            }
        }
    }

    /** After a fault of the connection, the next poll begins again. */
    private synchronized void failed(PostgresNotice notice, Throwable cause) {
        if (!notice.id().equals(reported)) {
            reported = notice.id();
            LOG.warn(
                    "Cannot read a large change ahead, so others may have to wait for it: {}",
                    who.url().describe(cause));
        }
        if (cause instanceof SQLException && wanted && notice.id().equals(latest)) {
            latest = null;
        }
    }

    private synchronized boolean isWanted(PostgresNotice notice) {
        return wanted && notice.id().equals(latest) && ready == null;
    }

    private synchronized boolean keep(PostgresNotice notice, Draft draft) {
        boolean kept = isWanted(notice);
        if (kept) {
            ready = draft;
        }
        return kept;
    }
}
