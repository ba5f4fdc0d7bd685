package tetra.ss.core.audit;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.audit.AuditHead;
import tetra.ss.api.audit.AuditTrail;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.store.Change;
import tetra.ss.api.store.Journal;
import tetra.ss.api.store.Store;
import tetra.ss.api.store.Table;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.core.run.Engine;
import tetra.ss.core.run.Faults;

/**
 * Appends to this node's chain, on core's thread. One commit is under way at a time, because each seal depends on the
 * last one that reached the disk; what arrives meanwhile shares the next commit.
 */
public final class AuditWriter {
    private static final int MAX_WAITING = 100_000;
    /** More records and changes than this, as an import brings, would delay calls if core's thread sealed them. */
    private static final int MAX_SEALED_HERE = 32;
    /** Their outcomes are told in one turn of core's thread. */
    private static final int MAX_ENTRIES_PER_COMMIT = 128;

    private static final int RETRY_MILLIS = 1_000;
    private static final long SESSIONS_OPEN = 0;

    /** Learns that a commit is on disk, or why it is not. */
    public interface Outcome {
        void accept(Optional<RefusedException> failure);
    }

    /** @param outcome null for a note, which is kept until it can be written */
    private record Entry(
            Instant time,
            List<AuditEvent> events,
            List<Change> changes,
            boolean announced,
            @Nullable Outcome outcome) {}

    /** A commit that failed, and may have been made all the same: its notes, and where it would have left the chain. */
    private record Doubt(List<Entry> notes, @Nullable AuditHead reached) {}

    private final Engine engine;
    private final Store store;
    private final Journal journal;
    private final Table state;
    private final RefusalTally tally;
    private final Path keyFile;
    private final List<Entry> waiting = new ArrayList<>();

    /** Null until the store could be read. */
    private volatile @Nullable Tail tail;

    private @Nullable Doubt doubt;
    private long lengthAtStart;
    private int maxAtOnce = MAX_ENTRIES_PER_COMMIT;
    private boolean writing;
    private boolean retrying;

    public AuditWriter(Engine engine, Store store, Path keyFile, Mni network) {
        this.engine = engine;
        this.store = store;
        this.keyFile = keyFile;
        tally = new RefusalTally(
                engine, network, () -> waiting.size() >= MAX_WAITING / 2, event -> note(List.of(event), List.of()));
        state = store.table(Store.nameFor("core.audit", store.node()));
        journal = store.journal(Store.nameFor(AuditTrail.JOURNAL, store.node()));
        try {
            adopt(Tail.open(journal, keyFile));
        } catch (RefusedException unreadable) {
            engine.thread().post(this::write);
        }
        if (state.get(SESSIONS_OPEN).isPresent()) {
            Tsi nobody = network.tsi(0);
            AuditEvent cut = new AuditEvent(
                    AuditEvent.Kind.ENDED,
                    new Permission("core.start"),
                    nobody,
                    nobody,
                    IdentityRange.allOf(network),
                    "core did not stop cleanly: every earlier session has ended");
            engine.thread().post(() -> note(List.of(cut), List.of(state.remove(SESSIONS_OPEN))));
        }
    }

    /** Returns how many records there were before this writer's first. */
    public long lengthAtStart() {
        return lengthAtStart;
    }

    /** Returns the mark that goes with a session's start, so that a crash before its end is recorded at the next start. */
    public Change sessionsOpen() {
        return state.put(SESSIONS_OPEN, new byte[] {1});
    }

    /** Takes that mark away, after the records that are waiting. */
    public void sessionsClosed() {
        tally.flush();
        if (writing || state.get(SESSIONS_OPEN).isPresent()) {
            note(List.of(), List.of(state.remove(SESSIONS_OPEN)));
        }
    }

    /** Writes events together with changes, then says in a task of its own whether they are on disk. */
    public void commit(List<AuditEvent> events, List<Change> changes, Consumer<Boolean> written) {
        commit(events, changes, false, failure -> written.accept(failure.isEmpty()));
    }

    /** Likewise, with the cause of a failure, and if so wished by {@link Store#commitAndAnnounce}. */
    public void commit(List<AuditEvent> events, List<Change> changes, boolean announced, Outcome outcome) {
        add(new Entry(now(), events, changes, announced, outcome));
    }

    /** Writes an event now or, if the store fails, as soon as it can. A flood of refusals is counted in few records. */
    public void note(AuditEvent event) {
        tally.note(event);
    }

    /** Likewise for events that are no refusals, all in one commit with these changes. */
    public void noteAll(List<AuditEvent> events, List<Change> changes) {
        if (!events.isEmpty()) {
            note(events, changes);
        }
    }

    private void note(List<AuditEvent> events, List<Change> changes) {
        add(new Entry(now(), events, changes, false, null));
    }

    private Instant now() {
        return engine.clock().now().truncatedTo(ChronoUnit.MILLIS);
    }

    private void add(Entry entry) {
        Tail known = tail;
        if (known != null && known.chain() == null) {
            refuse(entry, "it is damaged, or the key is not its own");
        } else if (waiting.size() >= MAX_WAITING) {
            refuse(entry, MAX_WAITING + " records are waiting");
        } else if (known == null && entry.outcome() != null) {
            refuse(entry, "the store has not been readable since core started");
        } else {
            waiting.add(entry);
        }
        write();
    }

    private void refuse(Entry entry, String reason) {
        engine.counters().count("audit.refused");
        tell(entry, new RefusedException(Refusal.FAILED, reason));
    }

    private void write() {
        Tail from = tail;
        if (writing || (from != null && waiting.isEmpty() && doubt == null)) {
            return;
        }
        writing = true;
        if (from == null || doubt != null) {
            readTail(from);
            return;
        }
        List<Entry> first = waiting.subList(0, nextBatchSize());
        List<Entry> batch = List.copyOf(first);
        first.clear();
        long size = batch.stream()
                .mapToLong(entry -> entry.events().size() + entry.changes().size())
                .sum();
        AtomicReference<AuditHead> reached = new AtomicReference<>();
        CompletionStage<Void> commit = size > MAX_SEALED_HERE
                ? engine.background()
                        .supply(() -> sealAndCommit(batch, from, reached))
                        .thenCompose(begun -> begun)
                : completedFuture(batch).thenCompose(entries -> sealAndCommit(entries, from, reached));
        engine.thread().await(commit, (unused, fault) -> {
            writing = false;
            if (fault == null) {
                tail = from.advancedTo(requireNonNull(reached.get()));
                maxAtOnce = Math.min(2 * maxAtOnce, MAX_ENTRIES_PER_COMMIT);
                batch.forEach(entry -> tell(entry, null));
                write();
            } else {
                failed(batch, reached.get(), Faults.asRefusal(fault));
            }
        });
    }

    /** A restore goes alone: it is slow, and may fail for causes of its own. */
    private int nextBatchSize() {
        int most = Math.min(waiting.size(), maxAtOnce);
        int size = 1;
        while (size < most && !waiting.get(0).announced() && !waiting.get(size).announced()) {
            size++;
        }
        return size;
    }

    /** Runs on any thread. */
    private CompletionStage<Void> sealAndCommit(List<Entry> batch, Tail from, AtomicReference<AuditHead> reached) {
        AuditHead head = from.head();
        List<Change> changes = new ArrayList<>();
        for (Entry entry : batch) {
            changes.addAll(entry.changes());
            head = requireNonNull(from.chain())
                    .extend(
                            head,
                            entry.time(),
                            entry.events(),
                            (line, number) -> changes.add(journal.append(number, line)));
        }
        reached.set(head);
        return batch.stream().anyMatch(Entry::announced) ? store.commitAndAnnounce(changes) : store.commit(changes);
    }

    private void failed(List<Entry> batch, @Nullable AuditHead reached, RefusedException cause) {
        boolean nothingDone = cause.reason() == Refusal.BUSY;
        if (nothingDone && batch.size() > 1) {
            // Another node may have overtaken one entry's change, which must not fail the others.
            maxAtOnce = batch.size() / 2;
            waiting.addAll(0, batch);
            write();
            return;
        }
        batch.forEach(entry -> tell(entry, cause));
        List<Entry> notes =
                batch.stream().filter(entry -> entry.outcome() == null).toList();
        boolean moreArrived = !waiting.isEmpty();
        if (nothingDone) {
            waiting.addAll(0, notes);
        } else {
            engine.counters().count("audit.failures");
            doubt = new Doubt(notes, reached);
        }
        retryLater();
        if (moreArrived) {
            write();
        }
    }

    /** Asks the store where the chain ends, since a seal on any other head would break it. */
    private void readTail(@Nullable Tail known) {
        CompletionStage<Tail> reading =
                engine.background().supply(() -> known == null ? Tail.open(journal, keyFile) : known.reread(journal));
        engine.thread().await(reading, (found, fault) -> {
            writing = false;
            if (fault == null) {
                adopt(found);
                write();
                return;
            }
            RefusedException cause = new RefusedException(
                    Refusal.FAILED, String.valueOf(Faults.asRefusal(fault).getMessage()));
            waiting.forEach(entry -> tell(entry, cause));
            waiting.removeIf(entry -> entry.outcome() != null);
            retryLater();
        });
    }

    private void adopt(Tail found) {
        Tail before = tail;
        if (before == null) {
            lengthAtStart = found.head().number();
        } else if (doubt != null && (found.equals(before) || !found.head().equals(doubt.reached()))) {
            waiting.addAll(0, doubt.notes());
        }
        doubt = null;
        tail = found;
        if (found.chain() == null) {
            waiting.forEach(entry -> refuse(entry, "it is damaged, or the key is not its own"));
            waiting.clear();
        }
    }

    private void retryLater() {
        if (!retrying) {
            retrying = true;
            engine.timers().after(RETRY_MILLIS, () -> {
                retrying = false;
                write();
            });
        }
    }

    private void tell(Entry entry, @Nullable RefusedException failure) {
        Outcome outcome = entry.outcome();
        if (outcome != null) {
            engine.thread()
                    .soon(() -> outcome.accept(Optional.ofNullable(failure)
                            .map(cause -> new RefusedException(
                                    cause.reason(), "the audit trail cannot be written: " + cause.getMessage()))));
        }
    }
}
