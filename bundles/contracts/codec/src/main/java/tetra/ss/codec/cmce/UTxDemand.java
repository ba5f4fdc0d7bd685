package tetra.ss.codec.cmce;

import static java.util.Objects.requireNonNull;

import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.cmce.element.DemandPriority;
import tetra.ss.codec.cmce.element.Encryption;

/** U-TX DEMAND (TS 100 392-2, 14.7.2.12): the radio asks for the floor. Immutable. */
public record UTxDemand(int callId, DemandPriority priority, Encryption encryption, UplinkExtras extras)
        implements UplinkPdu {
    public UTxDemand {
        Layouts.requireCallId(callId);
        requireNonNull(priority, "priority");
        requireNonNull(encryption, "encryption");
        requireNonNull(extras, "extras");
    }

    /** Returns the PDU with no optional element. */
    public static UTxDemand of(int callId, DemandPriority priority, Encryption encryption) {
        return new UTxDemand(callId, priority, encryption, UplinkExtras.NONE);
    }

    static UTxDemand read(PduReader in) {
        int callId = Layouts.readCallId(in);
        DemandPriority priority = DemandPriority.read(in);
        Encryption encryption = Encryption.read(in);
        in.reserved(1);
        return new UTxDemand(callId, priority, encryption, UplinkExtras.read(in, in.optionals()));
    }

    public UTxDemand withExtras(UplinkExtras value) {
        return new UTxDemand(callId, priority, encryption, value);
    }

    @Override
    public UplinkType type() {
        return UplinkType.U_TX_DEMAND;
    }

    @Override
    public Bits encode() {
        BitWriter out = Layouts.start(type());
        out.uint(callId, Layouts.CALL_ID_WIDTH);
        out.code(priority, DemandPriority.TABLE);
        out.code(encryption, Encryption.TABLE);
        out.flag(false); // reserved
        return Layouts.finish(out, extras);
    }
}
