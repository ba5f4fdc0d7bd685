package tetra.ss.dl;

import static tetra.ss.api.grant.GrantContinuity.EARLIEST;

import java.io.DataOutput;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.LongConsumer;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import tetra.ss.api.grant.GrantContinuity;
import tetra.ss.api.provisioning.HeldWatch;
import tetra.ss.api.store.Change;
import tetra.ss.kit.Kit;
import tetra.ss.kit.state.Format;
import tetra.ss.kit.state.StoredTable;

/**
 * The stored watches. A watch is in force only while its grants have held without a break since it was set. A row that
 * is not in force has no effect, and waits for the {@link WatchSweep}.
 *
 * <p>Watches that release 0.1.0 cannot read have a table of their own, so that DL can be rolled back to it. That release
 * may then set a plain watch with the same id, and the plain one counts.
 */
final class WatchTable {
    static final String PLAIN = "watches";
    static final String EXTENDED = "extended-watches";

    private static final Format<Long> MARK = Format.of(1, ByteBuffer::getLong, DataOutput::writeLong);

    /** A row as it was read, so that a commit can insist that it still is. */
    record Row(long id, Optional<StoredWatch> plain, Optional<StoredWatch> extended, Optional<Long> mark) {
        Optional<StoredWatch> watch() {
            return plain.or(() -> extended);
        }
    }

    interface TargetConsumer {
        void accept(long target, long id);
    }

    private final GrantContinuity grants;
    private final StoredTable<StoredWatch> plain;
    private final StoredTable<StoredWatch> extended;
    /** When a watch was set. Only one that was set after a break that core still remembers needs that. */
    private final StoredTable<Long> marks;

    WatchTable(Kit kit) {
        grants = kit.context().grantContinuity();
        plain = kit.table(PLAIN, StoredWatch.PLAIN).restored(id -> Optional.empty());
        extended = kit.table(EXTENDED, StoredWatch.EXTENDED).restored(id -> Optional.empty());
        marks = kit.table("watch-marks", MARK);
    }

    /** Reads a row of a back-up. */
    static StoredWatch read(String table, byte[] row) {
        return (table.equals(PLAIN) ? StoredWatch.PLAIN : StoredWatch.EXTENDED).read(table, row);
    }

    /** The iterator of a concatenated stream would read the whole of it in one go. */
    static Iterator<Long> both(Iterator<Long> first, Iterator<Long> second) {
        return new Iterator<>() {
            @Override
            public boolean hasNext() {
                return first.hasNext() || second.hasNext();
            }

            @Override
            public Long next() {
                return (first.hasNext() ? first : second).next();
            }
        };
    }

    /** Returns each watch's id once, lazily. */
    Iterator<Long> ids() {
        return both(plain.raw().keys().iterator(), onlyExtended().iterator());
    }

    /** Reads the whole table, so keep it off core's thread. */
    Stream<HeldWatch> all() {
        return LongStream.concat(plain.raw().keys(), onlyExtended())
                .mapToObj(this::row)
                .flatMap(row -> row.watch().map(watch -> held(row, watch)).stream());
    }

    /** Passes on each watch's packed target. It reads the whole table, so keep it off core's thread. */
    void forEachTarget(TargetConsumer consumer) {
        LongConsumer read = id -> {
            OptionalLong target = targetOf(id);
            if (target.isPresent()) {
                consumer.accept(target.getAsLong(), id);
            }
        };
        plain.raw().keys().forEach(read);
        onlyExtended().forEach(read);
    }

    long version() {
        return plain.raw().version() + extended.raw().version();
    }

    Optional<StoredWatch> get(long id) {
        return plain.get(id).or(() -> extended.get(id));
    }

    /** Returns a watch's packed target without reading the rest. */
    OptionalLong targetOf(long id) {
        Optional<byte[]> row = plain.raw().get(id).or(() -> extended.raw().get(id));
        return row.isEmpty() ? OptionalLong.empty() : OptionalLong.of(StoredWatch.targetIn(row.get()));
    }

    Row row(long id) {
        return new Row(id, plain.get(id), extended.get(id), marks.get(id));
    }

    boolean isInForce(StoredWatch watch) {
        return isHeldSince(EARLIEST, watch)
                || marks.get(watch.id())
                        .filter(mark -> isHeldSince(mark, watch))
                        .isPresent();
    }

    /** Returns what fails a commit if the row has changed. */
    List<Change> expecting(Row row) {
        return List.of(
                plain.raw().expect(row.id(), row.plain().map(StoredWatch.PLAIN::write)),
                extended.raw().expect(row.id(), row.extended().map(StoredWatch.EXTENDED::write)),
                marks.raw().expect(row.id(), row.mark().map(MARK::write)));
    }

    /** The mark comes first, so that no reader sees the watch without it. */
    List<Change> putting(long id, StoredWatch watch) {
        List<Change> changes = new ArrayList<>();
        if (!isInForce(watch)) {
            changes.add(marks.set(id, Optional.of(grants.mark())));
        }
        changes.add((watch.isPlain() ? plain : extended).set(id, Optional.of(watch)));
        changes.addAll(removing(id, List.of(watch.isPlain() ? extended : plain)));
        return changes;
    }

    List<Change> removing(long id) {
        return removing(id, List.of(plain, extended, marks));
    }

    private static List<Change> removing(long id, List<StoredTable<?>> tables) {
        return tables.stream()
                .filter(table -> table.raw().get(id).isPresent())
                .map(table -> table.raw().remove(id))
                .toList();
    }

    private LongStream onlyExtended() {
        return extended.raw().keys().filter(id -> plain.raw().get(id).isEmpty());
    }

    private HeldWatch held(Row row, StoredWatch watch) {
        return new HeldWatch(
                watch.access(),
                () -> DlResults.describe(watch.activation()),
                () -> Stream.concat(expecting(row).stream(), removing(row.id()).stream())
                        .toList());
    }

    private boolean isHeldSince(long mark, StoredWatch watch) {
        return grants.heldSince(mark, watch.activator(), watch.target())
                && (watch.activation().monitor().isEmpty() || grants.heldSince(mark, watch.monitor(), watch.target()));
    }
}
