package tetra.ss.codec.cmce;

import static java.util.Objects.requireNonNull;

import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.cmce.element.UserData;
import tetra.ss.codec.identity.Address;

/** D-SDS-DATA (TS 100 392-2, 14.7.1.10): short data for the radio. Immutable. */
public record DSdsData(Address callingParty, UserData data, DownlinkExtras extras) implements DownlinkPdu {
    public DSdsData {
        Layouts.requireIdentity(callingParty, "callingParty");
        requireNonNull(data, "data");
        requireNonNull(extras, "extras");
    }

    /** Returns the PDU with no optional element. */
    public static DSdsData of(Address callingParty, UserData data) {
        return new DSdsData(callingParty, data, DownlinkExtras.NONE);
    }

    static DSdsData read(PduReader in) {
        Address callingParty = Address.readIdentity(in, "calling_party");
        UserData data = UserData.read(in);
        return new DSdsData(callingParty, data, DownlinkExtras.read(in, in.optionals()));
    }

    public DSdsData withExtras(DownlinkExtras value) {
        return new DSdsData(callingParty, data, value);
    }

    @Override
    public DownlinkType type() {
        return DownlinkType.D_SDS_DATA;
    }

    @Override
    public Bits encode() {
        BitWriter out = Layouts.start(type());
        callingParty.write(out);
        data.write(out);
        return Layouts.finish(out, extras);
    }
}
