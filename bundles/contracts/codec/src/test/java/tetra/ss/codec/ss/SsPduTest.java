package tetra.ss.codec.ss;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tetra.ss.codec.bits.Bits;

/** EN 300 392-9, 8.1, 8.2 and 8.4.6. */
class SsPduTest {
    @Test
    void theGenericRejectsEndInAnOBit() {
        assertThat(SsPdu.notSupported(SsType.DGNA).bits()).isEqualTo(Bits.parse("010110 00000 0"));
        assertThat(SsPdu.actionNotSupported(SsType.TPI, 19).bits()).isEqualTo(Bits.parse("000011 00001 10011 0"));
        assertThat(SsPdu.isiProblem(SsType.AL).bits()).isEqualTo(Bits.parse("010101 00010 0"));
    }

    @ParameterizedTest
    @CsvSource({"000011 00000, true", "000011 00010 0, true", "000011 00011 0, false", "110000 00000000 0, false"})
    void recognisesRejects(String digits, boolean reject) {
        assertThat(new SsPdu(Bits.parse(digits)).isReject()).isEqualTo(reject);
    }

    @Test
    void theSsTypesAreThoseOfTable5() {
        assertThat(IntStream.rangeClosed(1, 25)
                        .filter(code -> code != 15)
                        .mapToObj(SsType::of)
                        .map(SsType::toString)
                        .collect(Collectors.joining(" ")))
                .isEqualTo(
                        "CI CR TPI CF LSC CAD SNA AS AP PC CW HOLD CCBS LE PPC IC BOC BIC DL AL DGNA CCNR CRT DOTAM");
        assertThat(List.of(SsType.CI, SsType.TPI, SsType.AS, SsType.PPC, SsType.DL, SsType.AL))
                .extracting(SsType::code)
                .containsExactly(1, 3, 8, 16, 20, 21);
        assertThat(SsType.of(47).isProprietary()).isFalse();
        assertThat(SsType.of(48).isProprietary()).isTrue();
        assertThatIllegalArgumentException().isThrownBy(() -> new SsType(64));
    }

    @Test
    void aProprietaryPduNamesItsManufacturerAfterTheSsType() {
        SsPdu pdu = SsPdu.proprietary(SsType.of(50), 200, Bits.parse("1010"));

        assertThat(pdu.bits()).isEqualTo(Bits.parse("110010 11001000 1010"));
        assertThat(pdu.manufacturer()).hasValue(200);
        assertThat(pdu.body("own").rest("contents")).isEqualTo(Bits.parse("1010"));
        assertThat(new SsPdu(Bits.parse("110010 1100100")).manufacturer()).isEmpty();
        assertThat(new SsPdu(Bits.parse("000011 11001000 0")).manufacturer()).isEmpty();
        assertThatIllegalArgumentException().isThrownBy(() -> SsPdu.proprietary(SsType.TPI, 1, Bits.EMPTY));
    }

    @Test
    void theRejectsOfAProprietaryTypeAreKnownByTheirLength() {
        assertThat(Stream.of("110000 00000 0", "111111 00010 0", "110000 00000", "110000 00001 11111 0"))
                .allMatch(bits -> new SsPdu(Bits.parse(bits)).isReject());
        assertThat(Stream.of("110000 00000111 0", "110000 00000000", "110000 00001000 1010", "110000 00011 0"))
                .noneMatch(bits -> new SsPdu(Bits.parse(bits)).isReject());
    }

    @Test
    void holdsFrom11To2047Bits() {
        assertThat(new SsPdu(Bits.parse("1".repeat(2047))).pduType()).isEqualTo(31);
        assertThatIllegalArgumentException().isThrownBy(() -> new SsPdu(Bits.parse("1".repeat(10))));
        assertThatIllegalArgumentException().isThrownBy(() -> new SsPdu(Bits.parse("1".repeat(2048))));
    }

    @Test
    void theBodyCountsOffsetsFromTheStartOfThePdu() {
        assertThatThrownBy(() -> SsPdu.isiProblem(SsType.TPI).body("TPI X").uint("n", 4))
                .hasMessage("TPI X, n at bit 11: needs 4 bits, 1 left");
    }

    @Test
    void itsTextGivesAwayNoContents() {
        assertThat(new SsPdu(Bits.parse("010101 01011 01 001101000101011001111000 0000 0")))
                .hasToString("AL PDU type 11, 42 bits");
    }
}
