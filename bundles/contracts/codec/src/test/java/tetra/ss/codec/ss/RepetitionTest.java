package tetra.ss.codec.ss;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static tetra.ss.codec.Pinned.assertPinned;
import static tetra.ss.codec.Pinned.assertRefused;

import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.PduReader;

/** EN 300 392-9, 8.3: range type, mask and number of XX. */
class RepetitionTest {
    private static final NumberOf TWO_TO_TWENTY = new NumberOf("number_of_items", "items", 5, 2, 20);

    private static void assertRepeated(String digits, Repeated<Integer> value) {
        assertPinned(
                digits,
                value,
                in -> Repeated.read(in, "items", from -> from.uint("n", 3)),
                (items, out) -> items.write(out, (to, n) -> to.uint(n, 3)));
    }

    @Test
    void theRangeTypeCountsAListOrAnnouncesTwoBounds() {
        assertRepeated("0000", Repeated.list(List.of()));
        assertRepeated("0010 001 110", Repeated.list(List.of(1, 6)));
        assertRepeated("1110" + "101".repeat(14), Repeated.list(Collections.nCopies(14, 5)));
        assertRepeated("1111 001 110", Repeated.range(1, 6));
        assertThat(Repeated.range(1, 6).map(n -> 2 * n)).isEqualTo(Repeated.range(2, 12));
        assertThatIllegalArgumentException().isThrownBy(() -> Repeated.list(Collections.nCopies(15, 5)));
        assertThatIllegalArgumentException().isThrownBy(() -> new Repeated<>(true, List.of(1)));
    }

    @Test
    void theFirstEntryOfAMaskIsItsLastBit() {
        assertPinned("0001", Mask.of(4, List.of(0)), in -> Mask.read(in, 4), Mask::write);
        assertPinned("10000 00110", Mask.of(10, List.of(9, 1, 2)), in -> Mask.read(in, 10), Mask::write);
        assertThat(new Mask(Bits.parse("1" + "0".repeat(68) + "10")).selected()).containsExactly(1, 70);
    }

    @Test
    void aMaskSelectsSomethingAndFitsAPdu() {
        assertRefused("000", in -> Mask.read(in, 3), "mask", 0);
        assertRefused("1", in -> Mask.read(in, 16_000_000), "mask", 0);
        assertRefused("1", in -> Mask.read(in, -4), "mask", 0);
        assertThatIllegalArgumentException().isThrownBy(() -> Mask.of(3, List.of()));
        assertThatIllegalArgumentException().isThrownBy(() -> Mask.of(3, List.of(3)));
        assertThatIllegalArgumentException().isThrownBy(() -> Mask.of(2048, List.of(0)));
    }

    @Test
    void aNumberOfCountsPastFourteenWithinThePdusLimits() {
        Function<PduReader, List<Boolean>> read = in -> TWO_TO_TWENTY.read(in, from -> from.flag("item"));

        assertPinned(
                "10000" + "1".repeat(16),
                Collections.nCopies(16, true),
                read,
                (items, out) -> TWO_TO_TWENTY.write(out, items, BitWriter::flag));
        assertRefused("00001 1", read, "number_of_items", 0);
        assertRefused("10101" + "1".repeat(21), read, "number_of_items", 0);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> TWO_TO_TWENTY.write(new BitWriter(), List.of(true), BitWriter::flag));
    }
}
