package tetra.ss.store.sql;

import static java.util.concurrent.CompletableFuture.failedFuture;

import java.lang.invoke.MethodHandles;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;

/** The writing thread. Commits that arrive during one sync share the next. */
final class Committer implements AutoCloseable {
    static final int MAX_WAITING = 10_000;

    private static final Logger LOG = LoggerFactory.getLogger(Committer.class);

    private static final int RECOVERY_MILLIS = 500;
    private static final int PAUSE_MILLIS = 20;

    /** Made ahead, since it is needed when the heap is full. */
    private final RefusedException outcomeUnknown = new RefusedException(
            Refusal.FAILED, "the store failed, as the log says; the change may or may not have been made");

    static {
        // A class that is first needed while the heap is full stays unusable until a restart.
        try {
            MethodHandles.lookup().ensureInitialized(SQLException.class);
        } catch (IllegalAccessException e) {
            throw new LinkageError("SQLException is public", e);
        }
    }

    private final Database database;
    private final Thread thread = new Thread(this::run, "tetra-ss store");
    private List<Commit> waiting = new ArrayList<>();
    private volatile @Nullable Long writingSince;
    private boolean closed;
    private String lastLogged = "";

    Committer(Database database) {
        this.database = database;
        thread.setDaemon(true);
        thread.start();
    }

    synchronized CompletionStage<Void> submit(Commit commit) {
        if (closed) {
            return failedFuture(new RefusedException(Refusal.FAILED, "the store is closed"));
        }
        if (waiting.size() >= MAX_WAITING) {
            return failedFuture(new RefusedException(Refusal.BUSY, MAX_WAITING + " commits are waiting for the disk"));
        }

        waiting.add(commit);
        notifyAll();
        return commit.done();
    }

    @Override
    public void close() {
        synchronized (this) {
            closed = true;
            notifyAll();
        }
        try {
            thread.join();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Says so if one write has taken longer than this, as it does when a disk hangs. */
    Optional<String> stuckFor(Duration limit) {
        Long since = writingSince;
        return since == null || System.nanoTime() - since < limit.toNanos()
                ? Optional.empty()
                : Optional.of("a write has not ended for over " + limit.toSeconds()
                        + " s. Look at the disk or the database; no restart is needed");
    }

    static String describe(Throwable cause) {
        return cause instanceof Error || cause.getMessage() == null ? cause.toString() : cause.getMessage();
    }

    /** No Error may end this thread, since every later commit would wait for ever. */
    private void run() {
        while (!isFinished()) {
            List<Commit> batch = List.of();
            try {
                batch = nextBatch();
                writingSince = System.nanoTime();
                database.recover();
                writeInOrder(batch);
            } catch (RuntimeException | Error e) {
                failUnanswered(batch, e);
            } finally {
                writingSince = null;
            }
        }
    }

    private void failUnanswered(List<Commit> batch, Throwable cause) {
        try {
            LOG.error("The store's thread failed, and goes on", cause);
        } catch (Error expected) {
            // The heap is still full, and the answers matter more.
        }
        for (int at = 0; at < batch.size(); ) {
            try {
                batch.get(at).done().completeExceptionally(outcomeUnknown);
                at++;
            } catch (OutOfMemoryError stillFull) {
                // Even an answer needs a little memory, and without one its writer would wait for ever.
                pause();
            }
        }
    }

    @SuppressWarnings("WaitNotInLoop") // its caller loops
    private synchronized void pause() {
        try {
            wait(PAUSE_MILLIS);
        } catch (InterruptedException e) {
            closed = true;
        }
    }

    private void writeInOrder(List<Commit> batch) {
        int from = 0;
        for (int at = 0; at < batch.size(); at++) {
            if (batch.get(at).prepared() != null) {
                writeUnlessClashing(batch.subList(from, at));
                write(List.of(batch.get(at)));
                from = at + 1;
            }
        }
        writeUnlessClashing(batch.subList(from, batch.size()));
    }

    /** To wait for an import's rows would hold up every commit behind. */
    private void writeUnlessClashing(List<Commit> batch) {
        Predicate<Commit> clashes = database.clashing(batch);
        List<Commit> free = new ArrayList<>(batch.size());
        for (Commit commit : batch) {
            if (clashes.test(commit)) {
                commit.done()
                        .completeExceptionally(new RefusedException(
                                Refusal.BUSY, "an import or a restore is changing the same data; try again after it"));
            } else {
                free.add(commit);
            }
        }
        if (!free.isEmpty()) {
            write(free);
        }
    }

    private synchronized boolean isFinished() {
        return closed && waiting.isEmpty();
    }

    /** Returns none after a while, so that the database can recover even if nobody writes. */
    @SuppressWarnings("WaitNotInLoop") // its caller loops
    private synchronized List<Commit> nextBatch() {
        if (waiting.isEmpty() && !closed) {
            try {
                wait(RECOVERY_MILLIS);
            } catch (InterruptedException e) {
                closed = true;
            }
        }
        List<Commit> batch = waiting;
        waiting = new ArrayList<>();
        return batch;
    }

    private void write(List<Commit> batch) {
        try {
            database.write(batch);
        } catch (SQLException | RuntimeException e) {
            if (batch.size() > 1 && !(e instanceof Database.Unavailable)) {
                // One bad commit must not take its neighbours with it.
                batch.forEach(commit -> write(List.of(commit)));
            } else {
                RefusedException refusal = e instanceof RefusedException unmet ? unmet : failure(e);
                batch.forEach(commit -> commit.done().completeExceptionally(refusal));
            }
            return;
        }
        lastLogged = "";
        for (Commit commit : batch) {
            commit.done().complete(null);
        }
    }

    /** Logs a cause once, however many commits it fails in a row. */
    private RefusedException failure(Throwable cause) {
        String reason = describe(cause);
        if (!reason.equals(lastLogged)) {
            lastLogged = reason;
            LOG.error("Cannot write to the store: {}", reason);
        }
        return new RefusedException(Refusal.FAILED, "cannot write to the store: " + reason);
    }
}
