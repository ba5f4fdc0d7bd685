package tetra.ss.dl;

import static tetra.ss.api.grant.GrantContinuity.EARLIEST;

import java.io.DataOutput;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.LongStream;
import tetra.ss.api.grant.GrantContinuity;
import tetra.ss.api.store.Change;
import tetra.ss.kit.Kit;
import tetra.ss.kit.state.Format;
import tetra.ss.kit.state.StoredTable;

/**
 * The stored watches. A watch is in force only while its grants have held without a break since it was set. A row that
 * is not in force has no effect, and waits for the {@link WatchSweep}.
 */
final class WatchTable {
    static final String NAME = "watches";

    private static final Format<Long> MARK = Format.of(1, ByteBuffer::getLong, DataOutput::writeLong);

    /** A row as it was read, so that a commit can insist that it still is. */
    record Row(long id, Optional<StoredWatch> watch, Optional<Long> mark) {}

    private final GrantContinuity grants;
    private final StoredTable<StoredWatch> watches;
    /** When a watch was set. Only one that was set after a break that core still remembers needs that. */
    private final StoredTable<Long> marks;

    WatchTable(Kit kit) {
        grants = kit.context().grantContinuity();
        watches = kit.table(NAME, StoredWatch.FORMAT).restored(id -> Optional.empty());
        marks = kit.table("watch-marks", MARK);
    }

    LongStream ids() {
        return watches.raw().keys();
    }

    long version() {
        return watches.raw().version();
    }

    Optional<StoredWatch> get(long id) {
        return watches.get(id);
    }

    /** Returns a watch's packed target without reading the rest. */
    OptionalLong targetOf(long id) {
        Optional<byte[]> row = watches.raw().get(id);
        return row.isEmpty() ? OptionalLong.empty() : OptionalLong.of(StoredWatch.targetIn(row.get()));
    }

    Row row(long id) {
        return new Row(id, get(id), marks.get(id));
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
                watches.raw().expect(row.id(), row.watch().map(StoredWatch.FORMAT::write)),
                marks.raw().expect(row.id(), row.mark().map(MARK::write)));
    }

    /** The mark comes first, so that no reader sees the watch without it. */
    List<Change> putting(long id, StoredWatch watch) {
        Change put = watches.set(id, Optional.of(watch));
        return isInForce(watch) ? List.of(put) : List.of(marks.set(id, Optional.of(grants.mark())), put);
    }

    List<Change> removing(long id) {
        Change remove = watches.set(id, Optional.empty());
        return marks.get(id).isEmpty() ? List.of(remove) : List.of(remove, marks.set(id, Optional.empty()));
    }

    private boolean isHeldSince(long mark, StoredWatch watch) {
        return grants.heldSince(mark, watch.activator(), watch.target())
                && (watch.activation().monitor().isEmpty() || grants.heldSince(mark, watch.monitor(), watch.target()));
    }
}
