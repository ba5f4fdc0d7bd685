package tetra.ss.codec.cmce;

import static java.util.Objects.requireNonNull;

import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.bits.Widths;
import tetra.ss.codec.cmce.element.UserData;
import tetra.ss.codec.identity.Address;

/** U-SDS-DATA (TS 100 392-2, 14.7.2.8): short data from the radio. Immutable. */
public record USdsData(int areaSelection, Address calledParty, UserData data, UplinkExtras extras)
        implements UplinkPdu {
    public USdsData {
        Widths.require(areaSelection, Layouts.AREA_WIDTH, "area selection");
        requireNonNull(calledParty, "calledParty");
        requireNonNull(data, "data");
        requireNonNull(extras, "extras");
    }

    /** Returns the PDU with no optional element. */
    public static USdsData of(int areaSelection, Address calledParty, UserData data) {
        return new USdsData(areaSelection, calledParty, data, UplinkExtras.NONE);
    }

    static USdsData read(PduReader in) {
        int areaSelection = Layouts.readArea(in);
        Address calledParty = Address.read(in, "called_party");
        UserData data = UserData.read(in);
        return new USdsData(areaSelection, calledParty, data, UplinkExtras.read(in, in.optionals()));
    }

    public USdsData withExtras(UplinkExtras value) {
        return new USdsData(areaSelection, calledParty, data, value);
    }

    @Override
    public UplinkType type() {
        return UplinkType.U_SDS_DATA;
    }

    @Override
    public Bits encode() {
        BitWriter out = Layouts.start(type());
        out.uint(areaSelection, Layouts.AREA_WIDTH);
        calledParty.write(out);
        data.write(out);
        return Layouts.finish(out, extras);
    }
}
