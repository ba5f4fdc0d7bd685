package tetra.ss.core.audit;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.audit.AuditChain;
import tetra.ss.api.audit.AuditHead;
import tetra.ss.api.audit.AuditRecord;
import tetra.ss.api.audit.KeyChange;
import tetra.ss.api.handover.CoreState;
import tetra.ss.api.store.Change;
import tetra.ss.api.store.Journal;
import tetra.ss.api.store.Store;
import tetra.ss.codec.identity.Mni;
import tetra.ss.core.audit.AuditQueue.Entry;

/** The entries of one commit. */
final class AuditBatch {
    /** More records and changes than this, as an import brings, would delay calls if core's thread sealed them. */
    private static final int MAX_SEALED_ON_CORE_THREAD = 32;

    final ChainEnd from;
    /** The key after this commit. If it is another, the last record says so. */
    final AuditChain nextKey;

    private final Mni network;
    private final Instant time;

    List<Entry> entries = List.of();

    /** How many were left waiting when these were taken. */
    int passedOver;

    /** How many have been told their outcome. */
    int told;

    /** Where they leave the chain, once they are sealed. */
    volatile @Nullable AuditHead reached;

    AuditBatch(ChainEnd from, AuditChain nextKey, Mni network, Instant time) {
        this.nextKey = nextKey;
        this.network = network;
        this.time = time;
        this.from = from;
    }

    Stream<CoreState.Note> notes() {
        return entries.stream().flatMap(entry -> entry.notes(Optional.ofNullable(reached)));
    }

    boolean isLarge() {
        long size = entries.stream()
                .mapToLong(entry -> entry.records() + entry.changes().size())
                .sum();
        return size > MAX_SEALED_ON_CORE_THREAD || entries.stream().anyMatch(Entry::announced);
    }

    /** Runs on any thread. */
    CompletionStage<Void> sealAndCommit(Store store, Journal journal) {
        AuditHead head = from.head();
        List<Change> changes = new ArrayList<>();
        for (Entry entry : entries) {
            changes.addAll(entry.changes());
            head = from.chain()
                    .extend(
                            head,
                            entry.time(),
                            entry.events().get(),
                            (line, number) -> changes.add(journal.append(number, line)));
        }
        if (!nextKey.equals(from.chain())) {
            AuditRecord change = from.chain().next(head, time, KeyChange.event(network, from.chain(), nextKey));
            changes.add(journal.append(change.number(), change.line()));
            changes.add(StoredChain.keyChanged(store));
            head = AuditHead.of(change);
        }
        reached = head;
        return entries.stream().anyMatch(Entry::announced) ? store.commitAndAnnounce(changes) : store.commit(changes);
    }
}
