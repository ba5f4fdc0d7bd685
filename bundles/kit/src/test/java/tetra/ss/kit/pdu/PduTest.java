package tetra.ss.kit.pdu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tetra.ss.kit.pdu.Elements.codes;
import static tetra.ss.kit.pdu.Elements.identity;
import static tetra.ss.kit.pdu.Elements.list;
import static tetra.ss.kit.pdu.Elements.uint;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.DecodeException;
import tetra.ss.codec.identity.ShortNumber;
import tetra.ss.codec.ss.Direction;
import tetra.ss.codec.ss.PduSource;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.ss.SsType;

/** The closing bits are those of TS 100 392-2, E.1.1. */
class PduTest {
    private static final String HEADER = "000101 00111 ";

    record Sample(int size, List<Integer> items, Optional<Integer> first, Optional<Integer> second) {}

    private final PduSet set = PduSet.of(SsType.LSC);
    private final Pdu<Sample> sample = set.up(7, "SAMPLE", PduSource.peer("acme"), f -> {
        int size = f.type1(uint("size", 2), Sample::size);
        return new Sample(
                size,
                f.type1(list("items", size, uint("item", 3)), Sample::items),
                f.type2(uint("first", 4), Sample::first),
                f.type2(uint("second", 4), Sample::second));
    });

    @ParameterizedTest
    @CsvSource({",,0", "9,,1 1 1001 0 0", ",6,1 0 1 0110 0", "9,6,1 1 1001 1 0110 0"})
    void optionalFieldsGetTheirOPAndMBits(Integer first, Integer second, String tail) {
        Sample value = new Sample(2, List.of(5, 1), Optional.ofNullable(first), Optional.ofNullable(second));
        SsPdu pdu = pdu(HEADER + "10 101 001 " + tail);

        assertThat(sample.encode(value)).isEqualTo(pdu);
        assertThat(sample.decode(pdu)).isEqualTo(value);
        assertThat(sample.layout().decode(pdu).encode()).isEqualTo(pdu);
    }

    @Test
    void anElementHasAnOBitOnlyWithOptionalFieldsAndNeverAnMBit() {
        Element<Optional<Integer>> element = Element.of("item", f -> f.type2(uint("value", 2), same -> same));

        assertThat(element.encode(Optional.empty())).isEqualTo(Bits.parse("0"));
        assertThat(element.encode(Optional.of(2))).isEqualTo(Bits.parse("1 1 10"));
        assertThat(element.decode(Bits.parse("1 1 10"))).contains(2);
    }

    @Test
    void aDamagedPduNamesItsField() {
        assertThatThrownBy(() -> sample.decode(pdu(HEADER + "10 101 0")))
                .isInstanceOf(DecodeException.class)
                .hasMessage("LSC SAMPLE, item at bit 16: needs 3 bits, 1 left");
        assertThatThrownBy(() -> sample.is(pdu(HEADER + "00 0 1"))).hasMessageContaining("1 bit too many");
        assertThat(sample.is(pdu("000101 01000 00 0"))).isFalse();
    }

    @Test
    void whatATableCannotHoldIsNeverWritten() {
        assertThatThrownBy(() -> sample.encode(new Sample(1, List.of(5, 1), Optional.empty(), Optional.empty())))
                .hasMessage("items must have 1 items, not 2");
        assertThatThrownBy(() -> identity("user").encode(new ShortNumber(1)))
                .hasMessage("user cannot be a short number");
        assertThatThrownBy(() -> codes("colour", 2, "red").encode("blue")).hasMessage("colour has no code for blue");
    }

    @Test
    void gapsAndTheEndOfACodeTableAreReserved() {
        Element<String> colour = codes("colour", 2, "red", null, "blue");

        assertThat(colour.decode(Bits.parse("10"))).isEqualTo("blue");
        assertThatThrownBy(() -> colour.decode(Bits.parse("01"))).hasMessageEndingWith("value 1 is reserved");
        assertThatThrownBy(() -> colour.decode(Bits.parse("11"))).hasMessageEndingWith("value 3 is reserved");
    }

    @Test
    void theSetListsEachLayoutWithItsSource() {
        assertThat(set.layouts()).singleElement().satisfies(layout -> {
            assertThat(layout.name() + layout.source().warning()).isEqualTo("LSC SAMPLE (peer layout)");
            assertThat(layout.source()).hasToString("peer, acme");
            assertThat(layout.directions()).containsExactly(Direction.UP);
        });
    }

    private static SsPdu pdu(String bits) {
        return new SsPdu(Bits.parse(bits));
    }
}
