package tetra.ss.tck;

import java.util.List;
import tetra.ss.api.call.Additions;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.cmce.Routeing;
import tetra.ss.codec.cmce.UDisconnect;
import tetra.ss.codec.cmce.UFacility;
import tetra.ss.codec.cmce.USetup;
import tetra.ss.codec.cmce.UTxDemand;
import tetra.ss.codec.cmce.UplinkExtras;
import tetra.ss.codec.cmce.UplinkFacility;
import tetra.ss.codec.cmce.element.BasicService;
import tetra.ss.codec.cmce.element.CallPriority;
import tetra.ss.codec.cmce.element.ClirControl;
import tetra.ss.codec.cmce.element.CommunicationType;
import tetra.ss.codec.cmce.element.DemandPriority;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.cmce.element.Duplex;
import tetra.ss.codec.cmce.element.Encryption;
import tetra.ss.codec.cmce.element.Hook;
import tetra.ss.codec.cmce.element.TransmitRequest;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.identity.ShortNumber;
import tetra.ss.codec.identity.Ssi;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.ss.SsType;

/** What the suite's radios and its core send. */
final class Pdus {
    private static final int FIRST_FREE_PDU_TYPE = 5;

    private Pdus() {}

    /** Returns a short SS PDU that a switch has no reason to understand. Its PDU type tells it from the others. */
    static SsPdu marker(int number) {
        return new SsPdu(
                SsPdu.header(SsType.TPI, FIRST_FREE_PDU_TYPE + number).end().toBits());
    }

    static Additions added(int marker) {
        return Additions.of(marker(marker));
    }

    static SsPdu ofLength(int bits) {
        BitWriter out = SsPdu.header(SsType.TPI, FIRST_FREE_PDU_TYPE);
        while (out.length() < bits) {
            out.flag(out.length() % 3 == 0);
        }
        return new SsPdu(out.toBits());
    }

    static UplinkExtras carrying(SsPdu pdu) {
        return UplinkExtras.of(List.of(new UplinkFacility(Routeing.SAME_SWMI, pdu)));
    }

    static Bits uFacility(SsPdu pdu) {
        return UFacility.of(Routeing.SAME_SWMI, List.of(pdu)).encode();
    }

    static BasicService speechTo(Tsi called) {
        boolean toGroup = called.equals(Fleet.GROUP) || called.equals(Fleet.DYNAMIC_GROUP);
        return BasicService.speech(toGroup ? CommunicationType.GROUP : CommunicationType.INDIVIDUAL);
    }

    /** Returns a direct simplex speech set-up in which the caller talks first. */
    static USetup setUp(Tsi called) {
        return setUp(called, 0, CallPriority.UNDEFINED, ClirControl.DEFAULT);
    }

    static USetup emergency(Tsi called) {
        return setUp(called, 0, CallPriority.EMERGENCY, ClirControl.DEFAULT);
    }

    static USetup withPriority(Tsi called, int priority) {
        return setUp(called, 0, CallPriority.of(priority), ClirControl.DEFAULT);
    }

    /** Returns a set-up with hook signalling. */
    static USetup ringing(Tsi called, Duplex duplex) {
        return USetup.of(
                0,
                Hook.HOOK,
                duplex,
                speechTo(called),
                TransmitRequest.REQUESTED,
                CallPriority.UNDEFINED,
                ClirControl.DEFAULT,
                new Ssi(called.ssi()));
    }

    static USetup restricted(Tsi called) {
        return setUp(called, 0, CallPriority.UNDEFINED, ClirControl.RESTRICT);
    }

    static USetup setUp(Tsi called, int area, CallPriority priority, ClirControl clir) {
        return setUp(new Ssi(called.ssi()), speechTo(called), area, priority, clir);
    }

    static USetup dialling(int shortNumber) {
        return setUp(new ShortNumber(shortNumber), speechTo(Fleet.DAN), 0, CallPriority.UNDEFINED, ClirControl.DEFAULT);
    }

    static UTxDemand demand(int call, DemandPriority priority) {
        return UTxDemand.of(call, priority, Encryption.CLEAR);
    }

    static UDisconnect hangUp(int call) {
        return UDisconnect.of(call, DisconnectCause.USER_REQUEST);
    }

    private static USetup setUp(
            Address called, BasicService service, int area, CallPriority priority, ClirControl clir) {
        return USetup.of(area, Hook.DIRECT, Duplex.SIMPLEX, service, TransmitRequest.REQUESTED, priority, clir, called);
    }
}
