package tetra.ss.core.audit;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import java.util.function.Predicate;
import tetra.ss.api.audit.Acting;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.audit.AuditHead;
import tetra.ss.api.audit.AuditTrail;
import tetra.ss.api.audit.Rollback;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.api.store.Journal;
import tetra.ss.api.store.Snapshot;
import tetra.ss.api.store.Store;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.core.run.Admission;
import tetra.ss.core.run.CoreThread;
import tetra.ss.core.run.Faults;

/** Shows the trail to those with a grant, and records that it did. */
public final class AuditReader implements AuditTrail {
    private static final int PAGE = 1_000;

    private final CoreThread thread;
    private final Admission admission;
    private final Store store;
    private final AuditWriter writer;
    private final IdentityRange network;
    private final Predicate<Requester> mayRead;

    public AuditReader(
            CoreThread thread,
            Admission admission,
            Store store,
            AuditWriter writer,
            Mni network,
            Predicate<Requester> mayRead) {
        this.thread = thread;
        this.admission = admission;
        this.store = store;
        this.writer = writer;
        this.network = IdentityRange.allOf(network);
        this.mayRead = mayRead;
    }

    @Override
    public List<String> nodes() {
        Set<String> nodes = new LinkedHashSet<>(List.of(store.node()));
        try (Snapshot stored = store.snapshot()) {
            stored.journalNames()
                    .forEach(journal -> Store.nodeOf(JOURNAL, journal).ifPresent(nodes::add));
        }
        return List.copyOf(nodes);
    }

    @Override
    public AuditHead read(Requester reader, Consumer<String> lines) {
        return read(reader, store.node(), 1, Long.MAX_VALUE, lines);
    }

    @Override
    public AuditHead read(Requester reader, String node, long firstNumber, long most, Consumer<String> lines) {
        this.<Void>await(admitted -> admit(reader, admitted));
        Journal journal = journalOf(node);
        AuditHead head = ChainEnd.headOf(journal);
        long next = firstNumber;
        long left = most;
        while (next <= head.number() && left > 0) {
            SortedMap<Long, String> page =
                    journal.read(next, (int) Math.min(PAGE, left)).headMap(head.number() + 1);
            if (page.isEmpty()) {
                break;
            }
            page.values().forEach(lines);
            next = page.lastKey() + 1;
            left -= page.size();
        }
        return head;
    }

    @Override
    public AuditHead head() {
        return head(store.node());
    }

    @Override
    public AuditHead head(String node) {
        return ChainEnd.headOf(journalOf(node));
    }

    @Override
    public boolean acknowledgeRollback(Tsi by) {
        requireNonNull(by, "by");
        return this.<Boolean>await(result -> acknowledge(by, result));
    }

    private void acknowledge(Tsi by, CompletableFuture<Boolean> result) {
        RollbackWatch rollbacks = writer.rollbacks();
        int seen = rollbacks.noticed();
        Optional<String> alarm = rollbacks.alarm();
        if (alarm.isEmpty()) {
            result.complete(false);
            return;
        }
        AuditEvent event = new AuditEvent(
                AuditEvent.Kind.DONE, Rollback.PERMISSION, by, by, network, "acknowledged " + alarm.get());
        writer.commit(List.of(event), List.of(), false, failure -> {
            if (failure.isPresent()) {
                result.completeExceptionally(failure.get());
            } else if (rollbacks.acknowledge(seen)) {
                thread.await(writer.checkpoint().save(), (unused, fault) -> result.complete(true));
            } else {
                result.completeExceptionally(
                        new RefusedException(Refusal.BUSY, "the store has just gone back again; see ss:health"));
            }
        });
    }

    private <T> T await(Consumer<CompletableFuture<T>> onCoreThread) {
        try {
            Optional<Acting> acting = Acting.current();
            return admission
                    .<T>serve(result -> acting.ifPresentOrElse(
                            person -> person.run(() -> onCoreThread.accept(result)), () -> onCoreThread.accept(result)))
                    .toCompletableFuture()
                    .join();
        } catch (CompletionException e) {
            throw Faults.asRefusal(e);
        }
    }

    private Journal journalOf(String node) {
        return store.journal(Store.nameFor(JOURNAL, node));
    }

    private void admit(Requester reader, CompletableFuture<Void> admitted) {
        Tsi who = reader.identity();
        if (!mayRead.test(reader)) {
            writer.note(new AuditEvent(AuditEvent.Kind.REFUSED, READ, who, who, network, "no grant"));
            admitted.completeExceptionally(
                    new RefusedException(Refusal.NOT_AUTHORIZED, who + " has no grant " + READ + " over " + network));
            return;
        }
        AuditEvent event = new AuditEvent(AuditEvent.Kind.DONE, READ, who, who, network, "trail read");
        writer.commit(
                List.of(event),
                List.of(),
                false,
                failure -> failure.ifPresentOrElse(admitted::completeExceptionally, () -> admitted.complete(null)));
    }
}
