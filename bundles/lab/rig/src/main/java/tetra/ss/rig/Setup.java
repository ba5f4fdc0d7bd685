package tetra.ss.rig;

import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.cmce.Routeing;
import tetra.ss.codec.cmce.USetup;
import tetra.ss.codec.cmce.UplinkExtras;
import tetra.ss.codec.cmce.UplinkFacility;
import tetra.ss.codec.cmce.element.BasicService;
import tetra.ss.codec.cmce.element.CallPriority;
import tetra.ss.codec.cmce.element.ClirControl;
import tetra.ss.codec.cmce.element.CommunicationType;
import tetra.ss.codec.cmce.element.Duplex;
import tetra.ss.codec.cmce.element.Hook;
import tetra.ss.codec.cmce.element.TransmitRequest;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.identity.ShortNumber;
import tetra.ss.codec.identity.Ssi;
import tetra.ss.codec.ss.ExternalNumber;
import tetra.ss.codec.ss.SsPdu;

/** A U-SETUP for a test: direct, simplex, speech, with the caller talking first, until told otherwise. */
public final class Setup {
    private final int called;
    private boolean isShort;
    private int area;
    private Hook hook = Hook.DIRECT;
    private Duplex duplex = Duplex.SIMPLEX;
    private boolean data;
    private TransmitRequest request = TransmitRequest.REQUESTED;
    private CallPriority priority = CallPriority.UNDEFINED;
    private ClirControl clir = ClirControl.DEFAULT;
    private UplinkExtras extras = UplinkExtras.NONE;

    private Setup(int called) {
        this.called = called;
    }

    /** SSIs from 2000 to 2999 are taken to be groups. */
    public static Setup to(int called) {
        return new Setup(called);
    }

    /** Dials a short number. */
    public static Setup toShortNumber(int number) {
        Setup setup = new Setup(number);
        setup.isShort = true;
        return setup;
    }

    /** Asks for a call priority, from 0 to 15. */
    public Setup priority(int code) {
        priority = CallPriority.of(code);
        return this;
    }

    /** Selects an area, from 0 to 15. */
    public Setup area(int number) {
        area = number;
        return this;
    }

    /** Has the called radio ring first. */
    public Setup hook() {
        hook = Hook.HOOK;
        return this;
    }

    /** Asks for a duplex call. */
    public Setup duplex() {
        duplex = Duplex.DUPLEX;
        return this;
    }

    /** Asks for circuit mode data. */
    public Setup data() {
        data = true;
        return this;
    }

    /** Leaves the floor to the other party. */
    public Setup otherTalksFirst() {
        request = TransmitRequest.OTHER_PARTY_MAY;
        return this;
    }

    /** Asks for emergency priority. */
    public Setup emergency() {
        priority = CallPriority.EMERGENCY;
        return this;
    }

    /** Restricts the caller's identity. */
    public Setup clir() {
        clir = ClirControl.RESTRICT;
        return this;
    }

    /** Adds an external subscriber number. */
    public Setup number(String digits) {
        extras = extras.with(new ExternalNumber(digits));
        return this;
    }

    /** Adds an SS PDU for this network, written as binary digits. */
    public Setup carrying(String... ssPdu) {
        return carrying(Routeing.SAME_SWMI, ssPdu);
    }

    /** Likewise with this routeing. */
    public Setup carrying(Routeing routeing, String... ssPdu) {
        extras = extras.with(new UplinkFacility(routeing, new SsPdu(Bits.parse(Wire.bits(ssPdu)))));
        return this;
    }

    /** Returns the PDU. */
    public USetup pdu() {
        return pdu(isShort ? new ShortNumber(called) : new Ssi(called));
    }

    /** Names the called party in this way, as with their network. */
    public USetup pdu(Address dialled) {
        CommunicationType type = called / 1000 == 2 ? CommunicationType.GROUP : CommunicationType.INDIVIDUAL;
        BasicService service = data ? BasicService.data(type) : BasicService.speech(type);
        return new USetup(area, hook, duplex, service, request, priority, clir, dialled, extras);
    }
}
