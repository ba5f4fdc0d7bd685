package tetra.ss.codec.cmce;

import static java.util.Objects.requireNonNull;

import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.cmce.element.DisconnectCause;

/** U-DISCONNECT (TS 100 392-2, 14.7.2.4): the radio asks to end the call. Immutable. */
public record UDisconnect(int callId, DisconnectCause cause, UplinkExtras extras) implements UplinkPdu {
    public UDisconnect {
        Layouts.requireCallId(callId);
        requireNonNull(cause, "cause");
        requireNonNull(extras, "extras");
    }

    /** Returns the PDU with no optional element. */
    public static UDisconnect of(int callId, DisconnectCause cause) {
        return new UDisconnect(callId, cause, UplinkExtras.NONE);
    }

    static UDisconnect read(PduReader in) {
        int callId = Layouts.readCallId(in);
        DisconnectCause cause = DisconnectCause.read(in);
        return new UDisconnect(callId, cause, UplinkExtras.read(in, in.optionals()));
    }

    public UDisconnect withExtras(UplinkExtras value) {
        return new UDisconnect(callId, cause, value);
    }

    @Override
    public UplinkType type() {
        return UplinkType.U_DISCONNECT;
    }

    @Override
    public Bits encode() {
        BitWriter out = Layouts.start(type());
        out.uint(callId, Layouts.CALL_ID_WIDTH);
        cause.write(out);
        return Layouts.finish(out, extras);
    }
}
