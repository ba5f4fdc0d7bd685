package tetra.ss.isiss;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tetra.ss.api.isi.Apdu;
import tetra.ss.api.isi.Apdu.Cause;
import tetra.ss.api.isi.IsiMessage;
import tetra.ss.api.isi.IsiMessage.Route;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.ss.SsType;

/** The bits are from tables 26 and 27, and the octets from X.690 and the provisional values. */
class EntityTest {
    private static final Mni HERE = new Mni(901, 1);
    private static final Tsi ANNA = HERE.tsi(1001);
    private static final Tsi BERT = new Mni(901, 2).tsi(1101);
    private static final String ANNA_BITS = "10 000000000000001111101001 1110000101 00000000000001";
    private static final String BERT_BITS = "10 000000000000010001001101 1110000101 00000000000010";
    private static final SsPdu NAME_REQ = new SsPdu(Bits.parse("000011 01101 0"));
    private static final String ONE_PDU = "0001 00000001100 000011 01101 0";

    private final Entity entity = new Entity();

    @ParameterizedTest
    @CsvSource({
        "CALL_TO_NETWORK,0",
        "CALL_TO_RADIOS,1",
        "NETWORK_TO_NETWORK,000",
        "NETWORK_TO_SERVING,001" + ANNA_BITS,
        "SERVING_TO_NETWORK,010" + BERT_BITS,
        "SERVING_TO_SERVING,011" + ANNA_BITS + BERT_BITS,
        "NETWORK_TO_RADIO,101" + ANNA_BITS,
        "RADIO_TO_NETWORK,110" + BERT_BITS
    })
    void everyRouteingValueIsAsInTheTables(Route route, String head) {
        Apdu apdu = new Apdu.Invoke(
                7,
                new IsiMessage(
                        route,
                        Optional.of(ANNA).filter(unused -> route.hasDestination()),
                        Optional.of(BERT).filter(unused -> route.hasSource()),
                        List.of(NAME_REQ)),
                OptionalInt.empty());
        byte[] octets = invoke(head + ONE_PDU + "0");

        assertThat(entity.write(apdu)).isEqualTo(octets);
        assertThat(route.isCallRelated() ? entity.readInCall(octets) : entity.read(octets, HERE))
                .isEqualTo(apdu);
    }

    @Test
    void aBareSsiIsOfTheReceivingNetworkAndTheOBitMayBeMissing() {
        assertThat(entity.read(invoke("101 01 000000000000001111101001" + ONE_PDU), HERE))
                .isEqualTo(new Apdu.Invoke(
                        7, IsiMessage.of(Route.NETWORK_TO_RADIO, ANNA, List.of(NAME_REQ)), OptionalInt.empty()));
    }

    @Test
    void indefiniteLengthsAndUnknownExtensionsAreRead() {
        assertThat(entity.read(
                        hex("a180 020107 06050400830800 3080 800101 810101 8204 02030368 8500 9e0105 0000 0000"), HERE))
                .isEqualTo(new Apdu.Invoke(
                        7, IsiMessage.of(Route.NETWORK_TO_NETWORK, List.of(NAME_REQ)), OptionalInt.of(5)));
    }

    @ParameterizedTest
    @CsvSource({
        "100" + ONE_PDU + ",INVALID_ELEMENT",
        "111" + ONE_PDU + ",INVALID_ELEMENT",
        "000 0000 0,INVALID_ELEMENT",
        "101 00 00000001" + ONE_PDU + ",INVALID_ELEMENT",
        "000 0001 00000000011 000,INVALID_ELEMENT",
        "000 0001 00001000000 000011 01101,INCOMPLETE",
        "101 10 0000,INCOMPLETE",
        "000 0010 00000001100 000011 01101 0,INCOMPLETE"
    })
    void aFaultyMessageGetsItsError(String bits, Cause cause) {
        assertThat(entity.read(invoke(bits), HERE)).isEqualTo(faulty(OptionalInt.of(7), cause));
    }

    @ParameterizedTest
    @CsvSource({
        "a116 020107 06050400830801 300a 800101 810101 82020203,NO_ENTITY",
        "a116 020107 06050400830800 300a 800101 810102 82020203,NO_ENTITY",
        "a116 020107 06050400830800 300a 800102 810101 82020203,MISTYPED_ARGUMENT",
        "a10a 020107 06050400830800,MISTYPED_ARGUMENT",
        "a103 020107,MISTYPED_APDU",
        "a118 020107 06050400830800 300c 800101 810101 a204 02020203,MISTYPED_ARGUMENT",
        "a203 020107,RESULT_FOR_UNKNOWN_INVOKE"
    })
    void aFaultyInvokeGetsItsReject(String octets, Cause cause) {
        assertThat(entity.read(hex(octets), HERE)).isEqualTo(faulty(OptionalInt.of(7), cause));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "a1", "a1847fffffff", "a184ffffffff", "a180a180a180a180a180a180a180a180a180a180a180"})
    void whatIsNotBerIsRejectedWithoutAnId(String octets) {
        assertThat(entity.read(hex(octets), HERE)).isEqualTo(faulty(OptionalInt.empty(), Cause.BADLY_STRUCTURED));
    }

    @ParameterizedTest
    @ValueSource(strings = {"a3", "a4050500800102", "a406020107820100", "a406020107830100", "a406020107810100"})
    void aRefusalThatEndsNoInvokeOfOursIsIgnored(String octets) {
        assertThat(entity.read(hex(octets), HERE)).isEqualTo(new Apdu.Faulty(Optional.empty()));
    }

    @ParameterizedTest
    @CsvSource({
        "NO_ENTITY,a406020107810101",
        "MISTYPED_ARGUMENT,a406020107810102",
        "RESOURCE_LIMITATION,a406020107810103",
        "BADLY_STRUCTURED,a406020107800102",
        "INCOMPLETE,a306020107020101",
        "INVALID_ELEMENT,a306020107020105",
        "UNSPECIFIED,a306020107020100"
    })
    void everyFailureHasItsOctets(Cause cause, String octets) {
        Apdu failure = new Apdu.Failure(OptionalInt.of(7), cause);

        assertThat(entity.write(failure)).isEqualTo(hex(octets));
        assertThat(entity.read(hex(octets), HERE)).isEqualTo(failure);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "a11c 020107 06050400830800 3010 800101 810101 a208 04020203 04020368",
                "a180 020107 06050400830800 3080 800101 810101 a280 040102 2480 0403030368 0000 0000 0000 0000",
                "a11b 020107 800103 06050400830800 300c 800101 810101 820402030368",
                "a11a 020107 8100 06050400830800 300c 800101 810101 820402030368"
            })
    void aMessageInSegmentsOrWithALinkedIdIsRead(String octets) {
        assertThat(entity.read(hex(octets), HERE))
                .isEqualTo(new Apdu.Invoke(
                        7, IsiMessage.of(Route.NETWORK_TO_NETWORK, List.of(NAME_REQ)), OptionalInt.empty()));
    }

    @ParameterizedTest
    @CsvSource({
        "a703 020107,a405 0500 800100",
        "0400,a405 0500 800100",
        "a102 0500,a405 0500 800101",
        "a203 020107,a406 020107 820100"
    })
    void anUnknownMistypedOrStrayApduGetsItsOwnProblem(String octets, String reject) {
        Apdu.Faulty faulty = (Apdu.Faulty) entity.read(hex(octets), HERE);

        assertThat(entity.write(faulty.reply().orElseThrow())).isEqualTo(hex(reject));
    }

    @Test
    void aGlobalErrorCodeFailsItsInvoke() {
        assertThat(entity.read(hex("a30a 020107 06050400830809"), HERE))
                .isEqualTo(new Apdu.Failure(OptionalInt.of(7), Cause.UNSPECIFIED));
    }

    @Test
    void requestNotSupportedTellsServicesFromActions() {
        Apdu both = new Apdu.Unsupported(
                7, List.of(SsPdu.notSupported(SsType.AL), SsPdu.actionNotSupported(SsType.TPI, 13)));
        byte[] octets = hex("a315 020107 020104 a30d 810115 a208 3006 860103 87010d");

        assertThat(entity.write(both)).isEqualTo(octets);
        assertThat(entity.read(octets, HERE)).isEqualTo(both);
        assertThat(entity.read(hex("a317 020107 020104 a30f a103040115 a208 3006 860103 87010d"), HERE))
                .isEqualTo(both);
        assertThat(entity.read(hex("a309 020107 020104 8101ff"), HERE)).isEqualTo(new Apdu.Unsupported(7, List.of()));
    }

    @Property(seed = "392", tries = 3000)
    void whateverADamagedApduIsReadAsCanBeAnswered(@ForAll @IntRange(max = 36) int at, @ForAll byte value) {
        byte[] octets = invoke("011" + ANNA_BITS + BERT_BITS + ONE_PDU);
        octets[at] = value;

        Apdu read = entity.read(octets, HERE);
        Optional<? extends Apdu> sendable = read instanceof Apdu.Faulty faulty ? faulty.reply() : Optional.of(read);
        sendable.ifPresent(apdu -> assertThat(entity.write(apdu)).hasSizeGreaterThan(6));
    }

    private static Apdu faulty(OptionalInt id, Cause cause) {
        return new Apdu.Faulty(Optional.of(new Apdu.Failure(id, cause)));
    }

    private static byte[] invoke(String bits) {
        byte[] message = Bits.parse(bits).toBytes();
        return hex("a1%02x 020107 06050400830800 30%02x 800101 810101 82%02x"
                        .formatted(message.length + 20, message.length + 8, message.length)
                + HexFormat.of().formatHex(message));
    }

    private static byte[] hex(String digits) {
        return HexFormat.of().parseHex(digits.replace(" ", ""));
    }
}
