package tetra.ss.core.call;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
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

    private final Parts parts;
    private final Engine engine;
    private final Sequencer<Long> order;
    /** How many emergency events each call has waiting. Nothing of such a call is held. */
    private final Map<Long, Integer> emergencies = new HashMap<>();

    public CallDispatcher(Parts parts) {
        this.parts = parts;
        engine = parts.engine();
        order = new Sequencer<>(engine.thread());
    }

    /** Accepts an event from any thread. */
    public CompletionStage<Decision> accept(CallEvent event) {
        CompletableFuture<Decision> decided = new CompletableFuture<>();
        // What frees state or ends listening is never turned away.
        boolean vital = event.call().isEmergency()
                || event.kind() == CallEvent.Kind.RELEASE
                || event.kind() == CallEvent.Kind.LEAVE
                || event.kind() == CallEvent.Kind.TRANSFER;
        return engine.admit(vital, decided, () -> dispatch(event, decided))
                ? decided
                : completedFuture(withoutServices(event));
    }

    private void dispatch(CallEvent event, CompletableFuture<Decision> decided) {
        long id = event.call().id();
        boolean emergency = event.call().isEmergency();
        Consumer<Decision> done = decision -> {
            if (emergency) {
                emergencies.computeIfPresent(id, (unused, waiting) -> waiting == 1 ? null : waiting - 1);
            }
            order.done(id);
            decided.complete(decision);
        };
        // The service may also go while the event waits for its turn, or for an invocation.
        Executor gate = job -> unlessHeld(id, job);
        if (emergency) {
            emergencies.merge(id, 1, Integer::sum);
            engine.gate().expedite(id);
        }
        Runnable job = () -> new Deliberation(parts, event, gate, done).start();
        if (engine.gate().isOpen() && engine.thread().hasNothingAhead() && !order.isBusy(id)) {
            // As for nearly every event.
            order.run(id, job);
            return;
        }
        engine.thread().soon(() -> gate.execute(() -> order.run(id, order.isBusy(id) ? () -> gate.execute(job) : job)));
    }

    private void unlessHeld(long call, Runnable job) {
        if (!emergencies.isEmpty() && emergencies.containsKey(call)) {
            job.run();
        } else {
            engine.gate().pass(call, job);
        }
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
