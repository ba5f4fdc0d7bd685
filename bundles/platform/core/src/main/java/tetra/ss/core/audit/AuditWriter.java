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
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.store.Change;
import tetra.ss.api.store.Journal;
import tetra.ss.api.store.Store;
import tetra.ss.core.run.Engine;

/**
 * Appends to the chain, on core's thread. One commit is under way at a time, because each seal depends on the last
 * one that reached the disk; what arrives meanwhile shares the next commit.
 */
public final class AuditWriter {
    static final String JOURNAL = "audit";

    private static final Logger LOG = LoggerFactory.getLogger(AuditWriter.class);
    private static final int MOST_WAITING = 100_000;
    private static final int RETRY_MILLIS = 1_000;

    /** @param written null for a note, which is kept until it can be written */
    private record Entry(
            Instant time,
            List<AuditEvent> events,
            List<Change> changes,
            @Nullable Consumer<Boolean> written) {}

    private final Engine engine;
    private final Store store;
    private final Journal journal;
    private final @Nullable AuditChain chain;
    private AuditHead head = AuditHead.EMPTY;
    private List<Entry> waiting = new ArrayList<>();
    private boolean writing;
    private boolean retrying;

    public AuditWriter(Engine engine, Store store, Path keyFile) {
        this.engine = engine;
        this.store = store;
        journal = store.journal(JOURNAL);
        AuditChain usable = null;
        try {
            Optional<AuditRecord> last = journal.last().map(AuditRecord::parse);
            head = last.map(AuditHead::of).orElse(AuditHead.EMPTY);
            usable = AuditKey.load(keyFile, last.isEmpty());
        } catch (IOException | IllegalArgumentException | RefusedException e) {
            LOG.error(
                    "Listening and changes of grants are refused: the audit trail's last record or its key {} is"
                            + " unreadable ({})",
                    keyFile,
                    e.getClass().getSimpleName());
        }
        chain = usable;
    }

    /** Writes events together with changes, then says in a task of its own whether they are on disk. */
    public void commit(List<AuditEvent> events, List<Change> changes, Consumer<Boolean> written) {
        add(new Entry(now(), events, changes, written));
    }

    /** Writes an event now or, if the store fails, as soon as it can. */
    public void note(AuditEvent event) {
        add(new Entry(now(), List.of(event), List.of(), null));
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
        AuditHead reached = head;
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
        CompletionStage<Void> commit = completedFuture(changes).thenCompose(store::commit);
        engine.thread().await(commit, (unused, fault) -> finish(batch, fault == null ? newHead : null));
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
