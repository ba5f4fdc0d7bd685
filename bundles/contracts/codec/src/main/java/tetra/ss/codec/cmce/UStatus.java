package tetra.ss.codec.cmce;

import static java.util.Objects.requireNonNull;

import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.bits.Widths;
import tetra.ss.codec.identity.Address;

/** U-STATUS (TS 100 392-2, 14.7.2.7): a pre-coded status from the radio. Immutable. */
public record UStatus(int areaSelection, Address calledParty, int status, UplinkExtras extras) implements UplinkPdu {
    public UStatus {
        Widths.require(areaSelection, Layouts.AREA_WIDTH, "area selection");
        requireNonNull(calledParty, "calledParty");
        Widths.require(status, Layouts.STATUS_WIDTH, "pre-coded status");
        requireNonNull(extras, "extras");
    }

    /** Returns the PDU with no optional element. */
    public static UStatus of(int areaSelection, Address calledParty, int status) {
        return new UStatus(areaSelection, calledParty, status, UplinkExtras.NONE);
    }

    static UStatus read(PduReader in) {
        int areaSelection = Layouts.readArea(in);
        Address calledParty = Address.read(in, "called_party");
        int status = in.uint("pre_coded_status", Layouts.STATUS_WIDTH);
        return new UStatus(areaSelection, calledParty, status, UplinkExtras.read(in, in.optionals()));
    }

    public UStatus withExtras(UplinkExtras value) {
        return new UStatus(areaSelection, calledParty, status, value);
    }

    @Override
    public UplinkType type() {
        return UplinkType.U_STATUS;
    }

    @Override
    public Bits encode() {
        BitWriter out = Layouts.start(type());
        out.uint(areaSelection, Layouts.AREA_WIDTH);
        calledParty.write(out);
        out.uint(status, Layouts.STATUS_WIDTH);
        return Layouts.finish(out, extras);
    }
}
