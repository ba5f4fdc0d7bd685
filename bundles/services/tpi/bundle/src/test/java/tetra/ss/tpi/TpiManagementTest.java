package tetra.ss.tpi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;
import static tetra.ss.rig.Rig.ids;
import static tetra.ss.rig.Wire.HOME_EXTENSION;
import static tetra.ss.rig.Wire.bits;
import static tetra.ss.rig.Wire.latin1;
import static tetra.ss.rig.Wire.n;
import static tetra.ss.rig.Wire.name;
import static tetra.ss.rig.Wire.ssi;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.Refusal;
import tetra.ss.codec.cmce.DFacility;
import tetra.ss.codec.identity.Ssi;
import tetra.ss.codec.ss.Parties;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.text.MnemonicName;
import tetra.ss.lab.radio.Heard;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Wire;
import tetra.ss.tpi.api.ActivationRequest;
import tetra.ss.tpi.api.Delivery;
import tetra.ss.tpi.api.Result;
import tetra.ss.tpi.api.TalkingPartyIdentification;
import tetra.ss.tpi.pdu.TpiLayouts;

/** EN 300 392-12-3 tables 10 to 18 and 24 to 30, over the air. Every PDU ends in its O-bit. */
class TpiManagementTest {
    private static final String ACTIVATE = "000011 00101";
    private static final String ACTIVATE_ACK = "000011 00110";
    private static final String DEFINE = "000011 00111";
    private static final String DEFINE_ACK = "000011 01000";
    private static final String INTERROGATE = "000011 01001";
    private static final String INTERROGATE_ACK = "000011 01010";
    private static final String BY_NAME = "000011 01011";
    private static final String BY_NAME_ACK = "000011 01100";
    private static final String ONE = "0001";
    private static final String RANGE = "1111";
    private static final String INACTIVE = "10 10";
    private static final String NO_NAME = latin1("");

    @RegisterExtension
    final Rig rig = new Rig(
            "user 5000..5999 site 1",
            "unsubscribed 1003 tpi data",
            "unsubscribed 1004 tpi",
            "short 9001 7 1002",
            "group 2002 1003");

    private Tpi tpi;

    @BeforeEach
    void install() {
        tpi = rig.install(new Tpi(rig.core()));
    }

    @Test
    void defineIsAcknowledgedInAWholeDFacility() {
        String ack = bits(DEFINE_ACK, ONE, ssi(1001), "0 1", INACTIVE, "0");
        assertThat(rig.uplink(9001, Wire.uFacility(bits(DEFINE, ONE, ssi(1001), latin1("Ö1"), "0")))
                        .bitsBy(9001))
                .containsExactly(bits("10000 0001", n(48, 11), ack, "0"));
        assertThat(nameOf(1001)).isEqualTo("Ö1");
    }

    @Test
    void aNameComesBackInTheSchemeThatItWasGivenIn() {
        rig.ask(9001, DEFINE, ONE, ssi(1001), name(26, 16, "Жук"), "0");
        assertThat(rig.ask(9001, INTERROGATE, ONE, ssi(1001), "0"))
                .containsExactly(bits(INTERROGATE_ACK, ONE, ssi(1001), "1 0", name(26, 16, "Жук"), INACTIVE, "0"));
    }

    @Test
    void anEmptyNameDeletesWhateverItsScheme() {
        define(1001, "Anna");
        rig.ask(9001, DEFINE, ONE, ssi(1001), name(99, 8, ""), "0");
        assertThat(nameOf(1001)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "01 1 1  01 1 1,  1 1 1 1  1 1 1 1",
        "01 1 0  00,      1 1 1 0  1 0",
        "10      01 0 1,  1 0      1 1 0 1",
        "01 0 0  10,      1 1 0 0  1 0"
    })
    void activationHasTheConditionalBitsOfTables24And26(String request, String state) {
        assertThat(rig.ask(9001, ACTIVATE, ONE, ssi(2001), request, "0"))
                .containsExactly(bits(ACTIVATE_ACK, ONE, ssi(2001), "0 1", state, "0"));
    }

    @Test
    void noChangeKeepsAHalf() {
        rig.ask(9001, ACTIVATE, ONE, ssi(1001), "0110 0101 0");
        assertThat(rig.ask(9001, ACTIVATE, ONE, ssi(1001), "10 00 0"))
                .containsExactly(bits(ACTIVATE_ACK, ONE, ssi(1001), "0 1 1110 10 0"));
    }

    @Test
    void eachOutcomeOfAListHasOneAckWithTheFirstEntryInTheLastBit() {
        String list = bits("0101", ssi(1001), ssi(3000), ssi(1002), ssi(1003), ssi(1004));
        assertThat(rig.ask(9001, ACTIVATE, list, "0111 0111 0"))
                .containsExactly(
                        bits(ACTIVATE_ACK, list, "1 00101 1 1111 1111 0"),
                        bits(ACTIVATE_ACK, list, "1 00010 0 010 0"),
                        bits(ACTIVATE_ACK, list, "1 01000 1 1111 0 0"),
                        bits(ACTIVATE_ACK, list, "1 10000 0 101 0"));
    }

    @Test
    void activatingOnlyAHalfThatIsNotSubscribedFails() {
        assertThat(rig.ask(9001, ACTIVATE, ONE, ssi(1003), "10 0111 0"))
                .containsExactly(bits(ACTIVATE_ACK, ONE, ssi(1003), "0 0 101 0"));
    }

    @Test
    void aRangeIsAnsweredWithItsBoundsAndTheResultBeforeTheMask() {
        define(1001, "A");
        String range = bits(RANGE, ssi(1000), ssi(1002));
        assertThat(rig.ask(9001, INTERROGATE, range, "0"))
                .containsExactly(
                        bits(INTERROGATE_ACK, range, "0 1 001 100 0"),
                        bits(INTERROGATE_ACK, range, "1 1 110", latin1("A"), NO_NAME, INACTIVE, "0"));
    }

    @Test
    void aRangeIsDefinedOnlyIfItsBoundsAgreeOnTheName() {
        String range = bits(RANGE, ssi(5000), ssi(5002));
        assertThat(rig.ask(9001, DEFINE, RANGE, ssi(5000), latin1("A"), ssi(5002), latin1("B"), "0"))
                .containsExactly(bits(DEFINE_ACK, range, "0 0 010 0"));
        assertThat(nameOf(5000)).isEmpty();
        assertThat(rig.ask(9001, DEFINE, RANGE, ssi(5000), latin1("A"), ssi(5002), latin1("A"), "0"))
                .containsExactly(bits(DEFINE_ACK, range, "0 1", INACTIVE, "0"));
        assertThat(nameOf(5001)).isEqualTo("A");
    }

    @Test
    void anAnswerThatWouldBeTooLongIsSplitIntoPartsOfTheRange() {
        String text = "Жжжжжжжжжжжжжжж";
        await(tpi.define(DISPATCHER, new IdentityRange(Rig.HOME, 5000, 5019).asList(), List.of(MnemonicName.of(text))));
        // 11 + 4 + 52 + 2 + 4 + 1 = 74 bits, and 255 for each name: 7 fit.
        assertThat(rig.ask(9001, INTERROGATE, RANGE, ssi(5000), ssi(5019), "0"))
                .containsExactly(
                        bits(
                                INTERROGATE_ACK,
                                RANGE,
                                ssi(5000),
                                ssi(5006),
                                "1 0",
                                name(26, 16, text).repeat(7),
                                INACTIVE,
                                "0"),
                        bits(
                                INTERROGATE_ACK,
                                RANGE,
                                ssi(5007),
                                ssi(5013),
                                "1 0",
                                name(26, 16, text).repeat(7),
                                INACTIVE,
                                "0"),
                        bits(
                                INTERROGATE_ACK,
                                RANGE,
                                ssi(5014),
                                ssi(5019),
                                "1 0",
                                name(26, 16, text).repeat(6),
                                INACTIVE,
                                "0"));
    }

    @Test
    void theLargestRangeIsAnsweredOnceForEveryIdentity() {
        List<Integer> answered = new ArrayList<>();
        for (Heard heard : rig.uplink(9001, Wire.uFacility(bits(INTERROGATE, RANGE, ssi(4990), ssi(6013), "0")))
                .all()) {
            assertThat(heard.bits().length()).isLessThanOrEqualTo(2047);
            SsPdu pdu = ((DFacility) heard.pdu()).pdus().get(0);
            var ack = TpiLayouts.INTERROGATE_ACK.decode(pdu);
            int low = ((Ssi) ack.listed().elements().get(0)).value();
            ack.mask()
                    .map(mask -> mask.selected().stream())
                    .orElseGet(() ->
                            IntStream.range(0, Parties.count(ack.listed())).boxed())
                    .forEach(index -> {
                        answered.add(low + index);
                        assertThat(ack.verdict().isAccepted()).isEqualTo((low + index) / 1000 == 5);
                    });
        }
        assertThat(answered.stream().sorted())
                .containsExactlyElementsOf(
                        IntStream.rangeClosed(4990, 6013).boxed().toList());
    }

    @Test
    void aRangeOverTheLimitIsNotSupportedInEachPdusOwnCode() {
        String range = bits(RANGE, ssi(0), ssi(0xFFFFFF));
        assertThat(rig.ask(9001, ACTIVATE, range, "0111 0111 0"))
                .containsExactly(bits(ACTIVATE_ACK, range, "0 0 011 0"));
        assertThat(rig.ask(9001, INTERROGATE, range, "0")).containsExactly(bits(INTERROGATE_ACK, range, "0 0 010 0"));
        assertThat(rig.ask(9001, INTERROGATE, RANGE, ssi(1), ssi(1025), "0"))
                .containsExactly(bits(INTERROGATE_ACK, RANGE, ssi(1), ssi(1025), "0 0 010 0"));
        assertThatThrownBy(() -> await(tpi.interrogate(
                        DISPATCHER, IdentityRange.allOf(Rig.HOME).asList())))
                .hasFieldOrPropertyWithValue("reason", Refusal.RANGE_NOT_SUPPORTED);
    }

    @Test
    void defineHasEveryCauseOfTable27() {
        assertThat(causeOfDefine(1001, 1002, latin1("A"))).isEqualTo("001");
        assertThat(causeOfDefine(1001, 1001, latin1("A"))).isEqualTo("001");
        assertThat(causeOfDefine(9001, 3000, latin1("A"))).isEqualTo("100");
        assertThat(causeOfDefine(9001, 2001, latin1("A"))).isEqualTo("101");
        assertThat(causeOfDefine(9001, 1001, name(1, 7, "A"))).isEqualTo("101");
        assertThat(causeOfDefine(9001, 1001, name(40, 8, "A"))).isEqualTo("110");
        assertThat(causeOfDefine(9001, 1001, latin1("Sixteen letters!"))).isEqualTo("111");
        rig.store().fail(true);
        assertThat(causeOfDefine(9001, 1001, latin1("A"))).isEqualTo("000");
        assertThat(nameOf(1001)).isEmpty();
    }

    @Test
    void usersMayInterrogateThemselvesAndTheirGroupsAndLearnNothingElse() {
        String list = bits("0101", ssi(1001), ssi(2001), ssi(2002), ssi(1002), ssi(3000));
        assertThat(rig.ask(1001, INTERROGATE, list, "0"))
                .containsExactly(
                        bits(INTERROGATE_ACK, list, "1 1 00011", NO_NAME, NO_NAME, INACTIVE, "0"),
                        bits(INTERROGATE_ACK, list, "0 1 11100 001 0"));
    }

    @Test
    void aGrantReachesOnlyItsRange() {
        rig.grant(1001, TalkingPartyIdentification.MANAGE, "1002..1003");
        assertThat(await(tpi.activate(Rig.user(1001), ids(1001, 1002), ActivationRequest.both(Delivery.IDENTITY))))
                .satisfiesExactly(
                        own -> assertThat(own).isEqualTo(Result.Failure.NOT_AUTHORIZED),
                        granted -> assertThat(granted).isInstanceOf(Result.Profile.class));
    }

    @Test
    void anUnauthenticatedRadioIsNotAuthorizedEvenWithAGrant() {
        rig.grant(1005, TalkingPartyIdentification.MANAGE, "all");
        assertThat(rig.ask(1005, INTERROGATE, ONE, ssi(1005), "0"))
                .containsExactly(bits(INTERROGATE_ACK, ONE, ssi(1005), "0 0 001 0"));
        assertThat(rig.ask(1005, BY_NAME, ONE, latin1("A"), "0"))
                .containsExactly(bits(BY_NAME_ACK, ONE, latin1("A"), "0 0 001 0"));
        assertThat(causeOfDefine(1005, 1001, latin1("A"))).isEqualTo("001");
    }

    @Test
    void byNameFindsTheTextInAnySchemeAndHasTheCausesOfTable30() {
        define(1002, "Bo");
        define(5000, "Bo");
        String names = bits("0100", name(26, 16, "Bo"), latin1("bo"), name(40, 8, "x"), latin1("Sixteen letters!"));
        assertThat(rig.ask(9001, BY_NAME, names, "0"))
                .containsExactly(
                        bits(BY_NAME_ACK, names, "1 1 0001", ssi(1002), INACTIVE, "0"),
                        bits(BY_NAME_ACK, names, "0 1 0010 100 0"),
                        bits(BY_NAME_ACK, names, "0 1 0100 110 0"),
                        bits(BY_NAME_ACK, names, "0 1 1000 111 0"));
        assertThat(await(tpi.interrogateByName(DISPATCHER, MnemonicName.of("Bo"))))
                .map(result -> ((Result.Profile) result).party())
                .isEqualTo(ids(1002, 5000));
    }

    @Test
    void byNameTellsAUserOnlyOfTheirOwnName() {
        define(1001, "Anna");
        define(1002, "Bo");
        String names = bits("0011", latin1("Anna"), latin1("Bo"), latin1("Cy"));
        assertThat(rig.ask(1001, BY_NAME, names, "0"))
                .containsExactly(
                        bits(BY_NAME_ACK, names, "1 1 001", ssi(1001), INACTIVE, "0"),
                        bits(BY_NAME_ACK, names, "0 1 110 001 0"));
    }

    @Test
    void byNameRefusesTheRangeTypesThatTable17Bars() {
        assertThat(rig.ask(9001, BY_NAME, RANGE, latin1("A"), latin1("B"), "0"))
                .containsExactly(bits(BY_NAME_ACK, "0010", latin1("A"), latin1("B"), "0 0 010 0"));
        assertThat(rig.ask(9001, BY_NAME, "0000 0")).containsExactly(bits(BY_NAME_ACK, ONE, NO_NAME, "0 0 101 0"));
    }

    @Test
    void shortNumbersAreTranslatedAndNeverEchoed() {
        assertThat(rig.ask(9001, DEFINE, "0010", "00", n(8, 8), latin1("X"), "00", n(7, 8), latin1("Bo"), "0"))
                .containsExactly(
                        bits(DEFINE_ACK, ONE, ssi(1002), "0 1", INACTIVE, "0"), bits(DEFINE_ACK, "0000 0 0 100 0"));
        assertThat(nameOf(1002)).isEqualTo("Bo");
    }

    @Test
    void fullIdentitiesAreEchoedInFullAndForeignOnesAreUnknown() {
        String list = bits("0010", "10", n(1001, 24), HOME_EXTENSION, "10", n(1001, 24), n(901, 10), n(2, 14));
        assertThat(rig.ask(9001, INTERROGATE, list, "0"))
                .containsExactly(
                        bits(INTERROGATE_ACK, list, "1 1 01", NO_NAME, INACTIVE, "0"),
                        bits(INTERROGATE_ACK, list, "0 1 10 100 0"));
    }

    @Test
    void invalidContentsAreRefusedAsSuch() {
        String backwards = bits(RANGE, ssi(1002), ssi(1001));
        assertThat(rig.ask(9001, INTERROGATE, backwards, "0"))
                .containsExactly(bits(INTERROGATE_ACK, backwards, "0 0 101 0"));
        assertThat(rig.ask(9001, INTERROGATE, "0000 0")).containsExactly(bits(INTERROGATE_ACK, "0000 0 0 101 0"));
        assertThat(rig.ask(9001, ACTIVATE, ONE, ssi(1001), "11 00 0"))
                .containsExactly(bits(ACTIVATE_ACK, ONE, ssi(1001), "0 0 100 0"));
    }

    @Test
    void aDefineThatIsCutAnywhereOrOverlongIsRefusedAndChangesNothing() {
        String whole = bits(DEFINE, ONE, ssi(1001), latin1("Anna"), "0");
        for (int length = 11; length < whole.length() - 1; length++) {
            String echoed = length < 41 ? "0000" : ONE + ssi(1001);
            String refusal = bits(DEFINE_ACK, echoed, "0 0 101 0");
            assertThat(rig.ask(9001, whole.substring(0, length))).containsExactly(refusal);
            assertThat(rig.uplink(9001, Wire.uFacility(whole).substring(0, 22 + length))
                            .ssBy(9001))
                    .containsExactly(refusal);
        }
        String refusal = bits(DEFINE_ACK, ONE, ssi(1001), "0 0 101 0");
        assertThat(rig.ask(9001, whole, "1010")).containsExactly(refusal);
        assertThat(rig.uplink(9001, Wire.uFacility(whole), "1010").ssBy(9001)).containsExactly(refusal);
        assertThat(nameOf(1001)).isEmpty();
    }

    @Test
    void aMissingFinalOBitIsTolerated() {
        rig.ask(9001, DEFINE, ONE, ssi(1001), latin1("Anna"));
        assertThat(nameOf(1001)).isEqualTo("Anna");
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 4, 6, 8, 13, 17, 19, 31})
    void whatARadioMayNotSendIsAnUnsupportedAction(int type) {
        assertThat(rig.ask(9001, "000011", n(type, 5), "0")).containsExactly(bits("000011 00001", n(type, 5), "0"));
    }

    @Test
    void aRequestSeesTheOneBeforeItInTheSameFacility() {
        String both =
                Wire.uFacility(bits(DEFINE, ONE, ssi(1001), latin1("A"), "0"), bits(INTERROGATE, ONE, ssi(1001), "0"));
        assertThat(rig.uplink(9001, both).ssBy(9001))
                .containsExactly(
                        bits(DEFINE_ACK, ONE, ssi(1001), "0 1", INACTIVE, "0"),
                        bits(INTERROGATE_ACK, ONE, ssi(1001), "1 0", latin1("A"), INACTIVE, "0"));
    }

    @Test
    void nothingIsAcknowledgedOrVisibleBeforeItIsOnDisk() {
        rig.store().stall();
        CompletionStage<List<Result>> pending = tpi.define(DISPATCHER, ids(1001), List.of(MnemonicName.of("Anna")));
        assertThat(((Result.Profile) await(tpi.interrogate(Rig.user(1001), ids(1001)))
                                .get(0))
                        .name()
                        .isEmpty())
                .isTrue();
        assertThat(pending).isNotDone();
        rig.store().resume();
        await(pending);
        assertThat(nameOf(1001)).isEqualTo("Anna");
    }

    @Test
    void namesAndActivationsSurviveARestart() {
        define(1001, "Anna");
        rig.ask(9001, ACTIVATE, ONE, ssi(1001), "0110 0101 0");
        rig.restart();
        install();
        assertThat(rig.ask(1001, INTERROGATE, ONE, ssi(1001), "0"))
                .containsExactly(bits(INTERROGATE_ACK, ONE, ssi(1001), "1 0", latin1("Anna"), "1110 1101 0"));
    }

    private String causeOfDefine(int sender, int party, String name) {
        List<String> answers = rig.ask(sender, DEFINE, ONE, ssi(party), name, "0");
        String start = bits(DEFINE_ACK, ONE, ssi(party), "0 0");
        assertThat(answers).singleElement().asString().startsWith(start).hasSize(start.length() + 4);
        return answers.get(0).substring(start.length(), start.length() + 3);
    }

    private void define(int user, String name) {
        await(tpi.define(DISPATCHER, List.of(id(user)), List.of(MnemonicName.of(name))));
    }

    private String nameOf(int user) {
        return ((Result.Profile) await(tpi.interrogate(DISPATCHER, ids(user))).get(0))
                .name()
                .text()
                .orElseThrow();
    }
}
