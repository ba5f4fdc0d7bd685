package tetra.ss.codec.cmce;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.cmce.element.Modify;

/** U-INFO (TS 100 392-2, 14.7.2.6): news about a call. Immutable. */
public record UInfo(int callId, boolean pollResponse, Optional<Modify> modify, UplinkExtras extras)
        implements UplinkPdu {
    public UInfo {
        Layouts.requireCallId(callId);
        requireNonNull(modify, "modify");
        requireNonNull(extras, "extras");
    }

    /** Returns the PDU with no optional element. */
    public static UInfo of(int callId, boolean pollResponse) {
        return new UInfo(callId, pollResponse, Optional.empty(), UplinkExtras.NONE);
    }

    static UInfo read(PduReader in) {
        int callId = Layouts.readCallId(in);
        boolean pollResponse = in.flag("poll_response");
        boolean oBit = in.optionals();
        Optional<Modify> modify = in.optional(oBit, Modify.FIELD, Modify::read);
        return new UInfo(callId, pollResponse, modify, UplinkExtras.read(in, oBit));
    }

    public UInfo withModify(Modify value) {
        return new UInfo(callId, pollResponse, Optional.of(value), extras);
    }

    public UInfo withExtras(UplinkExtras value) {
        return new UInfo(callId, pollResponse, modify, value);
    }

    @Override
    public UplinkType type() {
        return UplinkType.U_INFO;
    }

    @Override
    public Bits encode() {
        BitWriter out = Layouts.start(type());
        out.uint(callId, Layouts.CALL_ID_WIDTH);
        out.flag(pollResponse);
        if (modify.isEmpty() && extras.isEmpty()) {
            return out.end().toBits();
        }
        return out.flag(true)
                .optional(modify, (to, value) -> value.write(to))
                .endWith(extras.elements())
                .toBits();
    }
}
