package tetra.ss.core.dispatch;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Decision;
import tetra.ss.api.host.Directory;
import tetra.ss.codec.cmce.UplinkFacility;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.core.call.CallTable;
import tetra.ss.core.isi.PduRouter;
import tetra.ss.core.listening.Sessions;
import tetra.ss.core.registry.AbsentServiceRules;
import tetra.ss.core.registry.ServiceRegistry;
import tetra.ss.core.registry.ServiceSlot;
import tetra.ss.core.request.RequestChecks;
import tetra.ss.core.request.RequestQueue;
import tetra.ss.core.run.Engine;
import tetra.ss.core.run.Sequencer;

/** Takes call events in, and keeps each call's in order. */
public final class CallDispatcher {
    private static final int MAX_UNRECORDED_REFUSALS = 1_000;

    /** What deciding an event needs. */
    public record Parts(
            Engine engine,
            ServiceRegistry registry,
            RequestChecks checks,
            RequestQueue requests,
            PduRouter router,
            CallTable calls,
            Sessions sessions,
            Directory directory) {}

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
                engine.gate().expedite(call);
            }
            if (engine.gate().isOpen() && engine.thread().hasNothingAhead() && order.begin(call)) {
                // As for nearly every event.
                decide();
                return;
            }
            engine.thread().soon(() -> {
                resume();
                // The service may also go while the event waits for its turn.
                execute(() -> order.run(call, order.isBusy(call) ? this::decideUnlessHeld : this::decide));
            });
        }

        @Override
        public void execute(Runnable job) {
            resume();
            if (emergencies.containsKey(call)) {
                job.run();
            } else {
                engine.gate().pass(call, this::needsAbsentService, () -> {
                    resume();
                    job.run();
                });
            }
        }

        @Override
        public void resume() {
            engine.thread().onFailure(failed);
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
                engine.answered();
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
            execute(this::decide);
        }

        private void failed(Throwable fault) {
            decided(withoutServices());
        }

        private Decision withoutServices() {
            return AbsentServiceRules.underOverload(parts.registry(), event);
        }

        /** A listening call is cleared without its service, and another network's PDUs may be kept for a set-up. */
        private boolean needsAbsentService() {
            return parts.registry().awaits(event)
                    || parts.sessions().isOwnedBy(call, ServiceSlot::isAway)
                    || (event.kind() == CallEvent.Kind.SET_UP && parts.calls().keepsAnyForSetUp());
        }
    }

    private final Parts parts;
    private final Engine engine;
    private final Sequencer<Long> order;
    /** How many emergency events each call has waiting. Nothing of such a call is held. */
    private final Map<Long, Integer> emergencies = new HashMap<>();

    private final Semaphore unrecordedRefusals = new Semaphore(MAX_UNRECORDED_REFUSALS);

    public CallDispatcher(Parts parts) {
        this.parts = parts;
        engine = parts.engine();
        order = new Sequencer<>(engine.thread()::soon);
    }

    /** Accepts an event from any thread. */
    public CompletionStage<Decision> accept(CallEvent event) {
        // What frees state or ends listening is never turned away.
        boolean vital = event.call().isEmergency()
                || event.kind() == CallEvent.Kind.RELEASE
                || event.kind() == CallEvent.Kind.LEAVE
                || event.kind() == CallEvent.Kind.TRANSFER;
        Turn turn = new Turn(event, false);
        if (!engine.admit(vital, turn)) {
            return completedFuture(turnAway(event));
        }
        if (turn.emergency) {
            engine.watchdog().guarantee(turn.result, turn::withoutServices);
        }
        return turn.result;
    }

    /** Tells the services that a call is over, where the switch has not. */
    CompletionStage<Decision> expire(Call call) {
        Turn turn = new Turn(CallEvent.of(CallEvent.Kind.RELEASE, call).withCause(DisconnectCause.TIMER_EXPIRY), true);
        return engine.admit(true, turn) ? turn.result : completedFuture(Decision.GO_ON);
    }

    /** An attempt to listen is recorded even now, as far as that adds only a bounded load. */
    private Decision turnAway(CallEvent event) {
        for (UplinkFacility facility : event.facilities()) {
            if (AbsentServiceRules.listeningServiceOf(parts.registry(), facility.pdu())
                            .isPresent()
                    && unrecordedRefusals.tryAcquire()) {
                engine.thread().post(() -> {
                    unrecordedRefusals.release();
                    parts.checks().record(event, facility.pdu(), "overloaded");
                });
            }
        }
        return AbsentServiceRules.underOverload(parts.registry(), event);
    }
}
