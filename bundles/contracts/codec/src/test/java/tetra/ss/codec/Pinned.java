package tetra.ss.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import tetra.ss.codec.bits.BitReader;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.DecodeException;
import tetra.ss.codec.bits.ExplainingReader;
import tetra.ss.codec.bits.PduReader;

/** Checks a layout against bits that were worked out from a table of the standard. */
public final class Pinned {
    private Pinned() {}

    /** The bits read as the value, with none left over, and the value writes the bits. */
    public static <T> void assertPinned(
            String digits, T value, Function<PduReader, T> read, BiConsumer<T, BitWriter> write) {
        Bits bits = Bits.parse(digits);
        BitReader in = new BitReader("TEST", bits);
        assertThat(read.apply(in)).isEqualTo(value);
        assertThat(in.remaining()).isZero();
        BitWriter out = new BitWriter();
        write.accept(value, out);
        assertThat(out.toBits()).isEqualTo(bits);
    }

    /** Both readers of bits refuse them, at this field and offset. */
    public static void assertRefused(String digits, Function<PduReader, ?> read, String field, int offset) {
        Bits bits = Bits.parse(digits);
        for (PduReader in : List.of(new BitReader("TEST", bits), new ExplainingReader("TEST", bits))) {
            DecodeException error = catchThrowableOfType(DecodeException.class, () -> read.apply(in));
            assertThat(error).as("the error for %s", digits).isNotNull();
            assertThat(error.field()).isEqualTo(field);
            assertThat(error.offset()).isEqualTo(offset);
        }
    }
}
