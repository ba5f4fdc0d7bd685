package tetra.ss.core.call;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.CallMode;
import tetra.ss.api.call.Decision;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.identity.Mni;
import tetra.ss.core.listening.Sessions;
import tetra.ss.core.registry.Registry;
import tetra.ss.core.request.Requests;
import tetra.ss.core.request.Screen;
import tetra.ss.core.request.Sender;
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
            Sender out,
            CallTable calls,
            Sessions sessions,
            Mni network) {}

    private final Parts parts;
    private final Engine engine;
    private final Sequencer<Long> order;

    public CallDispatcher(Parts parts) {
        this.parts = parts;
        engine = parts.engine();
        order = new Sequencer<>(engine.thread());
    }

    /** Accepts an event from any thread. */
    public CompletionStage<Decision> accept(CallEvent event) {
        CompletableFuture<Decision> decided = new CompletableFuture<>();
        // A release frees state and ends listening, so it is never turned away.
        boolean vital = event.call().isEmergency()
                || event.kind() == CallEvent.Kind.RELEASE
                || event.kind() == CallEvent.Kind.LEAVE;
        return engine.admit(vital, decided, () -> dispatch(event, decided))
                ? decided
                : completedFuture(withoutServices(event));
    }

    private void dispatch(CallEvent event, CompletableFuture<Decision> decided) {
        long id = event.call().id();
        Runnable job = () -> order.run(
                id,
                () -> new Deliberation(parts, event, decision -> {
                            order.done(id);
                            decided.complete(decision);
                        })
                        .start());
        if (event.call().isEmergency()) {
            engine.gate().expedite(id, job);
        } else {
            engine.gate().pass(id, job);
        }
    }

    /** Under overload a basic call goes on, but one that is meant for listening must not. */
    private Decision withoutServices(CallEvent event) {
        boolean forListening = event.call().mode() != CallMode.ORDINARY
                || (event.kind() == CallEvent.Kind.SET_UP
                        && event.facilities().stream()
                                .anyMatch(facility -> Deliberation.clearsCall(parts.registry(), facility.pdu())));
        return forListening ? Decision.GO_ON.reject(DisconnectCause.CONGESTION) : Decision.GO_ON;
    }
}
