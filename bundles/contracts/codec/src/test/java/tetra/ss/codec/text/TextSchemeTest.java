package tetra.ss.codec.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Bits;

/** TS 100 392-2, 29.5.4.1 and 29.5.4.3. */
class TextSchemeTest {
    /**
     * The sums are CRC-32 over each whole table in UTF-16BE, with U+FFFD for a gap. They were computed from Python's
     * codecs and, for schemes 0 and 27, from Perl's Encode.
     */
    @ParameterizedTest
    @CsvSource({
        "0, 2f3b1492",
        "1, 2dd1cd1c",
        "2, 97d7f449",
        "3, 723bdf43",
        "4, ccb0d86d",
        "5, 5781e9ac",
        "6, 4f994b87",
        "7, 36110304",
        "8, f51678cd",
        "9, 609332f1",
        "10, 8e1a4d41",
        "11, 507a8fa3",
        "12, a1ca3296",
        "13, 64194189",
        "14, 3d8e3f34",
        "15, 2eb2cd1b",
        "16, 757be488",
        "17, 113267c2",
        "18, d4c272de",
        "19, c944849c",
        "20, 864e6102",
        "21, 0ef2fb10",
        "22, 37dd7d15",
        "23, e82199a8",
        "24, aff515cb",
        "25, b7f8c934",
        "27, f7a9643c"
    })
    void everyCodeOfEverySchemeAgreesWithAnIndependentTable(int code, String sum) {
        TextScheme scheme = TextScheme.of(code).orElseThrow();
        CRC32 crc = new CRC32();
        for (int unit = 0; unit < 1 << scheme.characterWidth(); unit++) {
            Bits bits = new BitWriter().uint(unit, scheme.characterWidth()).toBits();
            Optional<String> text = scheme.decode(bits);
            text.ifPresent(character -> assertThat(scheme.encode(character)).isEqualTo(bits));
            crc.update(text.orElse("\uFFFD").getBytes(StandardCharsets.UTF_16BE));
        }
        assertThat(crc.getValue()).isEqualTo(Long.parseLong(sum, 16));
    }

    @Test
    void gsmSeptetsAreConsecutiveAndExtensionsTakeTwo() {
        Bits bits = Bits.parse("0000000 1000001 0011011 1100101 0011011 0111100");

        assertThat(TextScheme.GSM_7_BIT.encode("@A€[")).isEqualTo(bits);
        assertThat(TextScheme.GSM_7_BIT.decode(bits)).contains("@A€[");
    }

    @ParameterizedTest
    @CsvSource({
        "10, 12",
        "20, 94",
        "40, 123",
        "41, 125",
        "47, 92",
        "60, 91",
        "61, 126",
        "62, 93",
        "64, 124",
        "101, 8364"
    })
    void gsmExtensionTable(int septet, int codePoint) {
        assertThat(TextScheme.GSM_7_BIT.decode(
                        new BitWriter().uint(27, 7).uint(septet, 7).toBits()))
                .contains(Character.toString(codePoint));
    }

    @Test
    void utf16IsBigEndianWithoutAByteOrderMark() {
        Bits bits = Bits.parse("0000010000010110 1101100000111101 1101111010010001");

        assertThat(TextScheme.of(26).orElseThrow().encode("Ж🚑")).isEqualTo(bits);
        assertThat(TextScheme.UTF_16.decode(bits)).contains("Ж🚑");
    }

    @ParameterizedTest
    @CsvSource({
        "GSM_7_BIT, 0011011",
        "GSM_7_BIT, 0011011 1000001",
        "GSM_7_BIT, 01000001",
        "LATIN_1, 1000001",
        "LATIN_3, 10100101",
        "UTF_16, 01000001",
        "UTF_16, 1101100000111101",
        "UTF_16, 1101111010010001 1101100000111101"
    })
    void theseBitsAreNotText(TextScheme scheme, String digits) {
        assertThat(scheme.decode(Bits.parse(digits))).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"LATIN_1, 20AC", "LATIN_3, FFFD", "GSM_7_BIT, 001B", "GSM_7_BIT, 0060", "UTF_16, D83D", "VISCII, 0002"})
    void aMissingCharacterIsNamedAndNeverReplaced(TextScheme scheme, String hex) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> scheme.encode("a" + (char) Integer.parseInt(hex, 16)))
                .withMessageEndingWith("U+" + hex);
    }

    @ParameterizedTest
    @ValueSource(ints = {-1, 28, 32, 127, 128})
    void otherCodesNameNoScheme(int code) {
        assertThat(TextScheme.of(code)).isEmpty();
    }
}
