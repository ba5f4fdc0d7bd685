package tetra.ss.codec.cmce;

import static java.util.Objects.requireNonNull;

import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.PduReader;

/** U-TX CEASED (TS 100 392-2, 14.7.2.11): the radio gives up the floor. Immutable. */
public record UTxCeased(int callId, UplinkExtras extras) implements UplinkPdu {
    public UTxCeased {
        Layouts.requireCallId(callId);
        requireNonNull(extras, "extras");
    }

    /** Returns the PDU with no optional element. */
    public static UTxCeased of(int callId) {
        return new UTxCeased(callId, UplinkExtras.NONE);
    }

    static UTxCeased read(PduReader in) {
        int callId = Layouts.readCallId(in);
        return new UTxCeased(callId, UplinkExtras.read(in, in.optionals()));
    }

    public UTxCeased withExtras(UplinkExtras value) {
        return new UTxCeased(callId, value);
    }

    @Override
    public UplinkType type() {
        return UplinkType.U_TX_CEASED;
    }

    @Override
    public Bits encode() {
        BitWriter out = Layouts.start(type());
        out.uint(callId, Layouts.CALL_ID_WIDTH);
        return Layouts.finish(out, extras);
    }
}
