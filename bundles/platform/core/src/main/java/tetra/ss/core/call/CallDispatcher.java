package tetra.ss.core.call;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.CallMode;
import tetra.ss.api.call.Decision;
import tetra.ss.api.host.Directory;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.core.isi.Router;
import tetra.ss.core.listening.Sessions;
import tetra.ss.core.registry.Registry;
import tetra.ss.core.request.Requests;
import tetra.ss.core.request.Screen;
import tetra.ss.core.run.Engine;
import tetra.ss.core.run.Sequencer;

/** Takes call events in, and keeps each call's in order. */
public final class CallDispatcher {
    /** What deciding an event needs. */
    public record Parts(
            Engine engine,
            Registry registry,
            Screen screen,
            Requests requests,
            Router out,
            CallTable calls,
            Sessions sessions,
            Directory directory) {}

    /** One event, from its arrival on core's thread to its decision. */
    private final class Turn implements Runnable, Deliberation.Turn {
        private final CompletableFuture<Decision> result = new CompletableFuture<>();
        private final CallEvent event;
        private final Long call;
        private final boolean emergency;

        Turn(CallEvent event) {
            this.event = event;
            call = event.call().id();
            emergency = event.call().isEmergency();
        }

        @Override
        public void run() {
            if (emergency) {
                emergencies.merge(call, 1, Integer::sum);
                engine.gate().expedite(call);
            }
            if (engine.gate().isOpen() && engine.thread().hasNothingAhead() && order.begin(call)) {
                // As for nearly every event.
                deliberate();
                return;
            }
            // The service may also go while the event waits for its turn.
            engine.thread()
                    .soon(() -> execute(() ->
                            order.run(call, order.isBusy(call) ? () -> execute(this::deliberate) : this::deliberate)));
        }

        @Override
        public void execute(Runnable job) {
            if (emergencies.containsKey(call)) {
                job.run();
            } else {
                engine.gate().pass(call, job);
            }
        }

        @Override
        public void decided(Decision decision) {
            if (emergency) {
                emergencies.computeIfPresent(call, (unused, waiting) -> waiting == 1 ? null : waiting - 1);
            }
            order.done(call);
            engine.answered();
            result.complete(decision);
        }

        private void deliberate() {
            new Deliberation(parts, event, this).start();
        }
    }

    private final Parts parts;
    private final Engine engine;
    private final Sequencer<Long> order;
    /** How many emergency events each call has waiting. Nothing of such a call is held. */
    private final Map<Long, Integer> emergencies = new HashMap<>();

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
        Turn turn = new Turn(event);
        return engine.admit(vital, turn) ? turn.result : completedFuture(withoutServices(event));
    }

    /** Under overload a basic call goes on, but one that is meant for listening must not. */
    private Decision withoutServices(CallEvent event) {
        boolean forListening = event.call().mode() != CallMode.ORDINARY
                || (event.kind() == CallEvent.Kind.SET_UP
                        && event.facilities().stream()
                                .anyMatch(facility -> Deliberation.clearsCall(parts.registry(), facility.pdu())));
        return forListening ? Decision.GO_ON.reject(DisconnectCause.CONGESTION).fittedTo(event) : Decision.GO_ON;
    }
}
