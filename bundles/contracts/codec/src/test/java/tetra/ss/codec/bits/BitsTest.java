package tetra.ss.codec.bits;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Random;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class BitsTest {
    @Provide
    Arbitrary<String> digits() {
        return Arbitraries.integers()
                .between(0, 300)
                .flatMap(length -> Arbitraries.strings().withChars("01").ofLength(length));
    }

    @Property(seed = "1", tries = 1000)
    void joinsAndSlicesAsStringsDo(
            @ForAll("digits") String first, @ForAll("digits") String second, @ForAll("digits") String third) {
        Bits joined = new BitWriter()
                .bits(Bits.parse(first))
                .bits(Bits.parse(second))
                .bits(Bits.parse(third))
                .toBits();

        assertThat(joined).hasToString(first + second + third);
        assertThat(joined.slice(first.length(), first.length() + second.length()))
                .isEqualTo(Bits.parse(second))
                .hasSameHashCodeAs(Bits.parse(second));
        assertThat(Bits.ofBytes(joined.toBytes(), joined.length())).isEqualTo(joined);
    }

    @Property(seed = "2", tries = 500)
    void numbersSurviveAtAnyOffset(
            @ForAll("digits") String before, @ForAll @IntRange(min = 1, max = 31) int width, @ForAll Random random) {
        int value = random.nextInt() >>> (32 - width);
        Bits bits = new BitWriter().bits(Bits.parse(before)).uint(value, width).toBits();

        assertThat(Integer.parseInt(bits.toString().substring(before.length()), 2))
                .isEqualTo(value);
        assertThat(bits.uint(before.length(), width)).isEqualTo(value);
    }

    @Property(seed = "3", tries = 500)
    void aReaderTakesFieldsOfAnyWidthsInTurnAndRefusesTheOneThatIsCut(
            @ForAll("digits") String digits, @ForAll @IntRange(min = 1, max = 31) int widest, @ForAll Random random) {
        BitReader reader = new BitReader("PDU", Bits.parse(digits));
        int at = 0;
        int width = 1 + random.nextInt(widest);
        for (; at + width <= digits.length(); width = 1 + random.nextInt(widest)) {
            assertThat(reader.uint("field", width)).isEqualTo(Integer.parseInt(digits.substring(at, at + width), 2));
            at += width;
        }

        int tooWide = width;
        assertThatThrownBy(() -> reader.uint("field", tooWide)).isInstanceOf(DecodeException.class);
        assertThat(reader.position()).isEqualTo(at);
    }

    @Test
    void bytesAreLeftAlignedAndSurplusBitsAreDropped() {
        assertThat(Bits.parse("1010 0101 11").toBytes()).containsExactly(0xA5, 0xC0);
        assertThat(Bits.ofBytes(new byte[] {(byte) 0xA5, (byte) 0xFF}, 10)).isEqualTo(Bits.parse("1010 0101 11"));
        assertThat(Bits.parse("0")).isNotEqualTo(Bits.parse("00"));
    }

    @Test
    void refusesWhatIsNotBits() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Bits.parse("01\033"))
                .withMessage("character 3 is U+001B, not 0 or 1");
        assertThatIllegalArgumentException().isThrownBy(() -> Bits.ofBytes(new byte[1], 9));
        assertThatThrownBy(() -> Bits.parse("101").uint(1, 3)).isInstanceOf(IndexOutOfBoundsException.class);
        assertThatThrownBy(() -> Bits.parse("101").slice(2, 4)).isInstanceOf(IndexOutOfBoundsException.class);
    }

    @Test
    void theWriterNeverCutsAValue() {
        assertThatIllegalArgumentException().isThrownBy(() -> new BitWriter().uint(16, 4));
        assertThatIllegalArgumentException().isThrownBy(() -> new BitWriter().uint(-1, 31));
        assertThatIllegalArgumentException().isThrownBy(() -> new BitWriter().uint(0, 32));
        assertThatIllegalArgumentException().isThrownBy(() -> new BitWriter().sized(Bits.parse("0000"), 2));
    }

    enum Clash implements Coded {
        ONE,
        OTHER;

        @Override
        public int code() {
            return 2;
        }
    }

    @Test
    void aCodeTableRefusesClashingAndOversizedCodes() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> CodeTable.of(Clash.class, 2))
                .withMessageContaining("twice");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> CodeTable.of(Clash.class, 1))
                .withMessageContaining("code of ONE");
    }
}
