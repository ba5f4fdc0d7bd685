package tetra.ss.codec.bits;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static tetra.ss.codec.Pinned.assertPinned;
import static tetra.ss.codec.Pinned.assertRefused;

import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** TS 100 392-2, E.1.1, on a PDU of one type 1 element of 3 bits and two type 2 elements of 2 bits. */
class AnnexETest {
    private record Sample(int first, Optional<Integer> second, Optional<Integer> third) {
        static Sample read(PduReader in) {
            int first = in.uint("first", 3);
            boolean oBit = in.optionals();
            Sample sample = new Sample(
                    first,
                    in.optional(oBit, "second", from -> from.uint("second", 2)),
                    in.optional(oBit, "third", from -> from.uint("third", 2)));
            in.endOptionals(oBit);
            return sample;
        }

        void write(BitWriter out) {
            boolean oBit = second.isPresent() || third.isPresent();
            out.uint(first, 3).flag(oBit);
            if (oBit) {
                out.optional(second, (to, value) -> to.uint(value, 2))
                        .optional(third, (to, value) -> to.uint(value, 2));
            }
            out.endOptionals(oBit);
        }
    }

    private static final Sample BARE = new Sample(5, Optional.empty(), Optional.empty());

    @Test
    void anOBitOfZeroEndsThePdu() {
        assertPinned("101 0", BARE, Sample::read, Sample::write);
    }

    @Test
    void everyType2ElementHasAPBitAndAnMBitFollows() {
        assertPinned("101 1 0 1 10 0", new Sample(5, Optional.empty(), Optional.of(2)), Sample::read, Sample::write);
    }

    @ParameterizedTest
    @ValueSource(strings = {"101", "101 1 0 0 0", "101 1 0 0 1 1001 00000000011 111 1 1010 00000001000 000001 11 0"})
    void toleratesAMissingOBitAnEmptyOptionalPartAndUnknownElements(String digits) {
        assertThat(Sample.read(new BitReader("TEST", Bits.parse(digits)))).isEqualTo(BARE);
        assertThat(Sample.read(new ExplainingReader("TEST", Bits.parse(digits))))
                .isEqualTo(BARE);
    }

    @ParameterizedTest
    @CsvSource({
        "10, first, 0",
        "101 0 0, end, 4",
        "101 1, second, 4",
        "101 1 1 1, second, 5",
        "101 1 0 0, m_bit, 6",
        "101 1 0 0 0 1, end, 7",
        "101 1 0 0 1 10, type3_id, 7",
        "101 1 0 0 1 1001 000, type3_length, 11",
        "101 1 0 0 1 1001 00000000011 11, type3, 22"
    })
    void refusesCutAndOverlongPdus(String digits, String field, int offset) {
        assertRefused(digits, Sample::read, field, offset);
    }

    @Test
    void anErrorNamesPduFieldAndOffset() {
        BitReader in = new BitReader("TPI INFORM", Bits.parse("0".repeat(43)));
        in.reserved(27);

        assertThatThrownBy(() -> in.bits("name", 40)).hasMessage("TPI INFORM, name at bit 27: needs 40 bits, 16 left");
    }

    @Test
    void aConstructorsRefusalBecomesADecodeError() {
        assertRefused(
                "01 11",
                in -> in.read(from -> Widths.require(from.uint("a", 2) + from.uint("b", 2), 2, "sum")),
                "contents",
                2);
    }

    @Test
    void anExplanationKeepsWhatWasReadBeforeAnError() {
        ExplainingReader in = new ExplainingReader("TEST", Bits.parse("10 011 1"));

        assertThatThrownBy(() ->
                        in.list("items", in.count("count", 2, "items"), from -> from.meaning("n" + from.uint("n", 3))))
                .isInstanceOf(DecodeException.class);

        assertThat(in.fields())
                .extracting(Field::name, Field::kind, Field::offset)
                .containsExactly(tuple("count", Field.Kind.NUMBER, 0), tuple("items", Field.Kind.LIST, 2));
        assertThat(in.fields().get(1).children().get(0).children())
                .extracting(Field::offset, Field::number, Field::words)
                .containsExactly(tuple(2, 3, "n3"));
    }
}
