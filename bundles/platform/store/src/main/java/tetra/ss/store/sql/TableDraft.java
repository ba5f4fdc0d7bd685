package tetra.ss.store.sql;

import java.util.Arrays;
import java.util.stream.LongStream;

/** What one table will be after a prepared commit. It is built beside the table, which goes on changing. */
final class TableDraft {
    private final MemoryTable table;
    private final MemoryTable next;
    private final LongStream.Builder added = LongStream.builder();
    private final LongStream.Builder changedMeanwhile = LongStream.builder();
    private long[] keys = {};

    TableDraft(MemoryTable table) {
        this.table = table;
        next = table.successor();
    }

    /** Takes the commit's rows, by ascending key. */
    void add(Part part) {
        for (int at = 0; at < part.ids().length; at++) {
            added.add(part.ids()[at]);
            next.load(part.ids()[at], part.bodies()[at]);
        }
    }

    /** Copies the rows that the commit leaves alone. */
    void complete() {
        keys = added.build().toArray();
        table.watch(changedMeanwhile);
        table.keys().forEach(this::carryOver);
    }

    boolean holds(long key) {
        return Arrays.binarySearch(keys, key) >= 0;
    }

    /** Takes the table's place, on the thread that changes tables, and returns the commit's keys. */
    long[] install() {
        discard();
        changedMeanwhile.build().forEach(this::carryOver);
        table.takeRowsOf(next);
        return keys;
    }

    void discard() {
        table.unwatch(changedMeanwhile);
    }

    private void carryOver(long key) {
        if (!holds(key)) {
            next.load(key, table.get(key).orElse(null));
        }
    }
}
