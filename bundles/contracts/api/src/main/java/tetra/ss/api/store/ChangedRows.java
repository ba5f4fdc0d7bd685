package tetra.ss.api.store;

import java.util.Collections;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.LongStream;

/** The keys of rows that were set or removed, by table. A row may have changed again since, so read it. Immutable. */
public final class ChangedRows {
    private final Map<String, long[]> keys = new TreeMap<>();

    public ChangedRows(Map<String, long[]> keysByTable) {
        keysByTable.forEach((table, changed) -> keys.put(table, changed.clone()));
    }

    /** Returns the tables in which something changed. */
    public Set<String> tables() {
        return Collections.unmodifiableSet(keys.keySet());
    }

    /** Returns the changed keys of a table, in no order. One may come twice. */
    public LongStream keys(String table) {
        long[] changed = keys.get(table);
        return changed == null ? LongStream.empty() : LongStream.of(changed);
    }

    /** Returns the part for the tables whose names begin so, under the rest of their names. */
    public ChangedRows under(String prefix) {
        ChangedRows part = new ChangedRows(Map.of());
        keys.forEach((table, changed) -> {
            if (table.startsWith(prefix)) {
                part.keys.put(table.substring(prefix.length()), changed);
            }
        });
        return part;
    }
}
