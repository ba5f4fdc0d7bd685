package tetra.ss.codec.cmce;

import static java.util.Objects.requireNonNull;

import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.PduReader;

/** CMCE FUNCTION NOT SUPPORTED (TS 100 392-2, 14.7.3): the network refuses a PDU or one of its elements. Immutable. */
public record DFunctionNotSupported(UnsupportedFunction refusal, DownlinkExtras extras) implements DownlinkPdu {
    public DFunctionNotSupported {
        requireNonNull(refusal, "refusal");
        requireNonNull(extras, "extras");
    }

    /** Returns the PDU with no optional element. */
    public static DFunctionNotSupported of(UnsupportedFunction refusal) {
        return new DFunctionNotSupported(refusal, DownlinkExtras.NONE);
    }

    static DFunctionNotSupported read(PduReader in) {
        UnsupportedFunction refusal = UnsupportedFunction.read(in);
        return new DFunctionNotSupported(refusal, DownlinkExtras.read(in, in.optionals()));
    }

    public DFunctionNotSupported withExtras(DownlinkExtras value) {
        return new DFunctionNotSupported(refusal, value);
    }

    @Override
    public DownlinkType type() {
        return DownlinkType.FUNCTION_NOT_SUPPORTED;
    }

    @Override
    public Bits encode() {
        BitWriter out = Layouts.start(type());
        refusal.write(out);
        return Layouts.finish(out, extras);
    }
}
