package tetra.ss.minimal.acme;

import java.util.List;
import java.util.function.Function;
import tetra.ss.codec.cmce.DCallProceeding;
import tetra.ss.codec.cmce.DConnect;
import tetra.ss.codec.cmce.DConnectAcknowledge;
import tetra.ss.codec.cmce.DInfo;
import tetra.ss.codec.cmce.DRelease;
import tetra.ss.codec.cmce.DSetup;
import tetra.ss.codec.cmce.DTxCeased;
import tetra.ss.codec.cmce.DTxGranted;
import tetra.ss.codec.cmce.DownlinkExtras;
import tetra.ss.codec.cmce.DownlinkPdu;
import tetra.ss.codec.cmce.USetup;
import tetra.ss.codec.cmce.element.CallTimeOut;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.cmce.element.Duplex;
import tetra.ss.codec.cmce.element.Encryption;
import tetra.ss.codec.cmce.element.Hook;
import tetra.ss.codec.cmce.element.Ownership;
import tetra.ss.codec.cmce.element.RequestPermission;
import tetra.ss.codec.cmce.element.SetupTimeOut;
import tetra.ss.codec.cmce.element.TransmissionGrant;
import tetra.ss.codec.identity.Ssi;
import tetra.ss.codec.ss.Notification;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.minimal.acme.AcmeSwitch.Connection;
import tetra.ss.minimal.acme.AcmeSwitch.Insert;

/** Builds and sends the PDUs of one call. */
final class CallPdus {
    private static final CallTimeOut TIME_OUT = CallTimeOut.INFINITE;
    private static final RequestPermission ALLOWED = RequestPermission.ALLOWED;

    private final AcmeSwitch acme;
    private final Connection call;

    CallPdus(AcmeSwitch acme, Connection call) {
        this.acme = acme;
        this.call = call;
    }

    void proceeding(Insert insert) {
        DCallProceeding pdu = DCallProceeding.of(call.airId(), SetupTimeOut.PREDEFINED, Hook.DIRECT, Duplex.SIMPLEX)
                .withExtras(extras(insert));
        send(call.caller(), insert, pdu, pdu::withNotification);
    }

    void setUp(int to, Insert insert) {
        USetup request = call.request();
        DSetup bare = DSetup.of(
                        call.airId(),
                        TIME_OUT,
                        Hook.DIRECT,
                        Duplex.SIMPLEX,
                        request.basicService(),
                        TransmissionGrant.GRANTED_TO_ANOTHER,
                        ALLOWED,
                        request.priority())
                .withExtras(extras(insert));
        DSetup pdu = call.hides(call.caller()) ? bare : bare.withCallingParty(new Ssi(call.caller()));
        send(to, insert, pdu, pdu::withNotification);
    }

    void connect(Insert insert) {
        Ownership ownership = acme.isGroup(call.called()) ? Ownership.OWNER : Ownership.NOT_OWNER;
        DConnect pdu = DConnect.of(
                        call.airId(),
                        TIME_OUT,
                        Hook.DIRECT,
                        Duplex.SIMPLEX,
                        TransmissionGrant.GRANTED,
                        ALLOWED,
                        ownership)
                .withExtras(extras(insert));
        send(call.caller(), insert, pdu, pdu::withNotification);
    }

    void acknowledge(Insert insert) {
        DConnectAcknowledge pdu = DConnectAcknowledge.of(
                        call.airId(), TIME_OUT, TransmissionGrant.GRANTED_TO_ANOTHER, ALLOWED)
                .withExtras(extras(insert));
        send(call.called(), insert, pdu, pdu::withNotification);
    }

    void granted(int to, int talker, Insert insert) {
        DTxGranted bare = grant(to == talker ? TransmissionGrant.GRANTED : TransmissionGrant.GRANTED_TO_ANOTHER)
                .withExtras(extras(insert));
        DTxGranted pdu = insert.namesTalker() ? bare.withTransmittingParty(new Ssi(talker)) : bare;
        send(to, insert, pdu, pdu::withNotification);
    }

    void notGranted(int to) {
        acme.transmit(to, grant(TransmissionGrant.NOT_GRANTED).encode());
    }

    void ceased(int to, Insert insert) {
        DTxCeased pdu = DTxCeased.of(call.airId(), ALLOWED).withExtras(extras(insert));
        send(to, insert, pdu, pdu::withNotification);
    }

    void info(int to, Insert insert) {
        if (!insert.now().isEmpty() || insert.notification().isPresent()) {
            DInfo pdu = info(insert.now());
            send(to, insert, pdu, pdu::withNotification);
        }
    }

    void release(int to, DisconnectCause cause, Insert insert) {
        DRelease pdu = DRelease.of(call.airId(), cause).withExtras(extras(insert));
        send(to, insert, pdu, pdu::withNotification);
    }

    private void send(int to, Insert insert, DownlinkPdu pdu, Function<Notification, DownlinkPdu> notifying) {
        acme.transmit(to, insert.notification().map(notifying).orElse(pdu).encode());
        if (!insert.later().isEmpty()) {
            acme.transmit(to, info(insert.later()).encode());
        }
    }

    private DTxGranted grant(TransmissionGrant grant) {
        return DTxGranted.of(call.airId(), grant, ALLOWED, Encryption.CLEAR);
    }

    private DInfo info(List<SsPdu> facilities) {
        return DInfo.of(call.airId(), false, false).withExtras(DownlinkExtras.of(facilities));
    }

    private static DownlinkExtras extras(Insert insert) {
        return DownlinkExtras.of(insert.now());
    }
}
