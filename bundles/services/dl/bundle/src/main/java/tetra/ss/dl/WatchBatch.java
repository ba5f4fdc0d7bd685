package tetra.ss.dl;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.store.Change;
import tetra.ss.codec.identity.Tsi;

/** Changes of watches that reach the disk together with their records, unless another change to them came first. */
final class WatchBatch {
    static final String WITHDRAWN = "watch: grant withdrawn";

    private final WatchTable table;
    private final List<AuditEvent> events = new ArrayList<>();
    private final List<Change> changes = new ArrayList<>();
    private final Set<Tsi> targets = new LinkedHashSet<>();
    private final Map<Long, WatchTable.Row> seen = new HashMap<>();
    private int added;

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

    /**
     * Sets a watch. One that it replaces, and that has lost its grant, is recorded as ended first.
     *
     * @param remark ends the record
     */
    void start(StoredWatch watch, String remark) {
        long id = watch.id();
        Optional<StoredWatch> before = relyOn(id).watch();
        added += before.isEmpty() ? 1 : 0;
        before.filter(old -> !table.isInForce(old))
                .ifPresent(old -> events.add(old.event(AuditEvent.Kind.ENDED, WITHDRAWN)));
        add(watch, AuditEvent.Kind.STARTED, watch.summary() + remark, table.putting(id, watch));
    }

    /** Sets what is left of a watch. */
    void narrow(StoredWatch rest, String detail) {
        add(rest, AuditEvent.Kind.ENDED, detail, table.putting(relyOn(rest.id()).id(), rest));
    }

    void end(StoredWatch watch, String detail) {
        add(
                watch,
                AuditEvent.Kind.ENDED,
                detail,
                table.removing(relyOn(watch.id()).id()));
    }

    /** Returns how many rows it adds. */
    int added() {
        return added;
    }

    List<AuditEvent> events() {
        return events;
    }

    List<Change> changes() {
        return changes;
    }

    Set<Tsi> targets() {
        return targets;
    }

    List<Long> ids() {
        return List.copyOf(seen.keySet());
    }

    /** Tells, after a failure, whether a row is no longer as it was read. */
    boolean wasOvertaken() {
        return seen.values().stream().anyMatch(row -> !row.equals(table.row(row.id())));
    }

    private void add(StoredWatch watch, AuditEvent.Kind kind, String detail, List<Change> rows) {
        events.add(watch.event(kind, detail));
        changes.addAll(rows);
        targets.add(watch.target());
    }
}
