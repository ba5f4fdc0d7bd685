package tetra.ss.dl;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Stream;
import tetra.ss.api.call.Call;
import tetra.ss.api.service.LiveTable;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.codec.identity.Tsi;

/**
 * Finds the stored watches by target. Each instance of the service has its own. A count of changes, which all of them
 * share, tells it when another has written.
 */
final class WatchIndex {
    private static final byte FORMAT = 1;
    private static final long CHANGES = 0;

    private final WatchTable table;
    private final LiveTable counts;
    private final WatchIds ids;
    private final long versionRead;

    /** Has at least every target's SSI. It rules most of a group's members out without a cache miss for each. */
    private final BitSet targetSsis = new BitSet();

    private long changesSeen;

    /** Reads the table here, before the service takes charge, so that no call waits for it. */
    WatchIndex(ServiceContext context, WatchTable table) {
        this.table = table;
        counts = context.live("counts");
        versionRead = table.version();
        WatchIds.Builder builder = new WatchIds.Builder();
        table.forEachTarget(builder::expect);
        table.forEachTarget((target, id) -> {
            builder.add(target, id);
            targetSsis.set(Tsi.unpack(target).ssi());
        });
        ids = builder.build();
    }

    int size() {
        return ids.size();
    }

    int countOn(Tsi target) {
        return targetSsis.get(target.ssi()) ? ids.on(target.packed()).length : 0;
    }

    /** Returns the watches on a party by monitor, whether or not they are in force. */
    List<StoredWatch> on(Tsi target) {
        List<StoredWatch> watches = new ArrayList<>();
        for (long id : ids.on(target.packed())) {
            table.get(id).ifPresent(watches::add);
        }
        watches.sort(Comparator.comparing(StoredWatch::monitor)
                .thenComparing(stored -> stored.activation().monitor().isPresent()));
        return watches;
    }

    /** Returns the watches on a party that are in force and that apply to a call, by monitor. */
    Stream<StoredWatch> covering(Tsi target, Call call) {
        return on(target).stream().filter(stored -> stored.activation().covers(call) && table.isInForce(stored));
    }

    /** Returns a monitor's watches on a party that are in force, with their own first. */
    List<StoredWatch> inForce(Tsi monitor, Tsi target) {
        long own = StoredWatch.idOf(monitor, monitor, target);
        List<StoredWatch> watches = new ArrayList<>();
        // Straight from the store, since another instance of the service may have set it a moment ago.
        table.get(own).ifPresent(watches::add);
        for (long id : ids.on(target.packed())) {
            if (id != own && StoredWatch.mayShareMonitor(id, own)) {
                table.get(id).ifPresent(watches::add);
            }
        }
        watches.removeIf(stored -> !stored.monitor().equals(monitor) || !table.isInForce(stored));
        return watches;
    }

    /** Tells whether a monitor has a watch on a party that applies to a call. */
    boolean covers(Tsi monitor, Tsi target, Call call) {
        return inForce(monitor, target).stream()
                .anyMatch(stored -> stored.activation().covers(call));
    }

    /** Returns those of the parties who are watched, in order. */
    List<Tsi> targetsAmong(Set<Tsi> parties) {
        List<Tsi> targets = new ArrayList<>();
        for (Tsi party : parties) {
            if (countOn(party) > 0) {
                targets.add(party);
            }
        }
        Collections.sort(targets);
        return targets;
    }

    /** Reads a row again, and returns its target if it has come or gone. */
    Optional<Tsi> update(long id) {
        OptionalLong stored = table.targetOf(id);
        if (stored.isEmpty()) {
            OptionalLong gone = ids.remove(id);
            return gone.isEmpty() ? Optional.empty() : Optional.of(Tsi.unpack(gone.getAsLong()));
        }
        if (ids.contains(stored.getAsLong(), id)) {
            return Optional.empty();
        }
        Tsi target = Tsi.unpack(stored.getAsLong());
        ids.add(target.packed(), id);
        targetSsis.set(target.ssi());
        return Optional.of(target);
    }

    /** Reads rows that have changed, tells the other instances, and returns the targets. */
    Set<Tsi> changed(Collection<Long> rows) {
        Set<Tsi> targets = new HashSet<>();
        for (long id : rows) {
            update(id).or(() -> table.get(id).map(StoredWatch::target)).ifPresent(targets::add);
        }
        byte[] count = ByteBuffer.allocate(1 + Long.BYTES)
                .put(FORMAT)
                .putLong(changes() + 1)
                .array();
        counts.put(CHANGES, count);
        changesSeen++;
        return targets;
    }

    /** Tells whether another instance has written since {@link #catchingUp}. */
    boolean isBehind() {
        return changesSeen != changes();
    }

    /** Returns the rows to {@link #update} in order to catch up: those in the store, and those in the index. */
    Iterator<Long> catchingUp() {
        changesSeen = changes();
        return table.version() == versionRead
                ? Collections.emptyIterator()
                : WatchTable.both(table.ids(), ids.all().iterator());
    }

    private long changes() {
        return counts.get(CHANGES)
                .map(value -> ByteBuffer.wrap(value).getLong(1))
                .orElse(0L);
    }
}
