package tetra.ss.core.audit;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tetra.ss.api.audit.AuditChain;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.audit.AuditHead;
import tetra.ss.api.audit.AuditRecord;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.store.Change;
import tetra.ss.api.store.Journal;
import tetra.ss.api.store.Store;
import tetra.ss.api.store.Table;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.core.run.Engine;

/**
 * Appends to the chain, on core's thread. One commit is under way at a time, because each seal depends on the last
 * one that reached the disk; what arrives meanwhile shares the next commit.
 */
public final class AuditWriter {
    static final String JOURNAL = "audit";

    private static final Logger LOG = LoggerFactory.getLogger(AuditWriter.class);
    private static final int MOST_WAITING = 100_000;
    /** More records and changes than this, as an import brings, would delay calls if core's thread sealed them. */
    private static final int MOST_SEALED_HERE = 512;

    private static final int RETRY_MILLIS = 1_000;
    private static final long SESSIONS_OPEN = 0;

    /** @param written null for a note, which is kept until it can be written */
    private record Entry(
            Instant time,
            List<AuditEvent> events,
            List<Change> changes,
            @Nullable Consumer<Boolean> written) {}

    private final Engine engine;
    private final Store store;
    private final Journal journal;
    private final Table state;
    private final RefusalTally notes;
    private final @Nullable AuditChain chain;
    private AuditHead head = AuditHead.EMPTY;
    private List<Entry> waiting = new ArrayList<>();
    private boolean writing;
    private boolean retrying;

    public AuditWriter(Engine engine, Store store, Path keyFile, Mni network) {
        state = store.table("core.audit");
        this.engine = engine;
        this.store = store;
        journal = store.journal(JOURNAL);
        notes = new RefusalTally(
                engine,
                network,
                () -> waiting.size() >= MOST_WAITING / 2,
                event -> add(new Entry(now(), List.of(event), List.of(), null)));
        AuditChain usable = null;
        try {
            Optional<AuditRecord> last = journal.last().map(AuditRecord::parse);
            head = last.map(AuditHead::of).orElse(AuditHead.EMPTY);
            AuditChain loaded = AuditKey.load(keyFile, last.isEmpty());
            for (String line : journal.read(1, 1).values()) {
                AuditRecord first = AuditRecord.parse(line);
                if (!loaded.next(AuditHead.EMPTY, first.time(), first.event()).equals(first)) {
                    throw new IllegalArgumentException("the key did not seal this trail");
                }
            }
            usable = loaded;
        } catch (IOException | IllegalArgumentException | RefusedException e) {
            LOG.error(
                    "Listening and changes of grants are refused: the audit trail is damaged, or {} is not its key ({})",
                    keyFile,
                    e.getClass().getSimpleName());
        }
        chain = usable;
        if (state.get(SESSIONS_OPEN).isPresent()) {
            Tsi nobody = network.tsi(0);
            AuditEvent cut = new AuditEvent(
                    AuditEvent.Kind.ENDED,
                    new Permission("core.start"),
                    nobody,
                    nobody,
                    IdentityRange.allOf(network),
                    "core did not stop cleanly: every earlier session has ended");
            engine.thread().post(() -> add(new Entry(now(), List.of(cut), List.of(state.remove(SESSIONS_OPEN)), null)));
        }
    }

    /** Returns how many records are on disk. */
    public long length() {
        return head.number();
    }

    /** Returns the mark that goes with a session's start, so that a crash before its end is recorded at the next start. */
    public Change sessionsOpen() {
        return state.put(SESSIONS_OPEN, new byte[] {1});
    }

    /** Takes that mark away, after the records that are waiting. */
    public void sessionsClosed() {
        notes.flush();
        if (writing || state.get(SESSIONS_OPEN).isPresent()) {
            add(new Entry(now(), List.of(), List.of(state.remove(SESSIONS_OPEN)), null));
        }
    }

    /** Writes events together with changes, then says in a task of its own whether they are on disk. */
    public void commit(List<AuditEvent> events, List<Change> changes, Consumer<Boolean> written) {
        add(new Entry(now(), events, changes, written));
    }

    /** Writes an event now or, if the store fails, as soon as it can. A flood of refusals is counted in few records. */
    public void note(AuditEvent event) {
        notes.note(event);
    }

    private Instant now() {
        return engine.clock().now().truncatedTo(ChronoUnit.MILLIS);
    }

    private void add(Entry entry) {
        if (chain == null || waiting.size() >= MOST_WAITING) {
            engine.counters().count("audit.refused");
            tell(entry, false);
            return;
        }
        waiting.add(entry);
        write();
    }

    private void write() {
        if (writing || waiting.isEmpty()) {
            return;
        }
        List<Entry> batch = waiting;
        waiting = new ArrayList<>();
        writing = true;
        AuditHead from = head;
        long size = batch.stream()
                .mapToLong(entry -> entry.events().size() + entry.changes().size())
                .sum();
        CompletionStage<AuditHead> start = size > MOST_SEALED_HERE
                ? engine.background().supply(() -> sealAndCommit(batch, from)).thenCompose(commit -> commit)
                : completedFuture(batch).thenCompose(entries -> sealAndCommit(entries, from));
        engine.thread().await(start, (reached, fault) -> finish(batch, fault == null ? reached : null));
    }

    /** Runs on any thread. */
    private CompletionStage<AuditHead> sealAndCommit(List<Entry> batch, AuditHead from) {
        AuditHead reached = from;
        List<Change> changes = new ArrayList<>();
        for (Entry entry : batch) {
            changes.addAll(entry.changes());
            for (AuditEvent event : entry.events()) {
                AuditRecord record = requireNonNull(chain).next(reached, entry.time(), event);
                changes.add(journal.append(record.number(), record.line()));
                reached = AuditHead.of(record);
            }
        }
        AuditHead newHead = reached;
        return store.commit(changes).thenApply(done -> newHead);
    }

    private void finish(List<Entry> batch, @Nullable AuditHead reached) {
        writing = false;
        batch.forEach(entry -> tell(entry, reached != null));
        boolean moreArrived = !waiting.isEmpty();
        if (reached != null) {
            head = reached;
        } else {
            engine.counters().count("audit.failures");
            waiting.addAll(
                    0, batch.stream().filter(entry -> entry.written() == null).toList());
            retryLater();
        }
        if (moreArrived) {
            write();
        }
    }

    private void retryLater() {
        if (!retrying && !waiting.isEmpty()) {
            retrying = true;
            engine.timers().after(RETRY_MILLIS, () -> {
                retrying = false;
                write();
            });
        }
    }

    private void tell(Entry entry, boolean written) {
        Consumer<Boolean> listener = entry.written();
        if (listener != null) {
            engine.thread().soon(() -> listener.accept(written));
        }
    }
}
