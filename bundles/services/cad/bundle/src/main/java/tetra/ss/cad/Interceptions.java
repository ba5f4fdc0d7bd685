package tetra.ss.cad;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import tetra.ss.api.call.Call;
import tetra.ss.api.remote.EventFeed;
import tetra.ss.api.service.When;
import tetra.ss.cad.api.CallAuthorization;
import tetra.ss.cad.api.InterceptedCall;
import tetra.ss.cad.pdu.CadLayouts;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.kit.Kit;
import tetra.ss.kit.pdu.Pdu;
import tetra.ss.kit.state.CallTable;

/** The intercepted calls. Their dispatchers are told of each change. It belongs to core's thread. */
final class Interceptions {
    private final Kit kit;
    private final CallTable<Interception> table;
    private final EventFeed<InterceptedCall> feed;

    Interceptions(Kit kit) {
        this.kit = kit;
        table = kit.perCall("interceptions", Interception.FORMAT);
        feed = kit.events(
                "call", "A call waits for you, or no longer does", InterceptedCall.class, CallAuthorization.MANAGE);
    }

    When anyForCall() {
        return table.hasRow();
    }

    Optional<Interception> of(long call) {
        return table.get(call);
    }

    List<Long> calls() {
        List<Long> all = new ArrayList<>();
        table.calls().forEachRemaining(all::add);
        return all;
    }

    void set(Call call, Interception interception) {
        table.put(call.id(), interception);
        InterceptedCall event = interception.describe(call);
        // Being named in the restriction is all the right that a dispatcher needs.
        interception.dispatchers().forEach(dispatcher -> feed.publish(dispatcher, List.of(), event));
    }

    void tellWhoAnswered(Call call, Interception accepted) {
        accepted.actor()
                .ifPresent(dispatcher -> feed.publish(
                        dispatcher,
                        accepted.dispatchers().contains(dispatcher) ? List.of() : List.of(accepted.restricted(call)),
                        accepted.describe(call, call.called())));
    }

    /** Returns INTERCEPTED, DIVERTED or REJECTED for the caller, where that may be sent. */
    Optional<SsPdu> notice(Pdu<CadLayouts.Notice> kind, Interception interception) {
        return kit.unasked(kind, CadLayouts.Notice.of(interception.reason()));
    }
}
