package tetra.ss.codec.cmce;

import static java.util.Objects.requireNonNull;

import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.bits.Widths;
import tetra.ss.codec.identity.Address;

/** D-STATUS (TS 100 392-2, 14.7.1.11): a pre-coded status for the radio. Immutable. */
public record DStatus(Address callingParty, int status, DownlinkExtras extras) implements DownlinkPdu {
    public DStatus {
        Layouts.requireIdentity(callingParty, "callingParty");
        Widths.require(status, Layouts.STATUS_WIDTH, "pre-coded status");
        requireNonNull(extras, "extras");
    }

    /** Returns the PDU with no optional element. */
    public static DStatus of(Address callingParty, int status) {
        return new DStatus(callingParty, status, DownlinkExtras.NONE);
    }

    static DStatus read(PduReader in) {
        Address callingParty = Address.readIdentity(in, "calling_party");
        int status = in.uint("pre_coded_status", Layouts.STATUS_WIDTH);
        return new DStatus(callingParty, status, DownlinkExtras.read(in, in.optionals()));
    }

    public DStatus withExtras(DownlinkExtras value) {
        return new DStatus(callingParty, status, value);
    }

    @Override
    public DownlinkType type() {
        return DownlinkType.D_STATUS;
    }

    @Override
    public Bits encode() {
        BitWriter out = Layouts.start(type());
        callingParty.write(out);
        out.uint(status, Layouts.STATUS_WIDTH);
        return Layouts.finish(out, extras);
    }
}
