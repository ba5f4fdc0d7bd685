package tetra.ss.core.audit;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.audit.Acting;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.audit.AuditHead;
import tetra.ss.api.audit.AuditTrail;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.host.SwitchClock;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.store.Change;
import tetra.ss.api.store.Journal;
import tetra.ss.api.store.Store;
import tetra.ss.api.store.Table;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.core.audit.AuditQueue.Entry;
import tetra.ss.core.run.CoreThread;
import tetra.ss.core.run.Counters;
import tetra.ss.core.run.Faults;
import tetra.ss.core.run.Problems;
import tetra.ss.core.run.Settings;
import tetra.ss.core.run.Timers;
import tetra.ss.core.run.Worker;

/**
 * Appends to this node's chain, on core's thread. One commit is under way at a time, because each seal depends on the
 * last one that reached the disk; what arrives meanwhile shares the next commit.
 */
public final class AuditWriter implements AutoCloseable {
    private static final int RETRY_MILLIS = 1_000;
    private static final long SESSIONS_OPEN = 0;

    /** Learns that a commit is on disk, or why it is not. */
    public interface Outcome {
        void accept(Optional<RefusedException> failure);

        /** Learns that a commit which had failed is on disk all the same. */
        default void writtenAfterAll() {}
    }

    private record Reading(ChainEnd end, RollbackWatch.Finding finding) {}

    private final CoreThread thread;
    private final Timers timers;
    private final SwitchClock clock;
    private final Worker background;
    private final Counters counters;
    private final Store store;
    private final Journal journal;
    private final Table state;
    private final Mni network;
    final RefusalTally tally;
    final AuditKey key;
    private final Checkpoint checkpoint;
    private final RollbackWatch rollbacks;
    private final TrailHealth health;
    private final OutcomeQueue outcomes;
    final AuditQueue waiting = new AuditQueue();
    private final Consumer<Throwable> lookAgain = this::lookAgain;

    /** Null while the store has not been readable, the trail is damaged or the key is not its own. */
    private volatile @Nullable ChainEnd end;

    private String whyNoEnd = "the store has not been readable since core started";

    /** A commit that failed, and may have been made all the same. */
    @Nullable
    AuditBatch doubt;

    private LongConsumer recordsLost = keptUpTo -> {};
    private long lengthAtStart = -1;
    private @Nullable TrailJob job;

    @Nullable
    AuditBatch writing;

    /** @param checkpointFile empty for one beside the key */
    public AuditWriter(
            CoreThread thread,
            Timers timers,
            SwitchClock clock,
            Worker background,
            Counters counters,
            Supplier<Settings> settings,
            Store store,
            Path keyFile,
            String checkpointFile,
            Mni network,
            Problems problems) {
        this.thread = thread;
        this.timers = timers;
        this.clock = clock;
        this.background = background;
        this.counters = counters;
        this.store = store;
        this.network = network;
        outcomes = new OutcomeQueue(thread);
        key = new AuditKey(keyFile);
        checkpoint = new Checkpoint(Checkpoint.path(keyFile, checkpointFile, store.node()), problems);
        health = new TrailHealth(thread, timers, background, key, problems);
        tally = new RefusalTally(
                timers,
                clock,
                counters,
                settings,
                network,
                waiting::isCongested,
                event -> note(List.of(event), List.of()));
        state = store.table(Store.nameFor("core.audit", store.node()));
        journal = store.journal(Store.nameFor(AuditTrail.JOURNAL, store.node()));
        rollbacks = new RollbackWatch(store, checkpoint, clock, network, problems, () -> thread.post(this::write));
        try {
            adopt(read(null));
        } catch (RefusedException | ChainEnd.Unusable e) {
            cannotRead(e);
        }
        thread.post(this::lookRegularly);
        thread.post(this::write);
    }

    /** Records the end of the sessions that the last core left open. For a core that has not taken them over. */
    public void endEarlierSessions() {
        if (state.get(SESSIONS_OPEN).isPresent()) {
            AuditEvent cut = ownEvent(
                    AuditEvent.Kind.ENDED, "core.start", "core did not stop cleanly: every earlier session has ended");
            waiting.offer(noteOf(cut, state.remove(SESSIONS_OPEN)));
        }
    }

    /** Returns who is named in a record of what core does by itself. */
    public Tsi nobody() {
        return network.tsi(0);
    }

    public Checkpoint checkpoint() {
        return checkpoint;
    }

    /** Takes a sign, from any thread, that the store has gone back in time. */
    public void suspectRollback() {
        rollbacks.suspect();
    }

    /** Has a listener told, when the store has lost records, up to which number it has them. Set it before core starts. */
    public void whenRecordsLost(LongConsumer listener) {
        recordsLost = listener;
    }

    /** Returns the number of the last record that has been written. */
    public long length() {
        return checkpoint.head().number();
    }

    @Override
    public void close() {
        rollbacks.close();
        checkpoint.close();
    }

    /** Returns how many records there were before this writer's first. */
    public long lengthAtStart() {
        return Math.max(0, lengthAtStart);
    }

    /** Returns the mark that goes with a session's start, so that a crash before its end is recorded at the next start. */
    public Change sessionsOpen() {
        return state.put(SESSIONS_OPEN, new byte[] {1});
    }

    /** Takes that mark away, after the records that are waiting. */
    public void sessionsClosed() {
        tally.flush();
        if (job != null || state.get(SESSIONS_OPEN).isPresent()) {
            note(List.of(), List.of(state.remove(SESSIONS_OPEN)));
        }
    }

    /** Writes events together with changes, then says in a task of its own whether they are on disk. */
    public void commit(List<AuditEvent> events, List<Change> changes, Consumer<Boolean> written) {
        commit(events, changes, false, failure -> written.accept(failure.isEmpty()));
    }

    /** Likewise, and runs a step if they turn out to be on disk after it has said that they are not. */
    public void commit(
            List<AuditEvent> events, List<Change> changes, Runnable writtenAfterAll, Consumer<Boolean> written) {
        commit(events, changes, false, new Outcome() {
            @Override
            public void accept(Optional<RefusedException> failure) {
                written.accept(failure.isEmpty());
            }

            @Override
            public void writtenAfterAll() {
                writtenAfterAll.run();
            }
        });
    }

    /** Likewise, with the cause of a failure, and if so wished by {@link Store#commitAndAnnounce}. */
    public void commit(List<AuditEvent> events, List<Change> changes, boolean announced, Outcome outcome) {
        add(new Entry(now(), signed(events), changes, announced, outcome));
    }

    /** Writes an event now or, if the store fails, as soon as it can. A flood of refusals is counted in few records. */
    public void note(AuditEvent event) {
        tally.note(Acting.signer().apply(event));
    }

    /** Likewise for events that are no refusals, all in one commit with these changes. */
    public void noteAll(List<AuditEvent> events, List<Change> changes) {
        if (!events.isEmpty()) {
            note(signed(events), changes);
        }
    }

    /**
     * Likewise for the end of a session, which is never dropped. No session can start while the queue is full, so that
     * is bounded.
     *
     * @param events makes at most so many records, on any thread
     */
    public void noteEnd(int records, Supplier<List<AuditEvent>> events, List<Change> changes) {
        UnaryOperator<AuditEvent> signer = Acting.signer();
        waiting.add(new Entry(
                now(), records, () -> events.get().stream().map(signer).toList(), changes, false, null));
        write();
    }

    /** Tells whether a further note would be kept. */
    public boolean hasRoom() {
        return waiting.hasRoom();
    }

    private void note(List<AuditEvent> events, List<Change> changes) {
        add(new Entry(now(), events, changes, false, null));
    }

    private static List<AuditEvent> signed(List<AuditEvent> events) {
        return Acting.current().isEmpty()
                ? events
                : events.stream().map(Acting.signer()).toList();
    }

    private Instant now() {
        return clock.now().truncatedTo(ChronoUnit.MILLIS);
    }

    /** Follows changed settings, from any thread. */
    void moveFiles(Path keyFile, String checkpointFile) {
        checkpoint.moveTo(Checkpoint.path(keyFile, checkpointFile, store.node()));
        key.moveTo(keyFile);
        thread.post(() -> health.checkKeyThen(this::write));
    }

    AuditKey key() {
        return key;
    }

    RollbackWatch rollbacks() {
        return rollbacks;
    }

    private Entry noteOf(AuditEvent event, Change... changes) {
        return new Entry(now(), List.of(event), List.of(changes), false, null);
    }

    private AuditEvent ownEvent(AuditEvent.Kind kind, String permission, String detail) {
        return new AuditEvent(
                kind, new Permission(permission), nobody(), nobody(), IdentityRange.allOf(network), detail);
    }

    private void add(Entry entry) {
        if (end == null && !entry.isNote()) {
            refuse(entry, whyNoEnd);
        } else if (!waiting.offer(entry)) {
            String reason = AuditQueue.MAX_WAITING + " records are waiting";
            health.failing(reason + ", and further ones are dropped");
            refuse(entry, reason);
        }
        write();
    }

    private void refuse(Entry entry, String reason) {
        counters.count("audit.refused");
        tell(entry, new RefusedException(Refusal.FAILED, reason));
    }

    void write() {
        ChainEnd from = end;
        if (job != null) {
            return;
        }
        if (from == null || doubt != null || rollbacks.isCheckDue()) {
            readEnd(from);
            return;
        }
        waiting.takeDropped()
                .ifPresent(count -> waiting.offer(noteOf(ownEvent(
                        AuditEvent.Kind.DONE,
                        "core.audit",
                        "dropped " + count + " records while too many were waiting"))));
        if (waiting.isEmpty() && from.chain().equals(key.current())) {
            health.working();
            return;
        }
        AuditBatch batch = new AuditBatch(from, key.current(), network, now());
        TrailJob commit = new TrailJob(thread, fault -> {
            if (fault == null) {
                written(batch);
            } else {
                failed(batch, Faults.asRefusal(fault));
            }
        });
        batch.entries = waiting.isEmpty() ? List.of() : waiting.takeBatch();
        batch.passedOver = waiting.size();
        job = commit;
        writing = batch;
        commit.start(batch.isLarge() ? background : null, () -> batch.sealAndCommit(store, journal), () -> {
            checkpoint.reached(requireNonNull(batch.reached));
            return checkpoint.save();
        });
    }

    private void written(AuditBatch batch) {
        AuditHead head = requireNonNull(batch.reached);
        checkpoint.reached(head);
        end = new ChainEnd(head, batch.nextKey);
        if (!waiting.hasDropped()) {
            health.working();
        }
        waiting.written();
        tellAll(batch, null);
        endJob();
        write();
    }

    private void failed(AuditBatch batch, RefusedException cause) {
        boolean nothingDone = cause.reason() == Refusal.BUSY;
        if (nothingDone && batch.entries.size() > 1 && batch.told == 0) {
            // Another node may have overtaken one entry's change, which must not fail the others.
            waiting.retryInHalves(batch.entries);
            endJob();
            write();
            return;
        }
        tellAll(batch, cause);
        List<Entry> notes = batch.entries.stream().filter(Entry::isNote).toList();
        if (nothingDone) {
            waiting.putFirst(notes);
        } else {
            doubt = batch;
        }
        endJob();
        if (!nothingDone) {
            counters.count("audit.failures");
            if (!notes.isEmpty()) {
                health.failing(String.valueOf(cause.getMessage()));
            }
            if (notes.size() == batch.entries.size()) {
                // The notes will go first again, so those behind them would never learn of the failure.
                waiting.takeAwaited(batch.passedOver).forEach(entry -> tell(entry, cause));
            }
        }
        if (waiting.anyAwaited()) {
            write();
        }
    }

    /** Asks the store where the chain ends, since a seal on any other head would break it. */
    private void readEnd(@Nullable ChainEnd known) {
        AtomicReference<Reading> found = new AtomicReference<>();
        job = new TrailJob(thread, fault -> {
            endJob();
            if (fault == null) {
                adopt(requireNonNull(found.get()));
                write();
            } else {
                cannotRead(Faults.cause(fault));
            }
        });
        job.start(
                background,
                () -> {
                    found.set(read(known));
                    return completedFuture(true);
                },
                () -> completedFuture(true));
    }

    private void endJob() {
        requireNonNull(job).concluded();
        job = null;
        writing = null;
    }

    private Reading read(@Nullable ChainEnd known) {
        ChainEnd found = ChainEnd.read(
                journal, checkpoint.head(), key, Optional.ofNullable(known).map(ChainEnd::chain));
        return new Reading(found, rollbacks.check(journal));
    }

    private void cannotRead(Throwable cause) {
        String reason;
        if (cause instanceof ChainEnd.Unusable unusable) {
            end = null;
            reason = whyNoEnd = String.valueOf(unusable.getMessage());
            health.unusable(unusable.problem());
        } else {
            reason = String.valueOf(Faults.asRefusal(cause).getMessage());
            health.failing(reason);
        }
        RefusedException refusal = new RefusedException(Refusal.FAILED, reason);
        waiting.takeAwaited(waiting.size()).forEach(entry -> tell(entry, refusal));
    }

    private void adopt(Reading found) {
        AuditHead head = found.end().head();
        if (lengthAtStart < 0) {
            lengthAtStart = head.number();
        }
        if (doubt != null && (head.equals(checkpoint.head()) || !head.equals(doubt.reached))) {
            waiting.putFirst(doubt.entries.stream().filter(Entry::isNote).toList());
        } else if (doubt != null) {
            doubt.entries.stream()
                    .map(Entry::outcome)
                    .filter(Objects::nonNull)
                    .forEach(outcome -> outcomes.add(outcome::writtenAfterAll));
        }
        doubt = null;
        end = found.end();
        checkpoint.reached(head);
        health.usable();
        found.finding().record().ifPresent(event -> waiting.putFirst(List.of(noteOf(event))));
        if (found.finding().keptUpTo() < Long.MAX_VALUE) {
            long keptUpTo = found.finding().keptUpTo();
            outcomes.add(() -> recordsLost.accept(keptUpTo));
        }
    }

    /** Tries again what has failed, and concludes a job whose end was lost. */
    private void lookRegularly() {
        timers.after(RETRY_MILLIS, () -> {
            thread.onFailure(lookAgain);
            if (job != null) {
                job.look();
            }
            write();
            lookRegularly();
        });
    }

    private void lookAgain(Throwable fault) {
        lookRegularly();
    }

    private void tellAll(AuditBatch batch, @Nullable RefusedException failure) {
        for (; batch.told < batch.entries.size(); batch.told++) {
            tell(batch.entries.get(batch.told), failure);
        }
    }

    private void tell(Entry entry, @Nullable RefusedException failure) {
        Outcome outcome = entry.outcome();
        if (outcome != null) {
            Optional<RefusedException> told = Optional.ofNullable(failure)
                    .map(cause -> new RefusedException(
                            cause.reason(), "the audit trail cannot be written: " + cause.getMessage()));
            outcomes.add(() -> outcome.accept(told));
        }
    }
}
