package tetra.ss.provisioning.backup;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.provisioning.Restorable;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.store.Change;
import tetra.ss.api.store.HeapBudget;
import tetra.ss.api.store.Snapshot;
import tetra.ss.api.store.Store;
import tetra.ss.api.store.Table;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;

/** What must change for the tables to be as a back-up has them, with the audit records that their owners ask for. */
final class TableChanges {
    private static final int MAX_ROWS = 10_000_000;
    private static final int MAX_MEBIBYTES = 1_024;

    /** The event, its line of the trail, and the write of that line. */
    private static final int BYTES_PER_AUDIT_RECORD = 700;

    private final Store store;
    private final HeapBudget budget;
    private final boolean keepRows;
    private final Tsi by;
    private final Mni home;
    private final List<Change> changes = new ArrayList<>();
    private final List<AuditEvent> events = new ArrayList<>();
    private final Map<String, LongStream.Builder> parties = new HashMap<>();
    private final List<String> summary = new ArrayList<>();
    private int rows;
    private long bytes;

    /** @param keepRows false to count the changes and keep only their summary */
    TableChanges(Store store, Tsi by, Mni home, HeapBudget budget, boolean keepRows) {
        this.budget = budget;
        this.keepRows = keepRows;
        this.store = store;
        this.by = by;
        this.home = home;
    }

    static String fullName(Restorable owner, String table) {
        return owner.service() + "." + table;
    }

    /** Goes through the stored rows and those of the back-up side by side. */
    void compare(Restorable owner, String table, Snapshot now, BackupFile file) throws IOException {
        String name = fullName(owner, table);
        try (BackupFile.Cursor wanted = file.rows(name)) {
            Comparison comparison = new Comparison(owner, table, wanted);
            wanted.advance();
            now.rows(name, comparison::meet);
            comparison.finish();
        }
    }

    List<Change> changes() {
        return changes;
    }

    List<AuditEvent> events() {
        return events;
    }

    /** Returns a line for each table that changes. */
    List<String> summary() {
        return summary;
    }

    /** Passes on, once, each service and the users and groups whose rows in it change. */
    void forEachService(BiConsumer<String, LongStream> changed) {
        parties.forEach((service, packed) -> changed.accept(service, packed.build()));
    }

    private void add(Change change) {
        budget.add(change);
        if (keepRows) {
            // The store or the file may have changed since the first pass.
            budget.check();
            changes.add(change);
        }
    }

    private void record(AuditEvent event) {
        budget.addBytes(BYTES_PER_AUDIT_RECORD);
        if (keepRows) {
            events.add(event);
        }
    }

    private final class Comparison {
        private final Restorable owner;
        private final String table;
        private final Table stored;
        private final BackupFile.Cursor wanted;
        private int kept;
        private int set;
        private int removed;

        Comparison(Restorable owner, String table, BackupFile.Cursor wanted) {
            this.owner = owner;
            this.table = table;
            this.wanted = wanted;
            stored = store.table(fullName(owner, table));
        }

        void meet(long key, byte[] current) {
            while (wanted.hasRow() && wanted.key() < key) {
                set(null);
            }
            if (!wanted.hasRow() || wanted.key() > key) {
                remove(key, current);
            } else if (Arrays.equals(wanted.value(), current)) {
                kept++;
                wanted.advance();
            } else {
                set(current);
            }
        }

        void finish() {
            while (wanted.hasRow()) {
                set(null);
            }
            String name = fullName(owner, table);
            if (set > 0 && kept + set > owner.mostRows(table)) {
                throw new RefusedException(
                        Refusal.NOT_LICENSED,
                        name + " would have " + (kept + set) + " rows, and the limit is " + owner.mostRows(table));
            }
            if (set + removed > 0) {
                summary.add(name + ": " + set + " set, " + removed + " removed");
            }
        }

        private void set(byte @Nullable [] current) {
            long key = wanted.key();
            byte[] value = wanted.value();
            if (admit(key, value, current)) {
                add(stored.put(key, value));
                owner.recordOfSetting(by, table, key, value).ifPresent(TableChanges.this::record);
                set++;
            }
            wanted.advance();
        }

        private void remove(long key, byte[] current) {
            if (admit(key, current, current)) {
                add(stored.remove(key));
                owner.recordOfRemoving(by, table, key, current).ifPresent(TableChanges.this::record);
                removed++;
            } else {
                kept++;
            }
        }

        /** Tells whether the row is this network's to change: a visitor's rows follow their home network. */
        private boolean admit(long key, byte[] value, byte @Nullable [] current) {
            Optional<Tsi> party = partyOf(key, value);
            if (party.filter(someone -> !someone.mni().equals(home)).isPresent()) {
                return false;
            }
            bytes += value.length;
            if (++rows > MAX_ROWS || bytes > (long) MAX_MEBIBYTES << 20) {
                throw new IllegalArgumentException(
                        "one restore changes at most " + MAX_ROWS + " rows and " + MAX_MEBIBYTES + " MiB");
            }
            party.filter(unused -> keepRows)
                    .ifPresent(someone -> parties.computeIfAbsent(owner.service(), unused -> LongStream.builder())
                            .add(someone.packed()));
            // A definition may span rows, so one that is made meanwhile must not be half overwritten.
            if (current != null && !owner.rowsStandAlone()) {
                add(stored.expect(key, Optional.of(current)));
            }
            return true;
        }

        private Optional<Tsi> partyOf(long key, byte[] value) {
            try {
                return owner.partyOf(table, key, value);
            } catch (RuntimeException e) {
                // The owner's message might name someone who is watched.
                throw new IllegalArgumentException(
                        "the running version of " + owner.service() + " cannot read a row of " + fullName(owner, table)
                                + "; if a newer version wrote it, upgrade first",
                        e);
            }
        }
    }
}
