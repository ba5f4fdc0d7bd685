package tetra.ss.codec.identity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static tetra.ss.codec.Pinned.assertPinned;
import static tetra.ss.codec.Pinned.assertRefused;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tetra.ss.codec.bits.BitWriter;

/** EN 300 392-9, 8.4.1. */
class AddressTest {
    private static final Mni HOME = new Mni(901, 1);
    private static final String MNI = "1110000101 00000000000001";
    private static final String SSI = "000000000000001111101001";

    @Test
    void theAddressTypeComesFirstAndTheSsiBeforeTheExtension() {
        assertPinned("00 11001000", new ShortNumber(200), in -> Address.read(in, "party"), Address::write);
        assertPinned("01" + SSI, new Ssi(1001), in -> Address.read(in, "party"), Address::write);
        assertPinned("10" + SSI + MNI, HOME.tsi(1001), in -> Address.read(in, "party"), Address::write);
    }

    @Test
    void theOtherFormHasAnExtensionPresentFlag() {
        assertPinned(SSI + "0", new Ssi(1001), in -> Address.readFlagged(in, "group"), Address::writeFlagged);
        assertPinned(SSI + "1" + MNI, HOME.tsi(1001), in -> Address.readFlagged(in, "group"), Address::writeFlagged);
        assertThatIllegalArgumentException().isThrownBy(() -> new ShortNumber(1).writeFlagged(new BitWriter()));
    }

    @Test
    void refusesReservedTypesAndCutAddresses() {
        assertRefused("11" + SSI, in -> Address.read(in, "party"), "party_type_identifier", 0);
        assertRefused("00 11001000", in -> Address.readIdentity(in, "party"), "party_type_identifier", 0);
        assertRefused("10" + SSI + "111", in -> Address.read(in, "party"), "party_extension", 26);
    }

    @Test
    void anSsiAloneMeansTheServingNetwork() {
        Tsi visitor = new Mni(901, 2).tsi(7);

        assertThat(new Ssi(7).resolve(HOME)).contains(HOME.tsi(7));
        assertThat(visitor.resolve(HOME)).contains(visitor);
        assertThat(new ShortNumber(7).resolve(HOME)).isEmpty();
        assertThat(HOME.tsi(7).seenFrom(HOME)).isEqualTo(new Ssi(7));
        assertThat(visitor.seenFrom(HOME)).isEqualTo(visitor);
    }

    @Test
    void packsWithTheNetworkHighAndSortsThatWay() {
        Tsi highest = new Mni(1023, 16383).tsi(0xFFFFFF);

        assertThat(HOME.tsi(1001).packed()).isEqualTo(0xE14001_0003E9L);
        assertThat(Tsi.unpack(0xFFFFFF_FFFFFFL)).isEqualTo(highest);
        assertThat(List.of(HOME.tsi(1), HOME.tsi(0xFFFFFF), new Mni(901, 2).tsi(0), highest))
                .isSorted();
        assertThatIllegalArgumentException().isThrownBy(() -> Tsi.unpack(1L << 48));
    }

    @Test
    void parsesBothWrittenForms() {
        assertThat(Tsi.parse("1001", HOME)).isEqualTo(HOME.tsi(1001)).hasToString("901-1-1001");
        assertThat(Tsi.parse("262-42-7", HOME)).isEqualTo(new Tsi(new Mni(262, 42), 7));
    }

    @ParameterizedTest
    @CsvSource({
        "16777216, SSI",
        "1024-1-1, MCC",
        "1-16384-1, MNC",
        "901-1, not an identity",
        "-1, not an identity",
        "'', not an identity",
        "١٢, not an identity",
        "99999999999, not an identity"
    })
    void saysWhyTextIsNoIdentity(String text, String cause) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Tsi.parse(text, HOME))
                .withMessageContaining(cause);
    }

    @Test
    void anErrorEscapesTheTextThatItQuotes() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Mni.parse("\033[2J"))
                .withMessageStartingWith("\"\\u001B[2J\" is not a network");
    }
}
