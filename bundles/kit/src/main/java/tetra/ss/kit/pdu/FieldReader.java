package tetra.ss.kit.pdu;

import java.util.Optional;
import java.util.function.Function;
import tetra.ss.codec.bits.PduReader;

/** Runs a layout to read one value. */
final class FieldReader<R> implements Fields<R> {
    private final PduReader in;
    private boolean pastOBit;
    private boolean oBit;

    FieldReader(PduReader in) {
        this.in = in;
    }

    @Override
    public <T> T type1(Element<T> element, Function<R, T> value) {
        return element.read(in);
    }

    @Override
    public <T> Optional<T> type2(Element<T> element, Function<R, Optional<T>> value) {
        return in.optional(oBit(), element.name(), element.reader());
    }

    /** @param lenient whether the closing M-bit may be missing, as a closing O-bit always may */
    void endPdu(boolean lenient) {
        in.endOptionals(oBit() && !(lenient && in.isAtEnd()));
    }

    private boolean oBit() {
        if (!pastOBit) {
            pastOBit = true;
            oBit = in.optionals();
        }
        return oBit;
    }
}
