package tetra.ss.codec.cmce;

import static java.util.Objects.requireNonNull;

import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.cmce.element.DisconnectCause;

/** U-RELEASE (TS 100 392-2, 14.7.2.9): the answer to D-DISCONNECT. Immutable. */
public record URelease(int callId, DisconnectCause cause, UplinkExtras extras) implements UplinkPdu {
    public URelease {
        Layouts.requireCallId(callId);
        requireNonNull(cause, "cause");
        requireNonNull(extras, "extras");
    }

    /** Returns the PDU with no optional element. */
    public static URelease of(int callId, DisconnectCause cause) {
        return new URelease(callId, cause, UplinkExtras.NONE);
    }

    static URelease read(PduReader in) {
        int callId = Layouts.readCallId(in);
        DisconnectCause cause = DisconnectCause.read(in);
        return new URelease(callId, cause, UplinkExtras.read(in, in.optionals()));
    }

    public URelease withExtras(UplinkExtras value) {
        return new URelease(callId, cause, value);
    }

    @Override
    public UplinkType type() {
        return UplinkType.U_RELEASE;
    }

    @Override
    public Bits encode() {
        BitWriter out = Layouts.start(type());
        out.uint(callId, Layouts.CALL_ID_WIDTH);
        cause.write(out);
        return Layouts.finish(out, extras);
    }
}
