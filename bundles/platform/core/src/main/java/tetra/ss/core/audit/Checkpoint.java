package tetra.ss.core.audit;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import tetra.ss.api.audit.AuditHead;
import tetra.ss.api.operations.Problem;
import tetra.ss.api.store.Store;
import tetra.ss.core.run.Problems;

/**
 * How far this node has seen the store get, kept in a file outside it, so that a store that goes back in time is noticed
 * after a restart too. It holds numbers only, and is never ahead of the store. Thread-safe.
 *
 * <p>Each line is a name and a value. A later line replaces an earlier one of that name, except that those named
 * {@code removed} add up.
 */
public final class Checkpoint implements AutoCloseable {
    private static final String HEAD = "head";
    private static final String POSITION = "position";
    private static final String ROLLBACK = "rollback";
    private static final String STORE = "store";
    private static final String LAST_GRANT = "last-grant";
    private static final String REMOVED = "removed";

    private static final String UNREADABLE = "checkpoint.unreadable";
    private static final String UNWRITABLE = "checkpoint.unwritable";
    private static final int SYNC_MILLIS = 1_000;
    private static final int CLOSING_SECONDS = 5;

    private volatile CheckpointFile file;
    private final Problems problems;
    private final Map<String, String> values = new ConcurrentHashMap<>();
    private final NumberSet removed = new NumberSet();
    private final NumberSet unsavedRemoved = new NumberSet();
    private final Map<String, String> saved = new HashMap<>();
    private final ScheduledExecutorService saver = Executors.newSingleThreadScheduledExecutor(task -> {
        Thread thread = new Thread(task, "tetra-ss checkpoint");
        thread.setDaemon(true);
        return thread;
    });
    private volatile Supplier<String> position = this::position;
    private volatile boolean unreadable;

    @SuppressWarnings("FutureReturnValueIgnored") // it runs until the saver is shut down
    Checkpoint(Path path, Problems problems) {
        this.problems = problems;
        file = new CheckpointFile(path);
        try {
            file.read().forEach(this::load);
        } catch (IOException | IllegalArgumentException e) {
            unreadable = true;
            problems.raise(
                    UNREADABLE,
                    Problem.warning(
                            file.path() + " could not be read (" + e.getMessage()
                                    + "), so a store that went back in time before this start may have gone unnoticed",
                            "Check the trail with tetra-ss audit verify --head, then run audit:acknowledge"));
        }
        saver.scheduleWithFixedDelay(this::sync, SYNC_MILLIS, SYNC_MILLIS, TimeUnit.MILLISECONDS);
    }

    /** @param setting empty for a file beside the key */
    static Path path(Path keyFile, String setting, String node) {
        return Path.of(setting.isBlank() ? Store.nameFor(keyFile + ".checkpoint", node) : setting);
    }

    /** Goes on in another file. A node that started at a wrong place, and has seen no record yet, reads what is there. */
    void moveTo(Path path) {
        CheckpointFile other = new CheckpointFile(path);
        if (other.path().equals(file.path()) || saver.isShutdown()) {
            return;
        }
        saver.execute(() -> {
            try {
                if (head().number() == 0) {
                    other.read().forEach(this::load);
                }
            } catch (IOException | IllegalArgumentException expected) {
                // It is replaced, as at a start.
            }
            file = other;
            write(true);
        });
        save().toCompletableFuture()
                .completeOnTimeout(null, CLOSING_SECONDS, TimeUnit.SECONDS)
                .join();
    }

    /** Returns the identity of the store that the grant numbers belong to. */
    public Optional<String> store() {
        return value(STORE);
    }

    /** Forgets the grant numbers if they are another store's. */
    public synchronized void useStore(String identity) {
        if (store().filter(known -> !known.equals(identity)).isPresent()) {
            removed.clear();
            unsavedRemoved.clear();
            values.put(LAST_GRANT, "0");
        }
        values.put(STORE, identity);
    }

    /** Returns the highest grant number that this node has seen. */
    public long lastGrant() {
        return value(LAST_GRANT).map(Long::parseLong).orElse(0L);
    }

    public synchronized void grantsNumberedUpTo(long last) {
        if (last > lastGrant()) {
            values.put(LAST_GRANT, Long.toString(last));
        }
    }

    public synchronized boolean wasRemoved(long grant) {
        return removed.contains(grant);
    }

    /** Notes that these grants have been revoked, or removed after their end. */
    public synchronized void grantsRemoved(long first, long last) {
        if (removed.add(first, last)) {
            unsavedRemoved.add(first, last);
        }
    }

    /**
     * Writes what has changed. It never fails: health tells of that, and the store's commits go on. What is known of grants
     * is synced at once. The rest outlives the process at once, and the machine within a second.
     */
    public CompletionStage<Void> save() {
        try {
            return CompletableFuture.runAsync(() -> write(false), saver);
        } catch (RejectedExecutionException closed) {
            return completedFuture(null);
        }
    }

    @Override
    public void close() {
        if (saver.isShutdown()) {
            return;
        }
        saver.execute(() -> write(true));
        saver.shutdown();
        try {
            saver.awaitTermination(CLOSING_SECONDS, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Returns the last record that this node knows its chain to have had. */
    AuditHead head() {
        return value(HEAD).map(AuditHead::parse).orElse(AuditHead.EMPTY);
    }

    void reached(AuditHead head) {
        values.put(HEAD, head.toString());
    }

    String position() {
        return value(POSITION).orElse("");
    }

    /** Keeps the store's position from now on. Until then it keeps the one that is still to be checked. */
    void follow(Supplier<String> current) {
        position = current;
    }

    /** Returns when a rollback was noticed that nobody has acknowledged yet. */
    Optional<String> rollback() {
        return value(ROLLBACK);
    }

    void rollback(Optional<String> noticed) {
        values.put(ROLLBACK, noticed.orElse(""));
    }

    boolean wasUnreadable() {
        return unreadable;
    }

    void acknowledgeUnreadable() {
        unreadable = false;
        problems.clear(UNREADABLE);
    }

    private Optional<String> value(String name) {
        return Optional.ofNullable(values.get(name)).filter(value -> !value.isEmpty());
    }

    private void load(String line) {
        String[] field = line.split(" ", -1);
        if (field.length == 3 && field[0].equals(REMOVED)) {
            removed.add(Long.parseLong(field[1]), Long.parseLong(field[2]));
        } else if (field.length != 2) {
            throw new IllegalArgumentException("a line is damaged");
        } else if (field[0].equals(STORE)) {
            useStore(field[1]);
        } else if (field[0].equals(HEAD)) {
            reached(AuditHead.parse(field[1]));
        } else if (field[0].equals(LAST_GRANT)) {
            grantsNumberedUpTo(Long.parseLong(field[1]));
        } else {
            values.put(field[0], field[1]);
        }
    }

    /** The saver never runs a task again that has thrown. */
    private void sync() {
        try {
            write(true);
        } catch (OutOfMemoryError expected) {
            // There was no memory even to report the failure.
        }
    }

    private void write(boolean sync) {
        try {
            // Before the other values: a rollback is noted before the position moves past it.
            values.put(POSITION, position.get());
            boolean whole = file.needsReplacing();
            if (whole) {
                saved.clear();
            }
            List<String> lines = unsaved(whole);
            if (whole) {
                file.replace(lines);
            } else {
                file.append(
                        lines,
                        sync || !lines.stream().allMatch(line -> line.startsWith(HEAD) || line.startsWith(POSITION)));
            }
            problems.clear(UNWRITABLE);
        } catch (IOException | RuntimeException | OutOfMemoryError e) {
            file.replaceNextTime();
            problems.raise(
                    UNWRITABLE,
                    Problem.warning(
                            file.path() + " cannot be written (" + e
                                    + "), so after a restart this node may not notice a store that went back in time",
                            "Free some space, or set core.checkpointFile to a place that this node can write"));
        }
    }

    private List<String> unsaved(boolean whole) {
        Map<String, String> now;
        Map<Long, Long> runs;
        synchronized (this) {
            now = Map.copyOf(values);
            runs = (whole ? removed : unsavedRemoved).runs();
            unsavedRemoved.clear();
        }
        List<String> lines = new ArrayList<>();
        // The store comes first, since reading another's name forgets the numbers before it.
        for (String name : List.of(STORE, ROLLBACK, LAST_GRANT, HEAD, POSITION)) {
            String value = now.get(name);
            if (value != null && !value.equals(saved.put(name, value))) {
                lines.add(name + " " + value);
            }
        }
        runs.forEach((first, last) -> lines.add(REMOVED + " " + first + " " + last));
        return lines;
    }
}
