package tetra.ss.lab.call;

import java.util.Optional;
import tetra.ss.api.call.Additions;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallMode;
import tetra.ss.api.call.Decision;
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
import tetra.ss.codec.cmce.element.BasicService;
import tetra.ss.codec.cmce.element.CallPriority;
import tetra.ss.codec.cmce.element.CallStatus;
import tetra.ss.codec.cmce.element.CallTimeOut;
import tetra.ss.codec.cmce.element.CommunicationType;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.cmce.element.Hook;
import tetra.ss.codec.cmce.element.Modify;
import tetra.ss.codec.cmce.element.Ownership;
import tetra.ss.codec.cmce.element.RequestPermission;
import tetra.ss.codec.cmce.element.SetupTimeOut;
import tetra.ss.codec.cmce.element.TransmissionGrant;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.Notification;
import tetra.ss.lab.radio.Air;

/** Builds the downlink PDUs of a call, with what the services add, and sends them. */
final class Signalling {
    /** The lab has no call time-outs. */
    private static final CallTimeOut TIME_OUT = CallTimeOut.INFINITE;

    private static final SetupTimeOut LONGEST_SET_UP = SetupTimeOut.SECONDS_60;

    private final Air air;
    private final Exchange exchange;

    Signalling(Exchange exchange) {
        air = exchange.air;
        this.exchange = exchange;
    }

    void proceeding(LabCall call, Additions more) {
        if (call.callerIsConnected) {
            inform(call, call.caller(), more);
            return;
        }
        send(
                call,
                call.caller(),
                more,
                new DCallProceeding(
                        call.airId(),
                        call.phase == LabCall.Phase.PARKED ? LONGEST_SET_UP : SetupTimeOut.PREDEFINED,
                        call.hook,
                        call.call.duplex(),
                        Optional.empty(),
                        Optional.empty(),
                        more.notification(),
                        extras(more)));
    }

    /** Restarts the set-up timer of a caller whose call is parked or queued (TS 100 392-2, 14.5.1.1.2). */
    void keepWaiting(LabCall call, Additions more) {
        Optional<CallStatus> status =
                Optional.of(CallStatus.QUEUED).filter(unused -> call.phase == LabCall.Phase.QUEUED);
        send(call, call.caller(), more, progress(call, Optional.empty(), Optional.of(LONGEST_SET_UP), status, more));
    }

    /** Gives a caller the identifier of the running call that theirs becomes part of. */
    void renumber(LabCall attempt, LabCall running) {
        air.send(
                attempt.caller(),
                progress(attempt, Optional.of(running.airId()), Optional.empty(), Optional.empty(), Additions.NONE));
    }

    /** Rings the user for whom core sets up a call, naming whom they are about to call. */
    void ringCaller(LabCall call) {
        Optional<Party> shown = Optional.of(call.call.called()).filter(party -> !party.isRestricted());
        BasicService asked = call.call.service();
        air.send(
                call.caller(),
                new DSetup(
                        call.airId(),
                        TIME_OUT,
                        Hook.HOOK,
                        call.call.duplex(),
                        new BasicService(
                                asked.circuitMode(), asked.encryption(), CommunicationType.INDIVIDUAL, asked.variant()),
                        TransmissionGrant.NOT_GRANTED,
                        RequestPermission.ALLOWED,
                        CallPriority.of(call.call.priority()),
                        Optional.empty(),
                        Optional.empty(),
                        shown.map(party -> address(party, call.caller())),
                        withNumber(Additions.NONE, shown)));
    }

    void alert(LabCall call, Additions more) {
        if (call.callerIsConnected) {
            inform(call, call.caller(), more.and(Additions.of(Notification.CALLED_USER_ALERTED)));
            return;
        }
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

    /** @param decided says whether the caller is named */
    void setup(LabCall call, Tsi to, Additions more, Decision decided) {
        Call state = call.call;
        boolean affected = state.mode() == CallMode.LISTEN_TO_CALLED && to.equals(call.called());
        boolean attached = !call.participants.contains(to);
        boolean restricted = decided.presentationFor(to)
                .or(() -> decided.presentationFor(call.called()))
                .filter(unused -> !call.isForListening())
                .map(Party.Presentation.RESTRICTED::equals)
                .orElse(state.caller().isRestricted());
        Optional<Party> shown = Optional.of(state.caller())
                .filter(caller -> !affected && (!restricted || (attached && more.showsTalker())));
        send(
                call,
                to,
                more,
                new DSetup(
                        call.airId(),
                        TIME_OUT,
                        attached || call.added.contains(to) ? Hook.DIRECT : call.hook,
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

    /** Tells the caller that the call is through, and its priority if that is not what they asked for. */
    void connectCaller(LabCall call, Additions more) {
        Tsi to = call.caller();
        if (call.callerIsConnected) {
            inform(call, to, more.and(Additions.of(Notification.CALLED_USER_CONNECTED)));
            granted(call, to, call.grantFor(to), Additions.NONE);
        } else {
            int priority = call.call.priority();
            connect(
                    call,
                    to,
                    more,
                    Optional.of(CallPriority.of(priority)).filter(unused -> priority != call.askedPriority));
        }
    }

    void connect(LabCall call, Tsi to, Additions more, Optional<CallPriority> priority) {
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
                        priority,
                        Optional.empty(),
                        Optional.empty(),
                        more.notification(),
                        extras(more)));
    }

    void connectAcknowledge(LabCall call, Tsi to, Additions more) {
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

    private static DInfo progress(
            LabCall call,
            Optional<Integer> newCallId,
            Optional<SetupTimeOut> timeOut,
            Optional<CallStatus> status,
            Additions more) {
        return new DInfo(
                call.airId(),
                false,
                false,
                newCallId,
                Optional.empty(),
                timeOut,
                Optional.empty(),
                Optional.empty(),
                status,
                Optional.empty(),
                more.notification(),
                Optional.empty(),
                Optional.empty(),
                extras(more));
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
