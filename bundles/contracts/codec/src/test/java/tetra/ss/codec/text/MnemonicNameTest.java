package tetra.ss.codec.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static tetra.ss.codec.Pinned.assertPinned;
import static tetra.ss.codec.Pinned.assertRefused;

import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Bits;

/** EN 300 392-9, 8.4.2. */
class MnemonicNameTest {
    @Test
    void theLengthCountsBits() {
        assertPinned(
                "0000001 00010000 11010110 00110001", MnemonicName.of("Ö1"), MnemonicName::read, MnemonicName::write);
        assertPinned(
                "0011010 00100000 0000000101000001 0000000000110001",
                MnemonicName.of("Ł1"),
                MnemonicName::read,
                MnemonicName::write);
        assertPinned(
                "0000000 00001110 1011100 0110001",
                MnemonicName.of(TextScheme.GSM_7_BIT, "Ö1"),
                MnemonicName::read,
                MnemonicName::write);
        assertPinned("0000001 00000000", MnemonicName.NONE, MnemonicName::read, MnemonicName::write);
    }

    @Test
    void aCharacterStringHasTheLengthFieldThatItsServiceGivesIt() {
        assertPinned(
                "0000001 00000001000 01000001",
                CharacterString.of("A"),
                in -> CharacterString.read(in, "text", 11),
                (text, out) -> text.write(out, 11));
        assertThat(CharacterString.of("Łódź").text()).contains("Łódź");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> CharacterString.of("AB").write(new BitWriter(), 4));
    }

    @Test
    void fifteenCodeUnitsAreTheLimit() {
        assertThat(MnemonicName.of("🚑".repeat(7) + "a").characters().length()).isEqualTo(240);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> MnemonicName.of("a".repeat(16)))
                .withMessageContaining("at most 15");
        assertThatIllegalArgumentException().isThrownBy(() -> MnemonicName.of("🚑".repeat(8)));
        assertThatIllegalArgumentException().isThrownBy(() -> MnemonicName.of(TextScheme.GSM_7_BIT, "€".repeat(8)));
        assertThatIllegalArgumentException().isThrownBy(() -> MnemonicName.of("a\uD83D"));
        assertThatIllegalArgumentException().isThrownBy(() -> new MnemonicName(1, Bits.parse("0".repeat(256))));
    }

    @ParameterizedTest
    @CsvSource({
        "1, 120,",
        "0, 105,",
        "99, 0,",
        "28, 8, UNSUPPORTED_SCHEME",
        "127, 255, UNSUPPORTED_SCHEME",
        "1, 128, TOO_LONG",
        "0, 112, TOO_LONG",
        "1, 2, MALFORMED",
        "26, 24, MALFORMED"
    })
    void aReceivedNameIsKeptWhateverItsFlaw(int scheme, int length, MnemonicName.Flaw flaw) {
        MnemonicName name = new MnemonicName(scheme, Bits.parse("1".repeat(length)));
        String digits = new BitWriter().uint(scheme, 7).uint(length, 8).toBits() + "1".repeat(length);

        assertThat(name.flaw()).isEqualTo(Optional.ofNullable(flaw));
        assertPinned(digits, name, MnemonicName::read, MnemonicName::write);
    }

    @Test
    void refusesACutName() {
        assertRefused("0000001 00010000 01000001", MnemonicName::read, "mnemonic", 15);
    }

    @Test
    void isSafeToLog() {
        assertThat(MnemonicName.of("Ö\"\n\033\u202E")).hasToString("\"Ö\\\"\\u000A\\u001B\\u202E\"");
    }
}
