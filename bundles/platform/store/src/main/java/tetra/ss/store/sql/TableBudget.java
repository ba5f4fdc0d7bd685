package tetra.ss.store.sql;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.store.Change;
import tetra.ss.api.store.HeapBudget;

/**
 * The tables may fill two fifths of the heap, since calls and the indexes of grants and watches need as much again.
 * During a commit they may fill three quarters, together with the waiting changes
 * and a second copy of each table that changes, which a repack or a draft makes.
 */
final class TableBudget implements HeapBudget {
    /** A write, its array's header, and its places in the lists that carry it to the database. */
    private static final int BYTES_PER_CHANGE = 80;

    /** So that a store which is full of areas still takes a watch or a visitor's profile. */
    private static final int SMALL_SHARE = 32;

    /** What small tables may add to a full store, all together. */
    private static final int RESERVE_SHARE = 16;

    /** A table of this size may grow whatever the others hold. */
    private static final int TINY_SHARE = 1_024;

    private static final int MEBIBYTE = 1 << 20;

    private final Mirror mirror;
    private final long heap;
    private final Map<MemoryTable, Growth> changed = new HashMap<>();
    private long waiting;

    private static final class Growth {
        private final Set<Long> largeValues = new HashSet<>();
        private long bytes;
    }

    TableBudget(Mirror mirror, long heap) {
        this.mirror = mirror;
        this.heap = heap;
    }

    @Override
    public void add(Change change) {
        waiting += BYTES_PER_CHANGE;
        if (change instanceof Write.Row row) {
            add(row, changed.computeIfAbsent(row.table(), unused -> new Growth()));
        } else if (change instanceof Write.Expect expected && expected.value() != null) {
            // A large value is the table's own copy.
            waiting += LargeValues.isLarge(expected.value().length) ? 0 : expected.value().length;
        }
    }

    @Override
    public void addBytes(long bytes) {
        waiting += bytes;
    }

    @Override
    public void check() {
        boolean small = onlySmallTablesGrow();
        long needed = small && waiting < heap / SMALL_SHARE ? 0 : heapNeeded(small);
        if (needed > heap) {
            throw new RefusedException(
                    Refusal.BUSY,
                    "there is not enough memory: this needs a heap of at least " + (needed / MEBIBYTE + 1)
                            + " MiB, and there are " + heap / MEBIBYTE
                            + " MiB; change fewer rows at once, delete some, or raise -Xmx");
        }
    }

    private void add(Write.Row row, Growth growth) {
        PackedRows rows = row.table().rows();
        byte[] value = row.value();
        growth.bytes -= rows.bytesOf(row.key());
        if (value == null) {
            return;
        }
        growth.bytes += PackedRows.bytesFor(value.length);
        if (!LargeValues.isLarge(value.length)) {
            waiting += value.length;
            return;
        }
        long checksum = LargeValues.checksum(value);
        if (!rows.holdsLarge(checksum) && growth.largeValues.add(checksum)) {
            growth.bytes += value.length;
            // It waits beside the value that it replaces, which may stay until a repack.
            waiting += rows.bytesOf(row.key()) > 0 ? value.length : 0;
        }
    }

    /** A table counts as small only while it has less than is left of the reserve, so no table takes the last of it. */
    private boolean onlySmallTablesGrow() {
        long left = 2 * heap / 5 + heap / RESERVE_SHARE - mirror.liveBytes();
        for (Growth growth : changed.values()) {
            left -= Math.max(0, growth.bytes);
        }
        long small = Math.max(heap / TINY_SHARE, Math.min(heap / SMALL_SHARE, left));
        for (Map.Entry<MemoryTable, Growth> table : changed.entrySet()) {
            long growth = table.getValue().bytes;
            if (growth > 0 && table.getKey().rows().liveBytes() + growth >= small) {
                return false;
            }
        }
        return true;
    }

    private long heapNeeded(boolean onlySmallTablesGrow) {
        long tables = mirror.liveBytes();
        long growth = 0;
        long copies = 0;
        for (Map.Entry<MemoryTable, Growth> table : changed.entrySet()) {
            growth += Math.max(0, table.getValue().bytes);
            copies += Math.max(0, table.getKey().rows().liveBytes() + table.getValue().bytes);
        }
        long peak = tables + growth + copies + waiting;
        return Math.max(peak + peak / 3, onlySmallTablesGrow ? 0 : 5 * (tables + growth) / 2);
    }
}
