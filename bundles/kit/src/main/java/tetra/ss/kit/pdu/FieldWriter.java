package tetra.ss.kit.pdu;

import java.util.Optional;
import java.util.function.Function;
import tetra.ss.codec.bits.BitWriter;

/** Runs a layout to write one value. */
final class FieldWriter<R> implements Fields<R> {
    private final BitWriter out;
    private final R whole;
    private boolean oBit;
    /** The P-bits that are left out, unless a later element is present. */
    private int absent;

    FieldWriter(BitWriter out, R whole) {
        this.out = out;
        this.whole = whole;
    }

    @Override
    public <T> T type1(Element<T> element, Function<R, T> value) {
        T field = value.apply(whole);
        element.write(out, field);
        return field;
    }

    @Override
    public <T> Optional<T> type2(Element<T> element, Function<R, Optional<T>> value) {
        Optional<T> field = value.apply(whole);
        if (!oBit && field.isPresent()) {
            oBit = true;
            out.flag(true).uint(0, absent);
        }
        if (oBit) {
            out.optional(field, element.writer());
        } else {
            absent++;
        }
        return field;
    }

    /** An element has an O-bit only if it has optional fields, and no M-bit. */
    void endElement() {
        if (!oBit && absent > 0) {
            out.flag(false);
        }
    }
}
