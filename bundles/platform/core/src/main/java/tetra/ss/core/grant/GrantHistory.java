package tetra.ss.core.grant;

import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentSkipListMap;
import tetra.ss.api.grant.Grant;
import tetra.ss.api.store.Change;
import tetra.ss.api.store.Store;
import tetra.ss.api.store.Table;
import tetra.ss.core.audit.Checkpoint;
import tetra.ss.core.run.CoreThread;
import tetra.ss.core.run.Timers;
import tetra.ss.core.run.Worker;

/**
 * What this node knows of grants beyond the table: which numbers have been given, and which are gone. No number is used
 * twice, so a grant that comes back can only be from a store that went back in time. Thread-safe.
 */
final class GrantHistory {
    /** It sorts before the grants' table, and so is current first when all tables are read again. */
    private static final String IDENTITY_TABLE = "core.database";

    private static final long IDENTITY = 0;
    private static final int IDENTITY_BYTES = 16;
    private static final int RETRY_MILLIS = 1_000;

    private final CoreThread thread;
    private final Timers timers;
    private final Worker background;
    private final Store store;
    private final Table grants;
    private final Table identity;
    private final Checkpoint checkpoint;
    private final Map<Long, Grant> returned = new ConcurrentSkipListMap<>();

    GrantHistory(
            CoreThread thread, Timers timers, Worker background, Store store, Table grants, Checkpoint checkpoint) {
        this.thread = thread;
        this.timers = timers;
        this.background = background;
        this.store = store;
        this.grants = grants;
        this.checkpoint = checkpoint;
        identity = store.table(IDENTITY_TABLE);
        long last = GrantIds.lastIn(grants.get(GrantIds.LAST_ID));
        thread.post(() -> learnUpTo(last));
    }

    /** Comes before rows are read. Another store's grants must not be taken for this one's, whose numbers they share. */
    void refresh() {
        identity.get(IDENTITY)
                .ifPresent(value -> checkpoint.useStore(HexFormat.of().formatHex(value)));
        checkpoint.grantsNumberedUpTo(lastStored());
    }

    long lastNumber() {
        return checkpoint.lastGrant();
    }

    /** Takes a row that is absent. One past the table's last number was lost in a rollback, and not revoked. */
    void absent(long id) {
        returned.remove(id);
        if (id <= lastStored()) {
            removed(id);
        }
    }

    void removed(long id) {
        checkpoint.grantsRemoved(id, id);
    }

    /** Takes a row that is present, and tells whether it may count. */
    boolean admits(Grant grant) {
        if (checkpoint.wasRemoved(grant.id())) {
            returned.put(grant.id(), grant);
            return false;
        }
        returned.remove(grant.id());
        return true;
    }

    /** Tells whether the table has grants that were removed, or would give numbers that were given. */
    boolean isAheadOfTable() {
        return !returned.isEmpty() || lastNumber() > lastStored();
    }

    List<Grant> returned(int most) {
        return returned.values().stream().limit(most).toList();
    }

    CompletionStage<Void> save() {
        return checkpoint.save();
    }

    private long lastStored() {
        return GrantIds.lastIn(grants.get(GrantIds.LAST_ID));
    }

    /**
     * Learns what was removed while this node was not running. A commit comes first, since only after one is it certain
     * that a row is not absent just because another node's change was half-way into memory.
     */
    private void learnUpTo(long last) {
        CompletionStage<Void> learnt = store.commit(naming())
                .thenCompose(current -> background.supply(() -> {
                    refresh();
                    noteAbsent(Math.min(last, lastStored()));
                    return save();
                }))
                .thenCompose(saving -> saving);
        thread.await(learnt, (unused, fault) -> {
            if (fault != null) {
                timers.after(RETRY_MILLIS, () -> learnUpTo(last));
            }
        });
    }

    /** A store without an identity is new, or an older copy of the one that this node knows. */
    private List<Change> naming() {
        if (identity.get(IDENTITY).isPresent()) {
            return List.of();
        }
        byte[] fresh = new byte[1 + IDENTITY_BYTES];
        new SecureRandom().nextBytes(fresh);
        fresh[0] = GrantFormat.FORMAT;
        byte[] value = checkpoint.store().map(HexFormat.of()::parseHex).orElse(fresh);
        return List.of(identity.expect(IDENTITY, Optional.empty()), identity.put(IDENTITY, value));
    }

    private void noteAbsent(long last) {
        long next = 1;
        for (long id :
                grants.keys().filter(key -> key > 0 && key <= last).sorted().toArray()) {
            if (id > next) {
                checkpoint.grantsRemoved(next, id - 1);
            }
            next = id + 1;
        }
        if (next <= last) {
            checkpoint.grantsRemoved(next, last);
        }
    }
}
