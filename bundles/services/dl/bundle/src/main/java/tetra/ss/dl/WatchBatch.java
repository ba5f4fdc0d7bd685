package tetra.ss.dl;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.store.Change;

/** Changes of watches that reach the disk together with their records, unless another change to them came first. */
final class WatchBatch {
    static final String WITHDRAWN = "watch: grant withdrawn";

    private final WatchTable table;
    private final List<AuditEvent> events = new ArrayList<>();
    private final List<Change> changes = new ArrayList<>();
    private final List<StoredWatch> touched = new ArrayList<>();
    private final Map<Long, WatchTable.Row> seen = new HashMap<>();

    WatchBatch(WatchTable table) {
        this.table = table;
    }

    /** Reads a row, and has the commit fail if it has changed by then. */
    WatchTable.Row relyOn(long id) {
        return seen.computeIfAbsent(id, unused -> {
            WatchTable.Row row = table.row(id);
            changes.addAll(table.expecting(row));
            return row;
        });
    }

    /** Sets a watch. One that it replaces, and that has lost its grant, is recorded as ended first. */
    void start(StoredWatch watch, String detail) {
        relyOn(watch.id())
                .watch()
                .filter(old -> !table.isInForce(old))
                .ifPresent(old -> events.add(old.access().event(AuditEvent.Kind.ENDED, WITHDRAWN)));
        add(watch, AuditEvent.Kind.STARTED, detail, table.putting(watch));
    }

    /** Sets what is left of a watch. */
    void narrow(StoredWatch rest, String detail) {
        add(rest, AuditEvent.Kind.ENDED, detail, table.putting(rest));
    }

    void end(StoredWatch watch, String detail) {
        add(watch, AuditEvent.Kind.ENDED, detail, table.removing(watch));
    }

    List<AuditEvent> events() {
        return events;
    }

    List<Change> changes() {
        return changes;
    }

    List<StoredWatch> touched() {
        return touched;
    }

    List<Long> ids() {
        return List.copyOf(seen.keySet());
    }

    /** Tells, after a failure, whether a row is no longer as it was read. */
    boolean wasOvertaken() {
        return seen.values().stream().anyMatch(row -> !row.equals(table.row(row.id())));
    }

    private void add(StoredWatch watch, AuditEvent.Kind kind, String detail, List<Change> rows) {
        relyOn(watch.id());
        events.add(watch.access().event(kind, detail));
        changes.addAll(rows);
        touched.add(watch);
    }
}
