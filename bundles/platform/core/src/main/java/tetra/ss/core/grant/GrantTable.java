package tetra.ss.core.grant;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tetra.ss.api.grant.Grant;
import tetra.ss.api.host.SwitchClock;
import tetra.ss.api.service.Descriptor;
import tetra.ss.api.store.Change;
import tetra.ss.api.store.Store;
import tetra.ss.api.store.Table;
import tetra.ss.core.audit.AuditWriter;
import tetra.ss.core.run.CoreThread;
import tetra.ss.core.run.Faults;
import tetra.ss.core.run.Timers;
import tetra.ss.core.run.Worker;

/** Commits changes of grants, on core's thread, and keeps the index in step with the store's table. */
final class GrantTable implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(GrantTable.class);
    private static final String NAME = "core.grants";
    private static final int RETRY_MILLIS = 1_000;

    private final CoreThread thread;
    private final Timers timers;
    private final SwitchClock clock;
    private final Store store;
    private final AuditWriter audit;
    private final Table table;
    private final GrantIndex index;
    private final GrantIds ids;
    private final GrantReferences references;
    private final GrantGaps gaps;
    private final GrantExpiry expiry;
    private final Runnable withdrawn;
    private final Store.Following following;
    private final GrantHistory history;
    private final GrantHealth health;
    private final AtomicBoolean anyGone = new AtomicBoolean();
    private volatile @Nullable Grant lastRead;
    private boolean repairing;

    GrantTable(
            CoreThread thread,
            Timers timers,
            SwitchClock clock,
            Worker background,
            Store store,
            AuditWriter audit,
            GrantIndex index,
            GrantHealth health,
            Supplier<Optional<Descriptor>> dl,
            Runnable withdrawn) {
        this.thread = thread;
        this.timers = timers;
        this.clock = clock;
        this.store = store;
        this.audit = audit;
        this.index = index;
        this.health = health;
        this.withdrawn = withdrawn;
        table = store.table(NAME);
        references = new GrantReferences(store);
        history = new GrantHistory(thread, timers, background, store, table, audit.checkpoint());
        ids = new GrantIds(table, history::lastNumber);
        gaps = new GrantGaps(thread, clock, background, store, index, ids::last, dl);
        expiry = new GrantExpiry(thread, timers, clock, index, () -> {
            health.report();
            withdrawn.run();
        });
        // On the store's thread, so that a grant is in force before a service is told of a row that rests on it.
        following = store.follow(changed -> {
            if (changed.tables().contains(NAME)) {
                readAndTell(changed.keys(NAME));
            }
        });
        readAndTell(table.keys());
    }

    GrantReferences references() {
        return references;
    }

    GrantGaps gaps() {
        return gaps;
    }

    /** Completes on core's thread with the grants that were given, as a view. */
    CompletableFuture<List<Grant>> commit(GrantChange change) {
        CompletableFuture<List<Grant>> result = new CompletableFuture<>();
        AtomicLong first = new AtomicLong();
        Runnable number = () -> ids.take(
                change.give().size(),
                (firstId, claim, outcome) -> {
                    first.set(firstId);
                    write(change, firstId, claim, outcome);
                },
                outcome(change, first, result));
        if (store.node().equals(Store.SINGLE_NODE)) {
            number.run();
        } else {
            // The gaps must allow for every revocation that another node has acknowledged.
            thread.await(store.commit(List.of()), (unused, fault) -> number.run());
        }
        return result;
    }

    /** Likewise for a change that gives none, ahead of those that wait for their numbers. */
    CompletableFuture<List<Grant>> commitAtOnce(GrantChange change) {
        CompletableFuture<List<Grant>> result = new CompletableFuture<>();
        write(change, 0, List.of(), outcome(change, new AtomicLong(), result));
        return result;
    }

    @Override
    public void close() {
        following.close();
    }

    private void write(GrantChange change, long firstId, List<Change> claim, AuditWriter.Outcome outcome) {
        audit.commit(
                change.events(firstId, references),
                change.rows(table, references, gaps, firstId, claim),
                change.isAnnounced(),
                outcome);
    }

    private AuditWriter.Outcome outcome(GrantChange change, AtomicLong firstId, CompletableFuture<List<Grant>> result) {
        Consumer<Throwable> cutShort = fault -> {
            result.completeExceptionally(Faults.ofCore(fault));
            readIfStored(change, firstId.get());
        };
        return failure -> {
            thread.onFailure(cutShort);
            if (failure.isPresent()) {
                readIfStored(change, firstId.get());
                result.completeExceptionally(failure.get());
                return;
            }
            if (!change.isAnnounced()) {
                change.revoke().forEach(grant -> history.removed(grant.id()));
                // From the table, because another node may have revoked one of them already.
                read(change.ids(firstId.get()));
                tell();
            }
            gaps.committed();
            thread.await(history.save(), (unused, fault) -> result.complete(change.given(firstId.get())));
        };
    }

    /** A grant that is stored though its commit failed must be listed and revocable, not come alive at a restart. */
    private void readIfStored(GrantChange change, long firstId) {
        if (!change.isAnnounced()) {
            read(change.given(firstId).stream()
                    .mapToLong(Grant::id)
                    .filter(id -> table.get(id).isPresent()));
            tell();
        }
    }

    private void readAndTell(LongStream keys) {
        try {
            read(keys);
        } finally {
            thread.post(() -> {
                tell();
                history.save();
            });
        }
    }

    private void read(LongStream keys) {
        history.refresh();
        long[] changed = keys.filter(key -> key != GrantIds.LAST_ID).toArray();
        long[] known =
                LongStream.of(changed).filter(id -> index.get(id) != null).toArray();
        // New grants first, so that one that replaces another leaves no moment without either.
        LongStream.concat(LongStream.of(changed).filter(id -> index.get(id) == null), LongStream.of(known))
                .forEach(id -> {
                    if (index.update(id, () -> readable(id).filter(history::admits), clock.now())) {
                        anyGone.set(true);
                    }
                });
    }

    private void tell() {
        expiry.awaitNextEnd();
        health.report();
        if (anyGone.getAndSet(false)) {
            thread.soon(withdrawn);
        }
        repair();
    }

    /** After a rollback, puts into the store what this node knows, for the nodes that do not. */
    @SuppressWarnings("FutureReturnValueIgnored") // the callback handles a failure
    private void repair() {
        if (repairing || !history.isAheadOfTable()) {
            return;
        }
        repairing = true;
        audit.suspectRollback();
        List<Grant> returned = history.returned(Revocations.MAX_PER_COMMIT);
        Runnable again = () -> {
            repairing = false;
            repair();
        };
        commit(GrantChange.revoking(
                        audit.nobody(), event -> event, ", again, since the store went back in time", returned))
                .whenComplete((unused, fault) -> {
                    if (fault == null) {
                        again.run();
                    } else {
                        timers.after(RETRY_MILLIS, again);
                    }
                });
    }

    /** A grant that a later release wrote allows nothing here, and must not hide the revocations around it. */
    private Optional<Grant> readable(long id) {
        Optional<byte[]> row = table.get(id);
        if (row.isEmpty()) {
            history.absent(id);
            references.absent(id);
            health.gone(id);
            return Optional.empty();
        }
        try {
            Grant grant = GrantFormat.read(id, row.get(), lastRead);
            lastRead = grant;
            references.present(id);
            health.readable(id);
            return Optional.of(grant);
        } catch (RuntimeException e) {
            health.unreadable(id);
            LOG.error("Grant {} cannot be read, and allows nothing on this node: {}", id, e.getMessage());
            return Optional.empty();
        }
    }
}
