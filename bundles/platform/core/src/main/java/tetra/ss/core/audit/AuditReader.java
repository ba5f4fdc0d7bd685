package tetra.ss.core.audit;

import java.util.List;
import java.util.SortedMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import java.util.function.Predicate;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.audit.AuditHead;
import tetra.ss.api.audit.AuditRecord;
import tetra.ss.api.audit.AuditTrail;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.api.store.Journal;
import tetra.ss.api.store.Store;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.core.run.Engine;
import tetra.ss.core.run.Faults;

/** Shows the trail to those with a grant, and records that it did. */
public final class AuditReader implements AuditTrail {
    private static final int PAGE = 1_000;

    private final Engine engine;
    private final Journal journal;
    private final AuditWriter writer;
    private final IdentityRange network;
    private final Predicate<Requester> mayRead;

    public AuditReader(Engine engine, Store store, AuditWriter writer, Mni network, Predicate<Requester> mayRead) {
        this.engine = engine;
        this.journal = store.journal(AuditWriter.JOURNAL);
        this.writer = writer;
        this.network = IdentityRange.allOf(network);
        this.mayRead = mayRead;
    }

    @Override
    public AuditHead read(Requester reader, Consumer<String> lines) {
        try {
            engine.<Void>serve(admitted -> admit(reader, admitted))
                    .toCompletableFuture()
                    .join();
        } catch (CompletionException e) {
            throw Faults.asRefusal(e);
        }
        AuditHead head = head();
        long next = 1;
        while (next <= head.number()) {
            SortedMap<Long, String> page = journal.read(next, PAGE).headMap(head.number() + 1);
            if (page.isEmpty()) {
                break;
            }
            page.values().forEach(lines);
            next = page.lastKey() + 1;
        }
        return head;
    }

    @Override
    public AuditHead head() {
        return journal.last().map(AuditRecord::parse).map(AuditHead::of).orElse(AuditHead.EMPTY);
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
        writer.commit(List.of(event), List.of(), written -> {
            if (written) {
                admitted.complete(null);
            } else {
                admitted.completeExceptionally(
                        new RefusedException(Refusal.FAILED, "the audit trail cannot be written"));
            }
        });
    }
}
