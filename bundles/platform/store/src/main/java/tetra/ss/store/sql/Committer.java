package tetra.ss.store.sql;

import static java.util.concurrent.CompletableFuture.failedFuture;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.function.Predicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;

/** The writing thread. Commits that arrive during one sync share the next. */
final class Committer implements AutoCloseable {
    static final int MAX_WAITING = 10_000;

    private static final Logger LOG = LoggerFactory.getLogger(Committer.class);

    private final Database database;
    private final Thread thread = new Thread(this::run, "tetra-ss store");
    private List<Commit> waiting = new ArrayList<>();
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

    private void run() {
        for (List<Commit> batch = nextBatch(); !batch.isEmpty(); batch = nextBatch()) {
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

    private synchronized List<Commit> nextBatch() {
        while (waiting.isEmpty() && !closed) {
            try {
                wait();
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
        } catch (SQLException | RuntimeException | OutOfMemoryError e) {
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
        String reason = String.valueOf(cause.getMessage());
        if (!reason.equals(lastLogged)) {
            lastLogged = reason;
            LOG.error("Cannot write to the store: {}", reason);
        }
        return new RefusedException(Refusal.FAILED, "cannot write to the store: " + reason);
    }
}
