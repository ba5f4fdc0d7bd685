package tetra.ss.handover;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Decision;
import tetra.ss.api.handover.CoreState;
import tetra.ss.api.handover.Handover;
import tetra.ss.api.host.CallControl;
import tetra.ss.api.host.SwitchClock;
import tetra.ss.api.listening.Session;
import tetra.ss.api.operations.Problem;
import tetra.ss.api.operations.ProblemSource;
import tetra.ss.api.store.Store;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.identity.Tsi;

/** Keeps core's state for its successor, and ends its listening on record if none takes it. Thread-safe. */
final class StateKeeper implements Handover, ProblemSource {
    private static final Logger LOG = LoggerFactory.getLogger(StateKeeper.class);
    private static final long RETRY_NANOS = TimeUnit.MILLISECONDS.toNanos(500);
    private static final int MAX_DETAIL = 200;

    /**
     * What the keeper needs of the framework. Each supplier gives what is there now.
     *
     * @param publish registers the relay's services, or withdraws them. It may be told either twice.
     */
    record Surroundings(
            Supplier<SwitchClock> clock,
            Supplier<@Nullable CallControl> callControl,
            Supplier<@Nullable Store> store,
            Consumer<Boolean> publish) {}

    private final Surroundings around;
    private final HeldWork held;
    private final Relay relay;
    private final Stopwatch waited;
    private final Stopwatch sinceOffer;
    private final OwedRecords owed = new OwedRecords();
    private final List<CoreState.OpenListening> unended = new ArrayList<>();

    /** Not a monitor, so that the switch's threads need not wait while another writes records. */
    private final ReentrantLock lock = new ReentrantLock();

    private volatile boolean eventsLost;
    private volatile List<Problem> problems = List.of();
    private volatile boolean needsReport;
    private @Nullable CoreState waiting;
    private CoreState.@Nullable Terms terms;
    private boolean awaitsCore;

    /** A core has read, or is about to read, where the chain ends. So nobody else may append to it. */
    private boolean coreIsStarting;

    /** Whether events were lost before {@link #unended} was ended, even if a core has opened since. */
    private boolean callNumbersInDoubt;

    private String endReason = "core stopped";
    private long lastTry;

    StateKeeper(Surroundings around) {
        this.around = around;
        held = new HeldWork(around.clock(), () -> {
            eventsLost();
            needsReport = true;
        });
        relay = new Relay(held, this::reviewWithoutWaiting);
        waited = new Stopwatch(around.clock());
        sinceOffer = new Stopwatch(around.clock());
    }

    Relay relay() {
        return relay;
    }

    /** Notes that the switch may have had events which the next core will not learn of. */
    void eventsLost() {
        eventsLost = true;
    }

    @Override
    public Optional<Offer> offer() {
        return locked(() -> {
            if (waiting != null && eventsLost && !waiting.terms().switchReportsCalls()) {
                drop("core stopped, and the switch does not report its calls");
            }
            settleBeforeCoreStarts();
            return Optional.ofNullable(waiting).map(state -> new Offer(state, eventsLost));
        });
    }

    @Override
    public boolean take(Offer offer) {
        return locked(() -> {
            boolean kept = offer.state().equals(waiting);
            waiting = null;
            if (kept) {
                // Giving up now would drop the held events that the taken calls depend on.
                waited.restart();
            }
            return kept;
        });
    }

    @Override
    public void decline(String reason) {
        run(() -> {
            needsReport = true;
            drop(reason);
            settleBeforeCoreStarts();
        });
    }

    @Override
    public void open(Target core) {
        run(() -> {
            awaitsCore = false;
            callNumbersInDoubt |= eventsLost && !unended.isEmpty();
            eventsLost = false;
        });
        held.open(core);
        run(() -> coreIsStarting = false);
        if (needsReport) {
            // A switch reports its calls when it gets the service anew.
            needsReport = false;
            around.publish().accept(false);
        }
        around.publish().accept(true);
    }

    @Override
    public void hold(int holdMillis) {
        relay.hold(holdMillis);
        awaitDelivery();
    }

    @Override
    public CompletionStage<Decision> putBack(CallEvent event) {
        return requireNonNull(held.add(event, true), "core puts an event back without holding");
    }

    @Override
    public void leave(CoreState state) {
        run(() -> {
            waiting = state;
            terms = state.terms();
            owed.addAll(state.unwritten());
            awaitsCore = true;
            coreIsStarting = false;
            waited.restart();
            lastTry = System.nanoTime();
        });
    }

    @Override
    public void end() {
        held.close();
        awaitDelivery();
        around.publish().accept(false);
    }

    @Override
    public List<Problem> problems() {
        return problems;
    }

    /** Lets calls go on once they have waited long enough. It never waits. */
    void reviewHeldWork() {
        held.review();
    }

    /** Gives up when the wait is over, and tries again what has failed. */
    void review() {
        boolean gaveUp = locked(() -> {
            if (isOverdue()) {
                LOG.error(
                        "No core has taken over within {} ms",
                        requireNonNull(terms).waitMillis());
                giveUp("no core took over");
                return true;
            }
            if (System.nanoTime() - lastTry >= RETRY_NANOS) {
                settle();
            }
            return false;
        });
        if (gaveUp) {
            withdrawUnlessOpen();
        }
    }

    /** Stops waiting for a successor. */
    void abandon(String reason) {
        run(() -> {
            coreIsStarting = false;
            giveUp(reason);
        });
        withdrawUnlessOpen();
    }

    /** Returns what the next keeper must carry on with, as this one stops. */
    Optional<KeptState> remains() {
        return locked(() -> waiting == null && unended.isEmpty() && owed.isEmpty()
                ? Optional.empty()
                : Optional.of(new KeptState(
                        new CoreState(
                                waiting == null ? Map.of() : waiting.parts(),
                                waiting == null ? List.of() : waiting.listening(),
                                owed.notes(),
                                requireNonNull(terms)),
                        List.copyOf(unended))));
    }

    /** Carries on with what an earlier keeper left. */
    void resume(KeptState kept) {
        eventsLost();
        run(() -> {
            leave(kept.state());
            unended.addAll(kept.unended());
            if (kept.state().parts().isEmpty()) {
                drop(endReason);
            }
        });
    }

    /** So that a switch which moves its clock and then asks for idleness sees the result. */
    private void reviewWithoutWaiting() {
        held.review();
        if (lock.tryLock()) {
            try {
                if (isOverdue()) {
                    held.close();
                    drop("no core took over");
                    endListening();
                }
            } finally {
                lock.unlock();
            }
        }
    }

    /** Records may be on their way to the core that is stopping, and it must still be there to take them. */
    private void awaitDelivery() {
        run(() -> {});
    }

    private boolean isOverdue() {
        return awaitsCore && waited.millis() >= requireNonNull(terms).waitMillis();
    }

    private void giveUp(String reason) {
        if (awaitsCore) {
            awaitsCore = false;
            held.close();
        }
        drop(reason);
        settle();
    }

    private void withdrawUnlessOpen() {
        if (held.core() == null) {
            around.publish().accept(false);
        }
        // A core may have opened in between.
        if (held.core() != null) {
            around.publish().accept(true);
        }
    }

    private void drop(String reason) {
        if (waiting != null) {
            LOG.warn("All listening ends, and the state of running calls is dropped: {}", reason);
            unended.addAll(waiting.listening());
            endReason = reason;
            needsReport = true;
            waiting = null;
            if (unended.isEmpty()) {
                owed.allSessionsEnded();
            }
        }
    }

    private void settleBeforeCoreStarts() {
        coreIsStarting = false;
        settle();
        coreIsStarting = true;
        sinceOffer.restart();
    }

    private void settle() {
        lastTry = System.nanoTime();
        endListening();
        // A core that has not opened within the whole wait has died on its way.
        if (terms != null && owed.isDue() && (!coreIsStarting || sinceOffer.millis() >= terms.waitMillis())) {
            owed.deliver(around.store().get(), held.core(), terms);
        }
        problems = findProblems();
    }

    private void endListening() {
        if (unended.isEmpty()) {
            return;
        }
        CallControl control = around.callControl().get();
        Instant now = around.clock().get().now().truncatedTo(ChronoUnit.MILLIS);
        unended.removeIf(open -> {
            boolean ended =
                    open.session().map(session -> undo(session, control)).orElse(true);
            if (ended) {
                owed.addAll(open.ends().stream().map(end -> completed(end, now)).toList());
            }
            return ended;
        });
        if (unended.isEmpty()) {
            callNumbersInDoubt = false;
            owed.allSessionsEnded();
        }
    }

    private boolean undo(Session session, @Nullable CallControl control) {
        if (control == null) {
            return false;
        }
        Tsi listener = session.access().listener();
        try {
            switch (session.role()) {
                case ATTACHED -> control.detach(session.call(), listener);
                case INTRUDER -> control.endIntrusion(session.call(), listener);
                case OWNER -> {
                    // A switch that has restarted since may have given the number to another call.
                    if (!(eventsLost || callNumbersInDoubt)
                            || control.participants(session.call())
                                    .containsAll(
                                            List.of(listener, session.access().target()))) {
                        control.release(session.call(), DisconnectCause.SWMI_REQUEST);
                    }
                }
            }
            return true;
        } catch (RuntimeException | LinkageError e) {
            return false;
        }
    }

    private CoreState.Note completed(CoreState.Note end, Instant now) {
        AuditEvent event = end.event();
        long millis = Math.max(0, Duration.between(end.time(), now).toMillis());
        String detail =
                event.detail() + ", lasted " + BigDecimal.valueOf(millis, 3).toPlainString() + " s: " + endReason;
        return new CoreState.Note(
                now,
                new AuditEvent(
                        event.kind(),
                        event.permission(),
                        event.actor(),
                        event.holder(),
                        event.target(),
                        detail.substring(0, Math.min(detail.length(), MAX_DETAIL))));
    }

    private List<Problem> findProblems() {
        List<Problem> found = new ArrayList<>();
        if (held.isOverdue()) {
            found.add(Problem.warning(
                    "core is away for longer than core.holdMillis, so calls go on without services",
                    "Start core and the store before core.handoverMillis is over, or all listening ends"));
        }
        if (!unended.isEmpty()) {
            found.add(Problem.critical(
                    "listening of a core that has stopped goes on, because the switch's CallControl throws or is absent",
                    "Repair the host adapter; the commands are repeated until it takes them"));
        }
        if (!owed.isEmpty() && !awaitsCore) {
            found.add(Problem.critical(
                    "audit records of a core that has stopped are not written yet: " + owed.whyNotWritten(),
                    "Start the store and core. Do not restart the switch before that, or the records are lost"));
        }
        return List.copyOf(found);
    }

    private void run(Runnable step) {
        locked(() -> {
            step.run();
            return true;
        });
    }

    private <T> T locked(Supplier<T> step) {
        lock.lock();
        try {
            return step.get();
        } finally {
            lock.unlock();
        }
    }
}
