package tetra.ss.lab.call;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Decision;
import tetra.ss.api.host.SupplementaryServices;
import tetra.ss.codec.cmce.UplinkFacility;
import tetra.ss.codec.identity.Mni;

/** Takes a call event to the core of each network that the call reaches, as ANF-ISIIC and ANF-ISIGC would. */
final class CallEventRouter {
    private static final Set<CallEvent.Kind> CAN_BE_REJECTED =
            Set.of(CallEvent.Kind.SET_UP, CallEvent.Kind.OFFER, CallEvent.Kind.CONNECT, CallEvent.Kind.CONGESTION);

    private final Exchange exchange;

    CallEventRouter(Exchange exchange) {
        this.exchange = exchange;
    }

    Decision decide(LabCall call, CallEvent event) {
        event.facilities().forEach(facility -> facility.routeing().network().ifPresent(exchange::wake));
        Mni origin = event.subject()
                .map(subject -> exchange.servingNetwork(subject.identity()))
                .orElse(null);
        Set<Swmi> reached = reached(call, event, origin);
        reached.forEach(Swmi::wake);
        Decision decision = Decision.GO_ON;
        Call state = event.call();
        for (Swmi swmi : reached) {
            // Each network sees the coverage of its own sites.
            boolean controls = swmi.controller(state).equals(swmi.network()) || reached.size() == 1;
            CallEvent seen = event.withCall(
                    controls
                            ? state
                            : state.toBuilder()
                                    .coverage(call.coverageIn(swmi.network()))
                                    .build());
            if (origin != null && !origin.equals(swmi.network())) {
                seen = seen.by(event.subject().orElseThrow(), answersOf(event));
            }
            call.networks.add(swmi);
            Decision own = ask(swmi, call, seen);
            decision = decision.and(own);
            if (own.changedCall().isPresent()) {
                if (!controls) {
                    call.coverageAbroad.put(
                            swmi.network(), own.changedCall().get().coverage());
                }
                state = controls
                        ? own.changedCall().get()
                        : own.changedCall().get().toBuilder()
                                .coverage(state.coverage())
                                .build();
                decision = decision.change(state);
            }
            if (own.rejection().isPresent() && CAN_BE_REJECTED.contains(event.kind())) {
                break;
            }
            // The offer will be made anew, and this one's called state would mislead the next network.
            if (event.kind() == CallEvent.Kind.OFFER && (own.parks() || Offers.isDiverted(event.call(), state))) {
                break;
            }
        }
        return decision;
    }

    /** The network where the event arises comes first. */
    private Set<Swmi> reached(LabCall call, CallEvent event, @Nullable Mni origin) {
        Set<Swmi> reached = new LinkedHashSet<>();
        Stream.concat(
                        Stream.ofNullable(origin),
                        Stream.of(call.caller(), call.called()).map(exchange::servingNetwork))
                .forEach(network -> exchange.swmi(network).ifPresent(reached::add));
        if (event.kind() == CallEvent.Kind.RELEASE) {
            // A network that never heard of the call is not told of its end.
            reached.retainAll(call.networks);
        } else if (call.call.isGroupCall()) {
            call.participants.forEach(
                    user -> exchange.swmi(exchange.servingNetwork(user)).ifPresent(reached::add));
        }
        if (event.kind() == CallEvent.Kind.OFFER) {
            event.call()
                    .coverage()
                    .otherNetworks()
                    .forEach(other -> exchange.swmi(other).ifPresent(reached::add));
        }
        reached.addAll(call.networks);
        if (reached.isEmpty()) {
            exchange.swmi(exchange.servingNetwork(call.caller())).ifPresent(reached::add);
        }
        return reached;
    }

    /** A radio's PDUs are routed by its own network's core. Its rejects concern the far end too, and ask for nothing. */
    private static List<UplinkFacility> answersOf(CallEvent event) {
        return event.facilities().stream()
                .filter(facility -> facility.pdu().isReject())
                .toList();
    }

    private Decision ask(Swmi swmi, LabCall call, CallEvent event) {
        SupplementaryServices services = swmi.core().orElse(null);
        if (services == null) {
            return Decision.withoutServices(event);
        }
        if (!event.kind().isBasic() && !services.takes(event.kind())) {
            return Decision.GO_ON;
        }
        CompletableFuture<Decision> decided = services.decide(event).toCompletableFuture();
        if (event.call().isEmergency()) {
            return decided.join();
        }
        return makesWay(call, event) ? Decision.GO_ON : exchange.loop.awaitYielding(decided);
    }

    /**
     * Core may hold the end of a call that an emergency displaces, so nobody waits for that decision. The exception is a
     * listening call that has yet to connect, whose D-RELEASE answers the invocation.
     */
    private boolean makesWay(LabCall call, CallEvent event) {
        return exchange.loop.isServingEmergency()
                && (event.kind() == CallEvent.Kind.RELEASE || event.kind() == CallEvent.Kind.LEAVE)
                && (call.isConnected() || !call.isForListening());
    }
}
