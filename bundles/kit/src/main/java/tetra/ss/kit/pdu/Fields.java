package tetra.ss.kit.pdu;

import java.util.Optional;
import java.util.function.Function;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.PduReader;

/** What a {@link Layout} lists its fields to. The O-, P- and M-bits of TS 100 392-2 annex E are added here. */
public abstract sealed class Fields<R> {
    /** A type 1 or conditional element. */
    public abstract <T> T type1(Element<T> element, Function<R, T> value);

    /** An optional element. These come after all others. */
    public abstract <T> Optional<T> type2(Element<T> element, Function<R, Optional<T>> value);

    /** Runs a layout to read one value. */
    static final class Reader<R> extends Fields<R> {
        private final PduReader in;
        private boolean pastOBit;
        private boolean oBit;

        Reader(PduReader in) {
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

    /** Runs a layout to write one value. */
    static final class Writer<R> extends Fields<R> {
        private final BitWriter out;
        private final R whole;
        private boolean oBit;
        /** The P-bits that are left out, unless a later element is present. */
        private int absent;

        Writer(BitWriter out, R whole) {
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
}
