package tetra.ss.handover;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.audit.AuditChain;
import tetra.ss.api.audit.AuditHead;
import tetra.ss.api.audit.AuditRecord;
import tetra.ss.api.audit.AuditTrail;
import tetra.ss.api.audit.KeyChange;
import tetra.ss.api.handover.CoreState;
import tetra.ss.api.handover.Handover;
import tetra.ss.api.store.Change;
import tetra.ss.api.store.Journal;
import tetra.ss.api.store.Store;
import tetra.ss.api.store.Table;

/** The audit records that no core has written. While none runs, it appends them to this node's chain. Not thread-safe. */
final class OwedRecords {
    private static final int MAX_PER_COMMIT = 5_000;
    private static final int COMMIT_SECONDS = 10;

    /** Core's mark that sessions are open. A core that finds it at its start records a crash. */
    private static final String MARK_TABLE = "core.audit";

    private static final long MARK_KEY = 0;

    private final List<CoreState.Note> notes = new ArrayList<>();
    private boolean removeMark;
    private String whyNotWritten = "";

    void addAll(List<CoreState.Note> more) {
        notes.addAll(more);
    }

    /** Notes that the records so far end every session. */
    void allSessionsEnded() {
        removeMark = true;
    }

    List<CoreState.Note> notes() {
        return List.copyOf(notes);
    }

    boolean isEmpty() {
        return notes.isEmpty();
    }

    boolean isDue() {
        return removeMark || !notes.isEmpty();
    }

    String whyNotWritten() {
        return whyNotWritten;
    }

    /** Gives the records to a running core, or else writes them. What fails is kept for the next try. */
    void deliver(@Nullable Store store, Handover.@Nullable Target core, CoreState.Terms terms) {
        removeMark &= core == null;
        if (store == null) {
            whyNotWritten = "there is no store";
            return;
        }
        try {
            Journal journal = store.journal(Store.nameFor(AuditTrail.JOURNAL, store.node()));
            Map<AuditHead, Boolean> found = new HashMap<>();
            notes.removeIf(note -> note.writtenUpTo()
                    .filter(head -> found.computeIfAbsent(head, unused -> holds(journal, head)))
                    .isPresent());
            if (core == null) {
                write(store, journal, terms);
            } else {
                notes.forEach(core.notes());
                notes.clear();
            }
        } catch (IOException | RuntimeException e) {
            whyNotWritten = String.valueOf((e instanceof CompletionException ? e.getCause() : e));
        }
    }

    private void write(Store store, Journal journal, CoreState.Terms terms) throws IOException {
        while (!notes.isEmpty()) {
            AuditChain chain = new AuditChain(Files.readString(Path.of(terms.auditKeyFile()), ISO_8859_1));
            AuditHead head = endOf(journal, chain, terms.auditHead());
            List<CoreState.Note> batch = notes.subList(0, Math.min(notes.size(), MAX_PER_COMMIT));
            List<Change> changes = new ArrayList<>();
            for (CoreState.Note note : batch) {
                AuditRecord record = chain.next(head, note.time(), note.event());
                changes.add(journal.append(record.number(), record.line()));
                head = AuditHead.of(record);
            }
            // A commit that fails may have been made all the same.
            Optional<AuditHead> reached = Optional.of(head);
            batch.replaceAll(note -> new CoreState.Note(note.time(), note.event(), reached));
            commit(store, changes);
            batch.clear();
        }
        if (removeMark) {
            Table marks = store.table(Store.nameFor(MARK_TABLE, store.node()));
            if (marks.get(MARK_KEY).isPresent()) {
                commit(store, List.of(marks.remove(MARK_KEY)));
            }
            removeMark = false;
        }
    }

    /** Only core can go on with a chain that has lost records, and a seal with another key would break it. */
    private static AuditHead endOf(Journal journal, AuditChain chain, AuditHead known) {
        if (!holds(journal, known)) {
            throw new IllegalStateException("the store lacks the last record that core wrote");
        }
        AuditRecord last = AuditRecord.parse(journal.last().orElseThrow());
        AuditHead before = last.number() == 1
                ? AuditHead.EMPTY
                : AuditHead.of(AuditRecord.parse(
                        journal.read(last.number() - 1, 1).firstEntry().getValue()));
        boolean fits = KeyChange.nextKey(last.event())
                .map(chain.fingerprint()::equals)
                .orElseGet(() -> chain.seals(before.seal(), last.line()));
        if (!fits) {
            throw new IllegalStateException("the audit key did not seal the last record");
        }
        return AuditHead.of(last);
    }

    private static boolean holds(Journal journal, AuditHead head) {
        String line = journal.read(head.number(), 1).get(head.number());
        return line != null && line.endsWith(head.seal());
    }

    private static void commit(Store store, List<Change> changes) {
        store.commit(changes)
                .toCompletableFuture()
                .copy()
                .orTimeout(COMMIT_SECONDS, TimeUnit.SECONDS)
                .join();
    }
}
