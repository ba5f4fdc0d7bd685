package tetra.ss.cad;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.CallMode;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Diversion;
import tetra.ss.api.call.Party;
import tetra.ss.api.call.Place;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.host.Ability;
import tetra.ss.api.host.Directory;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.service.When;
import tetra.ss.cad.api.CallDirection;
import tetra.ss.cad.api.InterceptedCall.Reason;
import tetra.ss.cad.api.InterceptedCall.State;
import tetra.ss.cad.api.Restriction;
import tetra.ss.cad.pdu.CadLayouts;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsType;
import tetra.ss.kit.Kit;
import tetra.ss.kit.pdu.Elements;
import tetra.ss.kit.pdu.Pdu;
import tetra.ss.kit.state.CallTable;
import tetra.ss.kit.state.Format;
import tetra.ss.kit.state.StoredTable;

/** Catches calls (EN 300 392-10-6, 4.2.2.2), wherever it has the party's restrictions: at home, and where they visit. */
final class Interceptor {
    private static final Decision PAST_BIC = Decision.GO_ON.override(Place.INCOMING_BIC);

    private final Kit kit;
    private final ServiceContext context;
    private final StoredTable<List<Restriction>> restrictions;
    private final Interceptions interceptions;
    private final Supplier<CadConfig> config;
    /** The set-ups of restricted callers, between CAD's place and the end of table 1, with what has caught them so far. */
    private final CallTable<Optional<Reason>> setUps;

    Interceptor(
            Kit kit,
            StoredTable<List<Restriction>> restrictions,
            Interceptions interceptions,
            Supplier<CadConfig> config) {
        this.kit = kit;
        this.restrictions = restrictions;
        this.interceptions = interceptions;
        this.config = config;
        context = kit.context();
        setUps = kit.perCall("set-ups", Format.of(1, Elements.when("caught", Interception.REASON)));
    }

    /** Tells whether a dispatcher's radio could take a call now. One in a group call leaves that. */
    static boolean isAvailable(ServiceContext context, Tsi dispatcher) {
        return (context.directory().isAbroad(dispatcher) || context.directory().isReachable(dispatcher))
                && context.calls().occupying(dispatcher).stream()
                        .allMatch(other -> other.isGroupCall() && !other.isEmergency());
    }

    void declare() {
        When caught = interceptions.anyForCall();
        kit.at(Place.OUTGOING_CAD, When.callerIn(restrictions.name()), this::noteSetUp);
        kit.on(Set.of(CallEvent.Kind.SET_UP), setUps.hasRow(), event -> interceptSetUp(event.call()));
        kit.at(Place.INCOMING_CAD, When.calledIn(restrictions.name()).or(caught), this::offered);
        kit.on(Set.of(CallEvent.Kind.CONNECT, CallEvent.Kind.TRANSFER), caught, event -> connected(event.call()));
        kit.on(Set.of(CallEvent.Kind.RELEASE), caught, event -> released(event.call()));
    }

    /**
     * Nobody is told yet. A later service may still reject the call, select its area, or make it a call for listening,
     * of which no dispatcher may learn.
     */
    private Decision noteSetUp(CallEvent event) {
        Call call = event.call();
        Restriction restriction = inForce(call, CallDirection.OUTGOING);
        if (restriction == null) {
            return Decision.GO_ON;
        }
        Optional<Reason> reason = Restrictions.reasonFor(restriction, call);
        setUps.put(call.id(), reason);
        // Barring is skipped only where the call cannot go on without a dispatcher's word.
        boolean needsWord = reason.isPresent() && !config.get().unansweredCallsGoOn() && !mayBeForListening(event);
        return needsWord ? Decision.GO_ON.override(Place.OUTGOING_BOC) : Decision.GO_ON;
    }

    /** AL's draft of 1996 has CI's SS type. CI itself has a PDU in a set-up only for a gateway's caller. */
    private static boolean mayBeForListening(CallEvent setUp) {
        boolean external = setUp.call().caller().externalNumber().isPresent();
        return setUp.facilities().stream()
                .map(each -> each.pdu().type())
                .anyMatch(type -> type.equals(SsType.AL) || (type.equals(SsType.CI) && !external));
    }

    /** After table 1, core asks first the services that make calls for listening. */
    private Decision interceptSetUp(Call call) {
        Optional<Optional<Reason>> noted = setUps.get(call.id());
        if (noted.isEmpty()) {
            return Decision.GO_ON;
        }
        setUps.remove(call.id());
        Restriction restriction = inForce(call, CallDirection.OUTGOING);
        return restriction == null
                ? Decision.GO_ON
                : noted.get()
                        .or(() -> Restrictions.reasonFor(restriction, call))
                        .map(reason -> intercept(call, restriction, reason))
                        .orElse(Decision.GO_ON);
    }

    private Decision offered(CallEvent offer) {
        Call call = offer.call();
        Interception earlier = interceptions.of(call.id()).orElse(null);
        if (earlier != null
                && earlier.state() == State.TAKEN
                && earlier.actor().equals(Optional.of(call.called().identity()))) {
            return offeredToDispatcher(offer, earlier);
        }
        if (earlier != null && earlier.state() == State.WAITING && earlier.direction() == CallDirection.OUTGOING) {
            // The other network had parked it too, and has taken it up.
            interceptions.set(call, earlier.in(State.CANCELLED, Optional.empty()));
        }
        Restriction restriction = inForce(call, CallDirection.INCOMING);
        Reason reason = restriction == null
                ? null
                : Restrictions.reasonFor(restriction, call).orElse(null);
        if (restriction == null || reason == null) {
            return Decision.GO_ON;
        }
        if (earlier != null && isSettledBy(earlier, call, restriction)) {
            return earlier.state() == State.ACCEPTED ? PAST_BIC : Decision.GO_ON;
        }
        return offer.isFailedOffer() ? Decision.GO_ON : intercept(call, restriction, reason);
    }

    /** A call does not return to the dispatcher who has authorized it, unless it has been forwarded since (4.3.11). */
    private static boolean isSettledBy(Interception earlier, Call call, Restriction restriction) {
        boolean sameParty = earlier.target(call).identity().equals(call.called().identity());
        boolean sameRestriction = sameParty && earlier.direction() == CallDirection.INCOMING;
        boolean sentHere = sameParty
                || call.lastDiversion()
                        .filter(last -> last.reason() == Diversion.Reason.TRANSFER
                                || last.reason() == Diversion.Reason.DISPATCHER)
                        .isPresent();
        boolean sameDispatcher =
                earlier.actor().filter(restriction.dispatchers()::contains).isPresent();
        return earlier.state() == State.ACCEPTED
                ? sameRestriction || (sameDispatcher && sentHere)
                : earlier.state() == State.UNANSWERED && sameRestriction;
    }

    /** A dispatcher who turns out to be busy or away does not cost the call: it waits again. */
    private Decision offeredToDispatcher(CallEvent offer, Interception taken) {
        Call call = offer.call();
        if (offer.calledState() == CallEvent.CalledState.FREE || offer.isFailedOffer()) {
            return PAST_BIC.presentCaller(call.called().identity(), Party.Presentation.ALLOWED);
        }
        interceptions.set(call, taken.in(State.WAITING, Optional.empty()));
        return Decision.GO_ON.park();
    }

    private Decision intercept(Call call, Restriction restriction, Reason reason) {
        CadConfig settings = config.get();
        Interception caught = new Interception(
                State.WAITING,
                restriction.direction(),
                reason,
                restriction.dispatchers(),
                call.diversions().size(),
                context.now(),
                settings.unansweredCallsGoOn(),
                Optional.empty());
        if (!context.hostCan(Ability.ROUTING)) {
            return caught.goesOnUnanswered()
                    ? Decision.GO_ON
                    : telling(Decision.GO_ON.reject(DisconnectCause.SS_SPECIFIC), call, CadLayouts.REJECTED, caught);
        }
        context.startTimer(call.id(), Duration.ofSeconds(settings.waitSeconds()));
        Optional<Tsi> taker = restriction.dispatchers().stream()
                .filter(each -> restriction.direct() && isAvailable(context, each))
                .findFirst();
        interceptions.set(call, caught.in(taker.isPresent() ? State.TAKEN : State.WAITING, taker));
        return taker.map(to -> Decision.GO_ON.change(call.divertedTo(Party.of(to), Diversion.Reason.DISPATCHER)))
                .map(diverted -> telling(diverted, call, CadLayouts.DIVERTED, caught))
                .orElseGet(() -> telling(Decision.GO_ON.park(), call, CadLayouts.INTERCEPTED, caught));
    }

    /** Whoever has authorized an outgoing call learns who answers it, despite COLR (EN 300 392-12-1, 5.6.4). */
    private Decision connected(Call call) {
        Interception interception = interceptions.of(call.id()).orElse(null);
        if (interception != null
                && interception.state() == State.ACCEPTED
                && interception.direction() == CallDirection.OUTGOING
                && !interception.target(call).identity().equals(call.called().identity())) {
            interceptions.tellWhoAnswered(call, interception);
        }
        return Decision.GO_ON;
    }

    private Decision released(Call call) {
        Interception interception = interceptions.of(call.id()).orElse(null);
        if (interception != null) {
            context.stopTimer(call.id());
            if (interception.isUndecided()) {
                interceptions.set(call, interception.in(State.CANCELLED, Optional.empty()));
                kit.unasked(CadLayouts.CANCEL, call.airIdentifier())
                        .ifPresent(pdu -> interception.dispatchers().forEach(each -> context.send(each, pdu)));
            }
        }
        return Decision.GO_ON;
    }

    private Decision telling(Decision decision, Call call, Pdu<CadLayouts.Notice> kind, Interception caught) {
        return interceptions
                .notice(kind, caught)
                .map(pdu -> decision.tell(call.caller().identity(), pdu))
                .orElse(decision);
    }

    /** Returns the restriction that a call must be checked against. A call with one of its dispatchers needs no leave. */
    private @Nullable Restriction inForce(Call call, CallDirection direction) {
        Tsi party = (direction == CallDirection.OUTGOING ? call.caller() : call.called()).identity();
        List<Restriction> all = restrictions.get(party).orElse(null);
        if (all == null
                || call.mode() != CallMode.ORDINARY
                || call.isEmergency()
                || call.priority() >= config.get().bypassPriority()) {
            return null;
        }
        Traffic traffic = Restrictions.trafficOf(call);
        for (Restriction each : all) {
            if (each.direction() == direction
                    && !each.deactivated()
                    && each.traffic().contains(traffic)
                    && !each.dispatchers().contains(call.caller().identity())
                    && !each.dispatchers().contains(call.called().identity())) {
                return subscribes(party, traffic) ? each : null;
            }
        }
        return null;
    }

    /** A visitor's restrictions have come from their home, which has checked. */
    private boolean subscribes(Tsi party, Traffic traffic) {
        Directory directory = context.directory();
        return !party.mni().equals(directory.network()) || directory.subscribes(party, SsType.CAD, traffic);
    }
}
