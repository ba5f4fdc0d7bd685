package tetra.ss.dl;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.LongStream;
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
    static final String TABLE = "watches";

    private static final byte FORMAT = 1;
    private static final long CHANGES = 0;
    private static final long NEVER = -1;
    private static final Comparator<StoredWatch> ORDER = Comparator.comparing(StoredWatch::target)
            .thenComparing(StoredWatch::monitor)
            .thenComparingLong(StoredWatch::id);

    private final Table table;
    private final LiveTable counts;
    private final Map<Tsi, List<StoredWatch>> byTarget = new HashMap<>();
    private final Map<Long, StoredWatch> byId = new HashMap<>();
    /** Has at least every target's SSI. It rules most of a group's members out without a cache miss for each. */
    private final BitSet targetSsis = new BitSet();

    private long changesSeen = NEVER;
    private long versionRead;

    WatchIndex(ServiceContext context) {
        table = context.table(TABLE);
        counts = context.live("counts");
        // Here, before the service takes charge, so that no call waits for it.
        readAll();
    }

    /** Returns the watches on a party, by monitor. */
    List<StoredWatch> on(Tsi target) {
        Map<Tsi, List<StoredWatch>> watches = current();
        return targetSsis.get(target.ssi()) ? watches.getOrDefault(target, List.of()) : List.of();
    }

    Optional<StoredWatch> find(Tsi monitor, Tsi target) {
        for (StoredWatch stored : on(target)) {
            if (stored.monitor().equals(monitor)) {
                return Optional.of(stored);
            }
        }
        return Optional.empty();
    }

    /** Returns those of the parties who are watched, in order. */
    List<Tsi> targetsAmong(Set<Tsi> parties) {
        Set<Tsi> targets = current().keySet();
        boolean fewerParties = parties.size() < targets.size();
        Set<Tsi> more = fewerParties ? targets : parties;
        List<Tsi> common = new ArrayList<>();
        for (Tsi party : fewerParties ? parties : targets) {
            if (targetSsis.get(party.ssi()) && more.contains(party)) {
                common.add(party);
            }
        }
        Collections.sort(common);
        return common;
    }

    Stream<StoredWatch> where(Predicate<StoredWatch> wanted) {
        current();
        return byId.values().stream().filter(wanted).sorted(ORDER);
    }

    List<StoredWatch> all() {
        current();
        return List.copyOf(byId.values());
    }

    int size() {
        current();
        return byId.size();
    }

    /** Returns the row of a watch. A new one's follows from its parties, so that all nodes choose the same. */
    long idFor(Tsi monitor, Tsi target) {
        return find(monitor, target).map(StoredWatch::id).orElseGet(() -> digest(monitor, target));
    }

    /** Returns what fails a commit if the watch's row is no longer as this copy shows it. */
    Change expecting(long id, Tsi monitor, Tsi target) {
        current();
        return table.expect(
                id,
                Optional.ofNullable(byId.get(id))
                        .filter(known -> known.monitor().equals(monitor)
                                && known.target().equals(target))
                        .map(StoredWatch::write));
    }

    /** Returns a row as this copy shows it. */
    Optional<StoredWatch> at(long id) {
        current();
        return Optional.ofNullable(byId.get(id));
    }

    Change putting(StoredWatch watch) {
        return table.put(watch.id(), watch.write());
    }

    Change removing(StoredWatch watch) {
        return table.remove(watch.id());
    }

    /** Reads these rows again. */
    void changed(LongStream ids) {
        current();
        ids.forEach(this::read);
        changesSeen = changes() + 1;
        counts.put(
                CHANGES,
                ByteBuffer.allocate(1 + Long.BYTES)
                        .put(FORMAT)
                        .putLong(changesSeen)
                        .array());
    }

    /** Reads everything again when it is next needed, if the table has changed. */
    void forget() {
        changesSeen = NEVER;
    }

    private Map<Tsi, List<StoredWatch>> current() {
        if (changesSeen != changes()) {
            if (versionRead != table.version()) {
                readAll();
            }
            changesSeen = changes();
        }
        return byTarget;
    }

    private void readAll() {
        long version = table.version();
        byTarget.clear();
        byId.clear();
        targetSsis.clear();
        table.keys().forEach(this::read);
        versionRead = version;
    }

    private void read(long id) {
        StoredWatch after =
                table.get(id).map(value -> StoredWatch.read(id, value)).orElse(null);
        StoredWatch before = after == null ? byId.remove(id) : byId.put(id, after);
        if (before != null) {
            edit(before.target(), watches -> watches.remove(before));
        }
        if (after != null) {
            targetSsis.set(after.target().ssi());
            edit(after.target(), watches -> watches.add(after));
        }
    }

    /** Edits a copy, since a caller may be going through the list. */
    private void edit(Tsi target, Consumer<List<StoredWatch>> change) {
        List<StoredWatch> watches = new ArrayList<>(byTarget.getOrDefault(target, List.of()));
        change.accept(watches);
        watches.sort(ORDER);
        byTarget.compute(target, (same, unused) -> watches.isEmpty() ? null : watches);
    }

    private long changes() {
        return counts.get(CHANGES)
                .map(value -> ByteBuffer.wrap(value).getLong(1))
                .orElse(0L);
    }

    private static long digest(Tsi monitor, Tsi target) {
        byte[] parties = ByteBuffer.allocate(2 * Long.BYTES)
                .putLong(monitor.packed())
                .putLong(target.packed())
                .array();
        try {
            return ByteBuffer.wrap(MessageDigest.getInstance("SHA-256").digest(parties))
                    .getLong();
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JDK has SHA-256", e);
        }
    }
}
