package tetra.ss.codec.cmce;

import static java.util.Objects.requireNonNull;

import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.PduReader;

/** CMCE FUNCTION NOT SUPPORTED (TS 100 392-2, 14.7.3): the radio refuses a PDU or one of its elements. Immutable. */
public record UFunctionNotSupported(UnsupportedFunction refusal, UplinkExtras extras) implements UplinkPdu {
    public UFunctionNotSupported {
        requireNonNull(refusal, "refusal");
        requireNonNull(extras, "extras");
    }

    /** Returns the PDU with no optional element. */
    public static UFunctionNotSupported of(UnsupportedFunction refusal) {
        return new UFunctionNotSupported(refusal, UplinkExtras.NONE);
    }

    static UFunctionNotSupported read(PduReader in) {
        UnsupportedFunction refusal = UnsupportedFunction.read(in);
        return new UFunctionNotSupported(refusal, UplinkExtras.read(in, in.optionals()));
    }

    public UFunctionNotSupported withExtras(UplinkExtras value) {
        return new UFunctionNotSupported(refusal, value);
    }

    @Override
    public UplinkType type() {
        return UplinkType.FUNCTION_NOT_SUPPORTED;
    }

    @Override
    public Bits encode() {
        BitWriter out = Layouts.start(type());
        refusal.write(out);
        return Layouts.finish(out, extras);
    }
}
