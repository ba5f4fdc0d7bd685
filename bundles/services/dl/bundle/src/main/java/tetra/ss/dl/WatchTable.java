package tetra.ss.dl;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import tetra.ss.api.grant.GrantContinuity;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.store.Change;
import tetra.ss.api.store.Table;
import tetra.ss.codec.identity.Tsi;

/**
 * The stored watches. A watch is in force only while its grant has held without a break since it was set. A row that is
 * not in force has no effect, and waits for the {@link WatchSweep}.
 */
final class WatchTable {
    static final String NAME = "watches";

    private static final byte MARK_FORMAT = 1;

    /** A row as it was read, so that a commit can insist that it still is. */
    record Row(long id, Optional<StoredWatch> watch, long mark) {}

    private final GrantContinuity grants;
    private final Table watches;
    /** When a watch was set. Only one that was set after a break that core still remembers needs that. */
    private final Table marks;

    WatchTable(ServiceContext context) {
        grants = context.grantContinuity();
        watches = context.table(NAME);
        marks = context.table("watch-marks");
    }

    LongStream ids() {
        return watches.keys();
    }

    long version() {
        return watches.version();
    }

    Optional<StoredWatch> get(long id) {
        return watches.get(id).map(value -> StoredWatch.read(id, value));
    }

    Row row(long id) {
        return new Row(id, get(id), markOf(id));
    }

    /** Returns a monitor's watch on a party, if it is in force. */
    Optional<StoredWatch> find(Tsi monitor, Tsi target) {
        return get(StoredWatch.idOf(monitor, target)).filter(this::isInForce);
    }

    boolean isInForce(StoredWatch watch) {
        return grants.heldSince(markOf(watch.id()), watch.monitor(), watch.target());
    }

    /** Returns what fails a commit if the row has changed. */
    List<Change> expecting(Row row) {
        return List.of(
                watches.expect(row.id(), row.watch().map(StoredWatch::write)),
                marks.expect(row.id(), row.mark() == GrantContinuity.EARLIEST ? Optional.empty() : write(row.mark())));
    }

    /** The mark comes first, so that no reader sees the watch without it. */
    List<Change> putting(StoredWatch watch) {
        Change put = watches.put(watch.id(), watch.write());
        return isInForce(watch)
                ? List.of(put)
                : List.of(marks.put(watch.id(), write(grants.mark()).orElseThrow()), put);
    }

    List<Change> removing(StoredWatch watch) {
        Change remove = watches.remove(watch.id());
        return markOf(watch.id()) == GrantContinuity.EARLIEST
                ? List.of(remove)
                : List.of(remove, marks.remove(watch.id()));
    }

    private long markOf(long id) {
        return marks.get(id).map(value -> ByteBuffer.wrap(value).getLong(1)).orElse(GrantContinuity.EARLIEST);
    }

    private static Optional<byte[]> write(long mark) {
        return Optional.of(ByteBuffer.allocate(1 + Long.BYTES)
                .put(MARK_FORMAT)
                .putLong(mark)
                .array());
    }
}
