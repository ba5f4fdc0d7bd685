package tetra.ss.dl;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import tetra.ss.api.service.LiveTable;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.store.Change;
import tetra.ss.api.store.Table;
import tetra.ss.codec.identity.Tsi;

/**
 * The stored watches by target. It is only a copy: a count of changes, which all versions of the service share, tells
 * it when another version has written and it must read the store again.
 */
final class WatchIndex {
    private static final byte FORMAT = 1;
    private static final long CHANGES = 0;
    private static final long LAST_ID = 1;

    private final Table table;
    private final LiveTable counts;
    private final Map<Tsi, List<StoredWatch>> byTarget = new HashMap<>();
    private long changesSeen = -1;
    private int size;

    WatchIndex(ServiceContext context) {
        table = context.table("watches");
        counts = context.live("counts");
    }

    /** Returns the watches on a party, oldest first. */
    List<StoredWatch> on(Tsi target) {
        return current().getOrDefault(target, List.of());
    }

    Optional<StoredWatch> find(Tsi monitor, Tsi target) {
        return on(target).stream()
                .filter(stored -> stored.monitor().equals(monitor))
                .findFirst();
    }

    Set<Tsi> targets() {
        return current().keySet();
    }

    Stream<StoredWatch> all() {
        return current().values().stream().flatMap(List::stream).sorted(Comparator.comparingLong(StoredWatch::id));
    }

    int size() {
        current();
        return size;
    }

    long newId() {
        current();
        return increment(LAST_ID);
    }

    Change putting(StoredWatch watch) {
        return table.put(watch.id(), watch.write());
    }

    Change removing(StoredWatch watch) {
        return table.remove(watch.id());
    }

    /** Takes note that a commit has changed or removed these. */
    void changed(List<StoredWatch> watches) {
        current();
        for (StoredWatch before : watches) {
            List<StoredWatch> others = new ArrayList<>(on(before.target()));
            size -= others.size();
            others.removeIf(other -> other.id() == before.id());
            table.get(before.id()).ifPresent(value -> others.add(StoredWatch.read(before.id(), value)));
            others.sort(Comparator.comparingLong(StoredWatch::id));
            size += others.size();
            byTarget.compute(before.target(), (target, unused) -> others.isEmpty() ? null : others);
        }
        changesSeen = increment(CHANGES);
    }

    private Map<Tsi, List<StoredWatch>> current() {
        if (changesSeen != count(CHANGES)) {
            byTarget.clear();
            List<StoredWatch> stored = table.keys()
                    .sorted()
                    .boxed()
                    .flatMap(id -> table.get(id).map(value -> StoredWatch.read(id, value)).stream())
                    .toList();
            stored.forEach(watch -> byTarget.computeIfAbsent(watch.target(), target -> new ArrayList<>())
                    .add(watch));
            size = stored.size();
            set(
                    LAST_ID,
                    Math.max(
                            count(LAST_ID),
                            stored.isEmpty() ? 0 : stored.get(size - 1).id()));
            changesSeen = count(CHANGES);
        }
        return byTarget;
    }

    private long count(long key) {
        return counts.get(key).map(value -> ByteBuffer.wrap(value).getLong(1)).orElse(0L);
    }

    private long increment(long key) {
        set(key, count(key) + 1);
        return count(key);
    }

    private void set(long key, long value) {
        counts.put(
                key,
                ByteBuffer.allocate(1 + Long.BYTES).put(FORMAT).putLong(value).array());
    }
}
