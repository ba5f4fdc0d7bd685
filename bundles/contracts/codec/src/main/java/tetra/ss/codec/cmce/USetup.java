package tetra.ss.codec.cmce;

import static java.util.Objects.requireNonNull;

import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.bits.Widths;
import tetra.ss.codec.cmce.element.BasicService;
import tetra.ss.codec.cmce.element.CallPriority;
import tetra.ss.codec.cmce.element.ClirControl;
import tetra.ss.codec.cmce.element.Duplex;
import tetra.ss.codec.cmce.element.Hook;
import tetra.ss.codec.cmce.element.TransmitRequest;
import tetra.ss.codec.identity.Address;

/** U-SETUP (TS 100 392-2, 14.7.2.10): the radio asks for a call. Immutable. */
public record USetup(
        int areaSelection,
        Hook hook,
        Duplex duplex,
        BasicService basicService,
        TransmitRequest transmitRequest,
        CallPriority priority,
        ClirControl clir,
        Address calledParty,
        UplinkExtras extras)
        implements UplinkPdu {
    public USetup {
        Widths.require(areaSelection, Layouts.AREA_WIDTH, "area selection");
        requireNonNull(hook, "hook");
        requireNonNull(duplex, "duplex");
        requireNonNull(basicService, "basicService");
        requireNonNull(transmitRequest, "transmitRequest");
        requireNonNull(priority, "priority");
        requireNonNull(clir, "clir");
        requireNonNull(calledParty, "calledParty");
        requireNonNull(extras, "extras");
    }

    /** Returns the PDU with no optional element. */
    public static USetup of(
            int areaSelection,
            Hook hook,
            Duplex duplex,
            BasicService basicService,
            TransmitRequest transmitRequest,
            CallPriority priority,
            ClirControl clir,
            Address calledParty) {
        return new USetup(
                areaSelection,
                hook,
                duplex,
                basicService,
                transmitRequest,
                priority,
                clir,
                calledParty,
                UplinkExtras.NONE);
    }

    static USetup read(PduReader in) {
        int areaSelection = Layouts.readArea(in);
        Hook hook = Hook.read(in);
        Duplex duplex = Duplex.read(in);
        BasicService basicService = BasicService.read(in);
        TransmitRequest transmitRequest = TransmitRequest.read(in);
        CallPriority priority = CallPriority.read(in);
        ClirControl clir = ClirControl.read(in);
        Address calledParty = Address.read(in, "called_party");
        return new USetup(
                areaSelection,
                hook,
                duplex,
                basicService,
                transmitRequest,
                priority,
                clir,
                calledParty,
                UplinkExtras.read(in, in.optionals()));
    }

    public USetup withExtras(UplinkExtras value) {
        return new USetup(
                areaSelection, hook, duplex, basicService, transmitRequest, priority, clir, calledParty, value);
    }

    @Override
    public UplinkType type() {
        return UplinkType.U_SETUP;
    }

    @Override
    public Bits encode() {
        BitWriter out = Layouts.start(type());
        out.uint(areaSelection, Layouts.AREA_WIDTH);
        out.code(hook, Hook.TABLE);
        out.code(duplex, Duplex.TABLE);
        basicService.write(out);
        out.code(transmitRequest, TransmitRequest.TABLE);
        priority.write(out);
        out.code(clir, ClirControl.TABLE);
        calledParty.write(out);
        return Layouts.finish(out, extras);
    }
}
