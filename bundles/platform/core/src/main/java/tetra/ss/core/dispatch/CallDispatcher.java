package tetra.ss.core.dispatch;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Decision;
import tetra.ss.codec.cmce.UplinkFacility;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.core.call.CallTable;
import tetra.ss.core.registry.AbsentServiceRules;
import tetra.ss.core.registry.ServiceSlot;
import tetra.ss.core.run.Admission;
import tetra.ss.core.run.CoreThread;
import tetra.ss.core.run.HoldGate;
import tetra.ss.core.run.Sequencer;
import tetra.ss.core.run.Watchdog;

/** Takes call events in, and keeps each call's in order. */
public final class CallDispatcher {
    private static final int MAX_UNRECORDED_REFUSALS = 1_000;

    /** One event, from its arrival on core's thread to its decision. */
    private final class Turn implements Runnable, CallEventPipeline.Turn {
        private final CompletableFuture<Decision> result = new CompletableFuture<>();
        private final CallEvent event;
        private final Long call;
        private final boolean emergency;
        private final boolean expired;
        private final Consumer<Throwable> failed = this::failed;
        private boolean deciding;
        private boolean answered;

        Turn(CallEvent event, boolean expired) {
            this.expired = expired;
            this.event = event;
            call = event.call().id();
            emergency = event.call().isEmergency();
        }

        @Override
        public void run() {
            resume();
            if (emergency) {
                emergencies.merge(call, 1, Integer::sum);
                gate.expedite(call);
            }
            if (gate.isOpen() && thread.hasNothingAhead() && order.begin(call)) {
                // As for nearly every event.
                decide();
                return;
            }
            thread.soon(() -> {
                resume();
                // The service may also go while the event waits for its turn.
                execute(() -> order.run(call, order.isBusy(call) ? this::decideUnlessHeld : this::decideOrPutBack));
            });
        }

        @Override
        public void execute(Runnable job) {
            resume();
            if (emergencies.containsKey(call)) {
                job.run();
            } else {
                gate.pass(call, this::needsAbsentService, () -> {
                    resume();
                    job.run();
                });
            }
        }

        @Override
        public void resume() {
            thread.onFailure(failed);
        }

        @Override
        public boolean isExpiry() {
            return expired;
        }

        @Override
        public void decided(Decision decision) {
            if (deciding) {
                order.done(call);
                deciding = false;
            }
            if (!answered) {
                if (emergency) {
                    emergencies.computeIfPresent(call, (unused, waiting) -> waiting == 1 ? null : waiting - 1);
                }
                admission.answered();
                answered = true;
            }
            result.complete(decision);
        }

        private void decide() {
            deciding = true;
            resume();
            new CallEventPipeline(parts, event, this).start();
        }

        private void decideUnlessHeld() {
            deciding = true;
            resume();
            execute(this::decideOrPutBack);
        }

        private void decideOrPutBack() {
            if (successor == null || expired) {
                decide();
                return;
            }

            order.done(call);
            deciding = false;
            successor.apply(event).thenAccept(result::complete);
        }

        private void failed(Throwable fault) {
            decided(withoutServices());
        }

        private Decision withoutServices() {
            return unasked(event);
        }

        /** A listening call is cleared without its service, and another network's PDUs may be kept for a set-up. */
        private boolean needsAbsentService() {
            return parts.registry().awaits(event)
                    || parts.sessions().isOwnedBy(call, ServiceSlot::isAway)
                    || (event.kind() == CallEvent.Kind.SET_UP && parts.calls().keepsAnyForSetUp());
        }
    }

    private final CoreThread thread;
    private final HoldGate gate;
    private final Admission admission;
    private final Watchdog watchdog;
    private final CallEventPipeline.Parts parts;
    private final Sequencer<Long> order;
    /** How many emergency events each call has waiting. Nothing of such a call is held. */
    private final Map<Long, Integer> emergencies = new HashMap<>();

    private final Semaphore unrecordedRefusals = new Semaphore(MAX_UNRECORDED_REFUSALS);

    /** Null until core begins to hand over. */
    private @Nullable Function<CallEvent, CompletionStage<Decision>> successor;

    public CallDispatcher(
            CoreThread thread, HoldGate gate, Admission admission, Watchdog watchdog, CallEventPipeline.Parts parts) {
        this.thread = thread;
        this.gate = gate;
        this.admission = admission;
        this.watchdog = watchdog;
        this.parts = parts;
        order = new Sequencer<>(thread::soon);
    }

    /** Accepts an event from any thread. */
    public CompletionStage<Decision> accept(CallEvent event) {
        // What frees state or ends listening is never turned away.
        boolean vital = event.call().isEmergency()
                || event.kind() == CallEvent.Kind.RELEASE
                || event.kind() == CallEvent.Kind.LEAVE
                || event.kind() == CallEvent.Kind.TRANSFER;
        Turn turn = new Turn(event, false);
        if (!admission.admit(vital, turn)) {
            return completedFuture(turnAway(event));
        }
        if (turn.emergency) {
            watchdog.guarantee(turn.result, turn::withoutServices);
        }
        return turn.result;
    }

    /** From now on, an event that has had to wait is left to the next core. */
    public void beginHandOver(Function<CallEvent, CompletionStage<Decision>> next) {
        successor = next;
    }

    /** Learns, from any thread, of an event that was decided while no core ran. The services are told only of a release. */
    public void missed(CallEvent event) {
        if (event.kind() == CallEvent.Kind.RELEASE) {
            accept(event);
            return;
        }
        thread.post(() -> {
            boolean rejected = Decision.withoutServices(event).rejection().isPresent();
            CallTable.Entry entry = parts.calls().begin(event);
            parts.sessions().follow(event, rejected);
            parts.calls().finish(entry, event, rejected, false);
            event.facilities()
                    .forEach(facility -> parts.checks().record(event, facility.pdu(), "core was being replaced"));
        });
    }

    /** Tells the services that a call is over, where the switch has not. */
    CompletionStage<Decision> expire(Call call) {
        Turn turn = new Turn(CallEvent.of(CallEvent.Kind.RELEASE, call).withCause(DisconnectCause.TIMER_EXPIRY), true);
        return admission.admit(true, turn) ? turn.result : completedFuture(Decision.GO_ON);
    }

    /** Likewise on core's thread, ahead of the events that have come in, which may be of a new call with its number. */
    void expireNow(Call call) {
        Turn turn = new Turn(CallEvent.of(CallEvent.Kind.RELEASE, call).withCause(DisconnectCause.TIMER_EXPIRY), true);
        admission.admitOwn();
        thread.soon(turn);
    }

    /** An attempt to listen is recorded even now, as far as that adds only a bounded load. */
    private Decision turnAway(CallEvent event) {
        for (UplinkFacility facility : event.facilities()) {
            if (AbsentServiceRules.listeningServiceOf(parts.registry(), facility.pdu())
                            .isPresent()
                    && unrecordedRefusals.tryAcquire()) {
                thread.post(() -> {
                    unrecordedRefusals.release();
                    parts.checks().record(event, facility.pdu(), "overloaded");
                });
            }
        }
        return unasked(event);
    }

    private Decision unasked(CallEvent event) {
        Decision decision = AbsentServiceRules.underOverload(parts.registry(), event);
        return decision.rejection().isEmpty() && parts.rejections().rejectsUnasked(event)
                ? decision.reject(DisconnectCause.SS_SPECIFIC)
                : decision;
    }
}
