package tetra.ss.lab.call;

import java.util.Optional;
import tetra.ss.api.call.Additions;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallMode;
import tetra.ss.api.call.Party;
import tetra.ss.api.call.Talker;
import tetra.ss.codec.cmce.DAlert;
import tetra.ss.codec.cmce.DCallProceeding;
import tetra.ss.codec.cmce.DCallRestore;
import tetra.ss.codec.cmce.DConnect;
import tetra.ss.codec.cmce.DConnectAcknowledge;
import tetra.ss.codec.cmce.DInfo;
import tetra.ss.codec.cmce.DRelease;
import tetra.ss.codec.cmce.DSetup;
import tetra.ss.codec.cmce.DTxCeased;
import tetra.ss.codec.cmce.DTxGranted;
import tetra.ss.codec.cmce.DTxInterrupt;
import tetra.ss.codec.cmce.DownlinkExtras;
import tetra.ss.codec.cmce.DownlinkPdu;
import tetra.ss.codec.cmce.element.CallPriority;
import tetra.ss.codec.cmce.element.CallTimeOut;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.cmce.element.Hook;
import tetra.ss.codec.cmce.element.Modify;
import tetra.ss.codec.cmce.element.Ownership;
import tetra.ss.codec.cmce.element.RequestPermission;
import tetra.ss.codec.cmce.element.SetupTimeOut;
import tetra.ss.codec.cmce.element.TransmissionGrant;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.lab.radio.Air;

/** Builds the downlink PDUs of a call, with what the services add, and sends them. */
final class Signalling {
    /** The lab has no call time-outs. */
    private static final CallTimeOut TIME_OUT = CallTimeOut.INFINITE;

    private final Air air;
    private final Exchange exchange;

    Signalling(Exchange exchange) {
        air = exchange.air;
        this.exchange = exchange;
    }

    void proceeding(LabCall call, Additions more) {
        send(
                call,
                call.caller(),
                more,
                new DCallProceeding(
                        call.airId(),
                        SetupTimeOut.PREDEFINED,
                        call.hook,
                        call.call.duplex(),
                        Optional.empty(),
                        Optional.empty(),
                        more.notification(),
                        extras(more)));
    }

    void alert(LabCall call, Additions more) {
        send(
                call,
                call.caller(),
                more,
                new DAlert(
                        call.airId(),
                        SetupTimeOut.PREDEFINED,
                        call.call.duplex(),
                        false,
                        Optional.empty(),
                        more.notification(),
                        extras(more)));
    }

    void setup(LabCall call, Tsi to, Additions more) {
        Call state = call.call;
        boolean affected = state.mode() == CallMode.LISTEN_TO_CALLED && to.equals(call.called());
        boolean attached = !call.participants.contains(to);
        Optional<Party> shown = Optional.of(state.caller())
                .filter(caller -> !affected && (!caller.isRestricted() || (attached && more.showsTalker())));
        send(
                call,
                to,
                more,
                new DSetup(
                        call.airId(),
                        TIME_OUT,
                        attached ? Hook.DIRECT : call.hook,
                        state.duplex(),
                        state.service(),
                        affected ? TransmissionGrant.NOT_GRANTED : call.grantFor(to),
                        permission(call, to),
                        CallPriority.of(state.priority()),
                        more.notification(),
                        Optional.empty(),
                        shown.map(party -> address(party, to)),
                        withNumber(more, shown)));
    }

    void connect(LabCall call, Tsi to, Additions more) {
        boolean owner = call.call.isGroupCall() && to.equals(call.caller());
        send(
                call,
                to,
                more,
                new DConnect(
                        call.airId(),
                        TIME_OUT,
                        call.hook,
                        call.call.duplex(),
                        call.grantFor(to),
                        permission(call, to),
                        owner ? Ownership.OWNER : Ownership.NOT_OWNER,
                        Optional.empty(),
                        Optional.empty(),
                        Optional.empty(),
                        more.notification(),
                        extras(more)));
    }

    void connectAcknowledge(LabCall call, Additions more) {
        Tsi to = call.called();
        send(
                call,
                to,
                more,
                new DConnectAcknowledge(
                        call.airId(),
                        TIME_OUT,
                        call.grantFor(to),
                        permission(call, to),
                        more.notification(),
                        extras(more)));
    }

    void granted(LabCall call, Tsi to, TransmissionGrant grant, Additions more) {
        Optional<Party> shown = shownTalker(call, more);
        send(
                call,
                to,
                more,
                new DTxGranted(
                        call.airId(),
                        grant,
                        permission(call, to),
                        call.call.service().encryption(),
                        more.notification(),
                        shown.map(party -> address(party, to)),
                        withNumber(more, shown)));
    }

    void interrupt(LabCall call, Tsi to, Additions more) {
        Optional<Party> shown = shownTalker(call, more);
        send(
                call,
                to,
                more,
                new DTxInterrupt(
                        call.airId(),
                        TransmissionGrant.GRANTED_TO_ANOTHER,
                        permission(call, to),
                        call.call.service().encryption(),
                        more.notification(),
                        shown.map(party -> address(party, to)),
                        withNumber(more, shown)));
    }

    void ceased(LabCall call, Tsi to, Additions more) {
        send(call, to, more, new DTxCeased(call.airId(), permission(call, to), more.notification(), extras(more)));
    }

    void restored(LabCall call, Tsi to, Additions more) {
        DCallRestore pdu = DCallRestore.of(call.airId(), call.grantFor(to), permission(call, to), false)
                .withExtras(extras(more));
        send(call, to, more, more.notification().map(pdu::withNotification).orElse(pdu));
    }

    void modified(LabCall call, Tsi to, Additions more) {
        send(call, to, more, info(call, more).withModify(new Modify(call.call.duplex(), call.call.service())));
    }

    /** Sends a D-INFO, if there is anything to say. */
    void inform(LabCall call, Tsi to, Additions more) {
        if (!more.facilities().isEmpty() || more.notification().isPresent()) {
            send(call, to, more, info(call, more));
        }
    }

    void release(int airId, Tsi to, DisconnectCause cause, Additions more) {
        air.send(to, new DRelease(airId, cause, more.notification(), extras(more)));
    }

    private void send(LabCall call, Tsi to, Additions more, DownlinkPdu pdu) {
        air.send(to, pdu);
        if (!more.followUp().isEmpty()) {
            air.send(to, DInfo.of(call.airId(), false, false).withExtras(DownlinkExtras.of(more.followUp())));
        }
    }

    private Address address(Party party, Tsi to) {
        return party.identity().seenFrom(exchange.servingNetwork(to));
    }

    private static DInfo info(LabCall call, Additions more) {
        DInfo pdu = DInfo.of(call.airId(), false, false).withExtras(extras(more));
        return more.notification().map(pdu::withNotification).orElse(pdu);
    }

    private static Optional<Party> shownTalker(LabCall call, Additions more) {
        return call.call.talker().map(Talker::party).filter(party -> more.showsTalker());
    }

    private static RequestPermission permission(LabCall call, Tsi user) {
        return call.mayDemand(user) ? RequestPermission.ALLOWED : RequestPermission.NOT_ALLOWED;
    }

    private static DownlinkExtras withNumber(Additions more, Optional<Party> party) {
        return party.flatMap(Party::externalNumber).map(extras(more)::with).orElse(extras(more));
    }

    private static DownlinkExtras extras(Additions more) {
        return DownlinkExtras.of(more.facilities());
    }
}
