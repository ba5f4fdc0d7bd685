package tetra.ss.lab.call;

import java.util.List;
import java.util.Optional;
import tetra.ss.api.call.Additions;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.CallMode;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Party;
import tetra.ss.codec.cmce.UConnect;
import tetra.ss.codec.cmce.USetup;
import tetra.ss.codec.cmce.UplinkFacility;
import tetra.ss.codec.cmce.element.BasicService;
import tetra.ss.codec.cmce.element.CommunicationType;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.cmce.element.Duplex;
import tetra.ss.codec.cmce.element.Hook;
import tetra.ss.codec.cmce.element.TransmitRequest;
import tetra.ss.codec.identity.ShortNumber;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.lab.radio.Radio;

/** Takes a call from U-SETUP, or from core's command, to its first offer. */
final class SetUp {
    private final Exchange exchange;
    private final Signalling out;
    private final Membership members;
    private final Offers offers;

    SetUp(Exchange exchange, Signalling out, Membership members, Offers offers) {
        this.exchange = exchange;
        this.out = out;
        this.members = members;
        this.offers = offers;
    }

    void request(Radio from, USetup pdu) {
        Optional<ShortNumber> shortNumber = Optional.of(pdu.calledParty())
                .filter(ShortNumber.class::isInstance)
                .map(ShortNumber.class::cast);
        Tsi called = exchange.dialled(from, pdu.calledParty());
        BasicService service = offers.suiting(pdu.basicService(), called);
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
        call.askedHook = pdu.hook();
        call.hook = pdu.hook();
        call.callerTalksFirst = pdu.transmitRequest() == TransmitRequest.REQUESTED;
        CallEvent event = setUpBy(from, call, pdu.facilities()).withClirControl(pdu.clir());
        begin(call, from, shortNumber.map(event::withShortNumber).orElse(event));
    }

    void begin(LabCall call, Radio from, List<UplinkFacility> facilities) {
        begin(call, from, setUpBy(from, call, facilities));
    }

    private static CallEvent setUpBy(Radio from, LabCall call, List<UplinkFacility> facilities) {
        return CallEvent.of(CallEvent.Kind.SET_UP, call.call).by(from.requester(), facilities);
    }

    /** Rings the user for whom core sets up a call. */
    void ringCaller(LabCall call) {
        Tsi user = call.caller();
        if (!exchange.isReachable(user) || !exchange.occupying(user).isEmpty()) {
            members.release(call, DisconnectCause.SWMI_REQUEST);
            return;
        }
        call.phase = LabCall.Phase.RINGING_CALLER;
        call.participants.add(user);
        exchange.timers.start(call, Offers.MAX_RINGING, () -> members.release(call, DisconnectCause.TIMER_EXPIRY));
        out.ringCaller(call);
    }

    /** Returns false if the call is not waiting for this radio's answer. */
    boolean answer(LabCall call, Radio from, UConnect pdu) {
        if (call.phase != LabCall.Phase.RINGING_CALLER || !from.identity().equals(call.caller())) {
            return offers.answer(call, from, pdu);
        }
        exchange.timers.stop(call);
        call.phase = LabCall.Phase.SETTING_UP;
        call.callerIsConnected = true;
        out.connectAcknowledge(call, call.caller(), Additions.NONE);
        begin(call, from, pdu.facilities());
        return true;
    }

    private void begin(LabCall call, Radio from, CallEvent event) {
        Tsi user = from.identity();
        Decision decision = exchange.decide(call, event);
        offers.suitCalledParty(call);
        if (call.released) {
            if (!call.callerIsConnected) {
                out.release(call.airId(), user, call.cause, call.parting);
            }
            return;
        }
        Optional<LabCall> running = exchange.runningCallFor(call);
        List<LabCall> earlier = exchange.occupying(user).stream()
                .filter(other -> other != call && !other.waitsAt(user) && !running.equals(Optional.of(other)))
                .toList();
        call.participants.add(user);
        if (offers.isEnded(call, decision, offers.obstacle(call))) {
            return;
        }
        members.withdraw(from, earlier, DisconnectCause.USER_REQUEST);
        if (call.call.mode() == CallMode.LISTEN_TO_CALLED) {
            call.hook = Hook.DIRECT;
        }
        if (decision.parks()) {
            offers.park(call);
            out.proceeding(call, decision.additionsFor(user));
        } else if (running.isPresent() && offers.obtainChannels(call)) {
            offers.join(running.get(), call, decision, call.callerIsConnected);
        } else {
            out.proceeding(call, decision.additionsFor(user));
            offers.offer(call);
        }
    }

    private static Party caller(Radio radio, USetup pdu) {
        Party party = radio.party(pdu);
        return switch (pdu.clir()) {
            case DEFAULT -> party;
            case SHOW ->
                new Party(party.identity(), Party.Presentation.ALLOWED, party.externalNumber(), party.externalName());
            case RESTRICT -> party.restricted();
        };
    }

    private Party called(Tsi identity, USetup pdu) {
        return exchange.air.find(identity).map(radio -> radio.party(pdu)).orElseGet(() -> Party.of(identity));
    }
}
