package tetra.ss.lab.call;

import java.util.List;
import java.util.Optional;
import tetra.ss.api.call.Additions;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.CallMode;
import tetra.ss.api.call.Coverage;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Party;
import tetra.ss.api.host.Directory;
import tetra.ss.codec.cmce.UConnect;
import tetra.ss.codec.cmce.USetup;
import tetra.ss.codec.cmce.UplinkFacility;
import tetra.ss.codec.cmce.element.BasicService;
import tetra.ss.codec.cmce.element.CommunicationType;
import tetra.ss.codec.cmce.element.DemandPriority;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.cmce.element.Duplex;
import tetra.ss.codec.cmce.element.Hook;
import tetra.ss.codec.cmce.element.TransmissionGrant;
import tetra.ss.codec.cmce.element.TransmitRequest;
import tetra.ss.codec.identity.ShortNumber;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.Notification;
import tetra.ss.lab.network.Network;
import tetra.ss.lab.radio.Radio;

/** Takes a call from U-SETUP to its connection. */
final class SetUp {
    private static final int MAX_DIVERSIONS = 5;

    private final Exchange exchange;
    private final Signalling out;
    private final Membership members;
    private final Floor floor;

    SetUp(Exchange exchange, Signalling out, Membership members, Floor floor) {
        this.exchange = exchange;
        this.out = out;
        this.members = members;
        this.floor = floor;
    }

    void request(Radio from, USetup pdu) {
        Optional<ShortNumber> shortNumber = Optional.of(pdu.calledParty())
                .filter(ShortNumber.class::isInstance)
                .map(ShortNumber.class::cast);
        Tsi called = shortNumber
                .flatMap(number -> exchange.network.shortNumber(from.identity(), number.value()))
                .or(() -> pdu.calledParty().resolve(from.serving()))
                .orElseGet(() -> Party.nobody(from.serving()).identity());

        BasicService service = suiting(pdu.basicService(), called);
        boolean individual = service.communicationType() == CommunicationType.INDIVIDUAL;
        Optional<LabCall> made = exchange.newCall(
                caller(from, pdu),
                called(called, pdu),
                service,
                call -> call.priority(pdu.priority().code())
                        .areaSelection(pdu.areaSelection())
                        .duplex(individual ? pdu.duplex() : Duplex.SIMPLEX));
        if (made.isEmpty()) {
            out.release(0, from.identity(), DisconnectCause.CONGESTION, Additions.NONE);
            return;
        }
        LabCall call = made.get();
        call.hook = pdu.hook();
        call.callerTalksFirst = pdu.transmitRequest() == TransmitRequest.REQUESTED;
        CallEvent event = setUpBy(from, call, pdu.facilities());
        begin(call, from, shortNumber.map(event::withShortNumber).orElse(event));
    }

    void begin(LabCall call, Radio from, List<UplinkFacility> facilities) {
        begin(call, from, setUpBy(from, call, facilities));
    }

    private static CallEvent setUpBy(Radio from, LabCall call, List<UplinkFacility> facilities) {
        return CallEvent.of(CallEvent.Kind.SET_UP, call.call).by(from.requester(), facilities);
    }

    private void begin(LabCall call, Radio from, CallEvent event) {
        Decision decision = exchange.decide(call, event);
        suitCalledParty(call);
        List<LabCall> earlier = exchange.occupying(from.identity());
        call.participants.add(from.identity());
        if (call.released) {
            out.release(call.airId(), from.identity(), call.cause, call.parting);
            return;
        }
        if (isEnded(call, decision, obstacle(call))) {
            return;
        }
        Optional<LabCall> running = exchange.calls().stream()
                .filter(other -> other.connected
                        && other.call.isGroupCall()
                        && other.called().equals(call.called()))
                .findFirst();
        members.withdraw(
                from,
                earlier.stream()
                        .filter(other -> !running.equals(Optional.of(other)))
                        .toList(),
                DisconnectCause.USER_REQUEST);
        if (running.isPresent()) {
            join(running.get(), call, from, decision);
            return;
        }
        if (call.call.mode() == CallMode.LISTEN_TO_CALLED) {
            call.hook = Hook.DIRECT;
        }
        out.proceeding(call, decision.additionsFor(from.identity()));
        offer(call, 0);
    }

    void alert(LabCall call, Radio from) {
        if (!call.connected && from.identity().equals(call.called())) {
            out.alert(call, Additions.NONE);
        }
    }

    /** Returns false if the call is not waiting for this radio's answer. */
    boolean answer(LabCall call, Radio from, UConnect pdu) {
        if (call.connected || !from.identity().equals(call.called())) {
            return false;
        }
        if (pdu.duplex() == Duplex.SIMPLEX) {
            call.call = call.call.toBuilder().duplex(Duplex.SIMPLEX).build();
            call.assignFirstTalker();
        }
        Decision decision = exchange.decide(call, CallEvent.Kind.CONNECT, from, pdu.facilities());
        if (!isEnded(call, decision, Optional.empty())) {
            call.connected = true;
            out.connect(call, call.caller(), decision.additionsFor(call.caller()));
            out.connectAcknowledge(call, decision.additionsFor(call.called()));
        }
        return true;
    }

    private void offer(LabCall call, int diversions) {
        Tsi called = call.called();
        call.assignFirstTalker();
        Decision decision = exchange.decide(
                call, CallEvent.of(CallEvent.Kind.OFFER, call.call).withCalledState(stateOfCalled(call)));
        boolean diverted = !call.called().equals(called);
        Optional<DisconnectCause> obstacle = obstacle(call);
        if (diverted && diversions == MAX_DIVERSIONS) {
            obstacle = Optional.of(DisconnectCause.SWMI_REQUEST);
        } else if (!diverted && stateOfCalled(call) != CallEvent.CalledState.FREE) {
            obstacle = Optional.of(
                    exchange.isReachable(called)
                            ? DisconnectCause.CALLED_PARTY_BUSY
                            : DisconnectCause.CALLED_PARTY_NOT_REACHABLE);
        }
        if (isEnded(call, decision, obstacle)) {
            return;
        }
        out.inform(call, call.caller(), decision.additionsFor(call.caller()));
        if (diverted) {
            suitCalledParty(call);
            offer(call, diversions + 1);
        } else if (call.call.isGroupCall()) {
            connectGroup(call, decision);
        } else {
            take(call, exchange.air.radio(called));
            out.setup(call, called, decision.additionsFor(called));
        }
    }

    private void connectGroup(LabCall call, Decision offered) {
        List<Radio> reached = exchange.network.usersOf(call.called()).stream()
                .filter(member -> !member.equals(call.caller()))
                .map(exchange.air::radio)
                .filter(member -> members.isEligible(call, member)
                        && (call.call.isEmergency()
                                || exchange.occupying(member.identity()).isEmpty()))
                .toList();
        for (Radio member : reached) {
            take(call, member);
            out.setup(call, member.identity(), call.additions(offered, member.identity()));
        }
        Decision decision = exchange.decide(call, CallEvent.Kind.CONNECT);
        if (!isEnded(call, decision, Optional.empty())) {
            call.connected = true;
            out.connect(call, call.caller(), decision.additionsFor(call.caller()));
        }
    }

    /** A U-SETUP to a group that is in a call already makes the caller part of that call. */
    private void join(LabCall running, LabCall attempt, Radio from, Decision decision) {
        Tsi user = from.identity();
        if (attempt.call.isEmergency()) {
            running.call = running.call.toBuilder()
                    .priority(Call.EMERGENCY_PRIORITY)
                    .coverage(Coverage.EVERYWHERE)
                    .build();
        }
        Optional<Additions> entry =
                members.isEligible(running, from) ? members.enter(running, from, true) : Optional.empty();
        if (entry.isEmpty()) {
            members.release(attempt, DisconnectCause.SS_SPECIFIC, user, Additions.of(Notification.CALL_REJECTED_BY_AS));
            return;
        }
        members.discard(attempt);
        running.joiners.put(user, attempt.call.caller());
        out.connect(running, user, decision.additionsFor(user).and(entry.get()));
        if (running.call.talker().isPresent() && !running.isTalking(user)) {
            out.granted(
                    running,
                    user,
                    TransmissionGrant.GRANTED_TO_ANOTHER,
                    new Additions(
                            List.of(), List.of(), Optional.empty(), entry.get().showsTalker()));
        }
        if (attempt.callerTalksFirst && (running.call.talker().isEmpty() || attempt.call.isEmergency())) {
            floor.demand(running, from, attempt.call.isEmergency() ? DemandPriority.EMERGENCY : DemandPriority.LOW);
        }
        exchange.network
                .usersOf(running.called())
                .forEach(member -> members.offerLateEntry(exchange.air.radio(member)));
    }

    private void take(LabCall call, Radio radio) {
        List<LabCall> others = exchange.occupying(radio.identity());
        call.participants.add(radio.identity());
        members.withdraw(radio, others, DisconnectCause.PRE_EMPTED);
    }

    /** A radio leaves a group call for an individual one, and any call for an emergency. */
    private CallEvent.CalledState stateOfCalled(LabCall call) {
        if (call.call.isGroupCall()) {
            return CallEvent.CalledState.FREE;
        }
        if (!exchange.isReachable(call.called())) {
            return CallEvent.CalledState.NOT_REACHABLE;
        }
        boolean busy = exchange.occupying(call.called()).stream()
                .anyMatch(other -> call.call.mode() == CallMode.LISTEN_TO_CALLED
                        || other.call.isEmergency()
                        || !(other.call.isGroupCall() || call.call.isEmergency()));
        return busy ? CallEvent.CalledState.BUSY : CallEvent.CalledState.FREE;
    }

    private Optional<DisconnectCause> obstacle(LabCall call) {
        if (exchange.network.kindOf(call.called()) == Directory.Kind.UNKNOWN) {
            return Optional.of(DisconnectCause.UNKNOWN_IDENTITY);
        }
        return call.called().equals(call.caller())
                ? Optional.of(DisconnectCause.TRAFFIC_CASE_NOT_ALLOWED)
                : Optional.empty();
    }

    private boolean isEnded(LabCall call, Decision decision, Optional<DisconnectCause> obstacle) {
        // What was meant for a PDU that is not sent is dropped, except for the caller.
        Additions forCaller = decision.additionsFor(call.caller());
        decision.rejection()
                .or(() -> obstacle)
                .ifPresent(cause -> members.release(call, cause, call.caller(), forCaller));
        return call.released;
    }

    /** A decision may have put a group in a user's place, or the reverse. */
    private void suitCalledParty(LabCall call) {
        call.call = call.call.toBuilder()
                .service(suiting(call.call.service(), call.called()))
                .build();
        if (call.call.isGroupCall()) {
            call.call = call.call.toBuilder().duplex(Duplex.SIMPLEX).build();
            call.hook = Hook.DIRECT;
        }
    }

    /** The address decides whether a call is a group call, whatever the radio thought. */
    private BasicService suiting(BasicService asked, Tsi called) {
        boolean toGroup = exchange.network.kindOf(called) == Directory.Kind.GROUP;
        if (toGroup == (asked.communicationType() != CommunicationType.INDIVIDUAL)) {
            return asked;
        }
        return new BasicService(
                asked.circuitMode(),
                asked.encryption(),
                toGroup ? CommunicationType.GROUP : CommunicationType.INDIVIDUAL,
                asked.variant());
    }

    private static Party caller(Radio radio, USetup pdu) {
        Party party = switch (pdu.clir()) {
            case DEFAULT -> radio.party();
            case SHOW -> Party.of(radio.identity());
            case RESTRICT -> radio.party().restricted();
        };
        return throughGateway(party, radio, pdu);
    }

    private Party called(Tsi identity, USetup pdu) {
        return exchange.air
                .find(identity)
                .map(radio -> throughGateway(radio.party(), radio, pdu))
                .orElseGet(() -> Party.of(identity));
    }

    private static Party throughGateway(Party party, Radio radio, USetup pdu) {
        return radio.has(Network.Trait.GATEWAY)
                ? new Party(party.identity(), party.presentation(), pdu.externalNumber(), Optional.empty())
                : party;
    }
}
