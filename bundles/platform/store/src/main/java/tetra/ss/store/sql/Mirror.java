package tetra.ss.store.sql;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tetra.ss.api.store.ChangedRows;
import tetra.ss.api.store.Snapshot;
import tetra.ss.api.store.Store;

/** The tables in memory, and who follows them. One thread changes it at a time. */
public final class Mirror {
    private static final Logger LOG = LoggerFactory.getLogger(Mirror.class);

    private final Map<String, MemoryTable> tables = new ConcurrentHashMap<>();
    private final List<Consumer<ChangedRows>> followers = new CopyOnWriteArrayList<>();
    private final List<Consumer<Boolean>> reloadListeners = new CopyOnWriteArrayList<>();
    /** The rows that {@link #conformTo} has begun to change, which a second attempt would no longer find different. */
    private List<Write.Row> unfinished = List.of();

    public MemoryTable table(String name) {
        return tables.computeIfAbsent(name, MemoryTable::new);
    }

    public Set<String> tableNames() {
        return Set.copyOf(tables.keySet());
    }

    long liveBytes() {
        long bytes = 0;
        for (MemoryTable table : tables.values()) {
            bytes += table.rows().liveBytes();
        }
        return bytes;
    }

    public Store.Following follow(Consumer<ChangedRows> follower) {
        followers.add(follower);
        return () -> followers.remove(follower);
    }

    Store.Following onReload(Consumer<Boolean> listener) {
        reloadListeners.add(listener);
        return () -> reloadListeners.remove(listener);
    }

    /** Comes before {@link #conformTo}. */
    public void announceReload(boolean commitsLost) {
        reloadListeners.forEach(listener -> listener.accept(commitsLost));
    }

    /** Fills tables that nobody reads yet. */
    public void load(Snapshot stored) {
        for (String name : stored.tableNames()) {
            stored.rows(name, table(name)::load);
        }
    }

    /** Makes the tables equal to a snapshot, and announces the rows that differed. */
    public void conformTo(Snapshot stored) {
        apply(unfinished, true);
        // By name, which puts core's grants before the services' rows that rest on them.
        SortedSet<String> names = new TreeSet<>(stored.tableNames());
        names.addAll(tables.keySet());
        List<List<Write.Row>> differences =
                names.stream().map(name -> differences(table(name), stored)).toList();
        for (List<Write.Row> rows : differences) {
            unfinished = rows;
            apply(rows, true);
        }
        unfinished = List.of();
    }

    public void apply(List<Commit> batch) {
        for (Commit commit : batch) {
            apply(commit.whole().writes(), commit.announced());
        }
    }

    /** Tells followers of a batch that was applied, and whose writers were told that it failed. */
    public void announce(List<Commit> batch) {
        batch.forEach(commit -> announce(Map.of(), commit.whole().writes()));
    }

    public void apply(List<? extends Write> writes, boolean announced) {
        apply(new Draft(this), writes, announced);
    }

    /** Applies a commit that consists of a draft and further writes. */
    public void apply(Draft draft, List<? extends Write> writes, boolean announced) {
        Map<String, long[]> drafted = draft.install();
        for (Write write : writes) {
            if (write instanceof Write.Row row) {
                row.table().load(row.key(), row.value());
            }
        }
        if (announced) {
            announce(drafted, writes);
        }
    }

    private static List<Write.Row> differences(MemoryTable table, Snapshot stored) {
        List<Write.Row> rows = new ArrayList<>();
        LongStream.Builder found = LongStream.builder();
        stored.rows(table.name(), (key, value) -> {
            found.add(key);
            if (!Arrays.equals(value, table.get(key).orElse(null))) {
                rows.add(new Write.Row(table, key, value));
            }
        });
        long[] ascending = found.build().toArray();
        table.keys()
                .filter(key -> Arrays.binarySearch(ascending, key) < 0)
                .forEach(key -> rows.add(new Write.Row(table, key, null)));
        return rows;
    }

    private void announce(Map<String, long[]> drafted, List<? extends Write> writes) {
        Map<String, LongStream.Builder> found = new HashMap<>();
        for (Write write : writes) {
            if (write instanceof Write.Row row) {
                found.computeIfAbsent(row.table().name(), name -> LongStream.builder())
                        .add(row.key());
            }
        }
        Map<String, long[]> keys = new HashMap<>(drafted);
        found.forEach((name, changed) -> keys.merge(
                name,
                changed.build().toArray(),
                (some, more) -> LongStream.concat(LongStream.of(some), LongStream.of(more))
                        .toArray()));
        if (keys.isEmpty()) {
            return;
        }
        ChangedRows changed = new ChangedRows(keys);
        for (Consumer<ChangedRows> follower : followers) {
            try {
                follower.accept(changed);
            } catch (RuntimeException | LinkageError e) {
                LOG.error("A follower of the store failed", e);
            }
        }
    }
}
