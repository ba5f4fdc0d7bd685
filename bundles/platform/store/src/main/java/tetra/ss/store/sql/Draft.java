package tetra.ss.store.sql;

import java.util.HashMap;
import java.util.Map;

/** The tables that a prepared commit changes, as they will be. Installing them takes no longer for more rows. */
public final class Draft {
    private final Mirror mirror;
    private final Map<String, TableDraft> tables = new HashMap<>();
    private int parts;

    public Draft(Mirror mirror) {
        this.mirror = mirror;
    }

    public void add(Part part) {
        tables.computeIfAbsent(part.table(), name -> new TableDraft(mirror.table(name)))
                .add(part);
        parts++;
    }

    public void complete() {
        tables.values().forEach(TableDraft::complete);
    }

    /** Returns how many of its commit's parts it covers, which are the first. */
    public int parts() {
        return parts;
    }

    /** Tells whether another commit sets or expects one of the rows. */
    public boolean clashesWith(Commit commit) {
        return commit.writes().stream()
                .anyMatch(write -> (write instanceof Write.Row row && holds(row.table(), row.key()))
                        || (write instanceof Write.Expect expected && holds(expected.table(), expected.key())));
    }

    /** Returns the keys that changed, by table. */
    public Map<String, long[]> install() {
        Map<String, long[]> changed = new HashMap<>();
        tables.forEach((name, table) -> changed.put(name, table.install()));
        return changed;
    }

    /** Stops following the tables. */
    public void discard() {
        tables.values().forEach(TableDraft::discard);
    }

    private boolean holds(MemoryTable table, long key) {
        TableDraft draft = tables.get(table.name());
        return draft != null && draft.holds(key);
    }
}
