package tetra.ss.store.sql;

/** Where a row is. */
public record RowId(String table, long key) implements Comparable<RowId> {
    @Override
    public int compareTo(RowId other) {
        int byTable = table.compareTo(other.table);
        return byTable != 0 ? byTable : Long.compare(key, other.key);
    }
}
