package tetra.ss.boc;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.HOME;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.ids;
import static tetra.ss.rig.Wire.bits;
import static tetra.ss.rig.Wire.n;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.api.barring.BarringResult.Barring;
import tetra.ss.api.barring.BarringResult.Delivery;
import tetra.ss.api.barring.CallBarring.Definition;
import tetra.ss.api.barring.Rule;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.boc.pdu.BocLayouts;
import tetra.ss.codec.ss.SsType;
import tetra.ss.lab.boc.BocTerminal;
import tetra.ss.rig.Configs;
import tetra.ss.rig.PeerVectors;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Setup;

/** The bits follow the peer's field lists, each with its closing O-bit. */
class BocPdusTest {
    private static final String BOC = "010010";
    private static final String NO_LIST = "0000";
    private static final String SPEECH = "001 010";
    private static final String ALL_SERVICES = "001 001";
    private static final String FROM_1002_TO_1004_BUT_1003 =
            bits(NO_LIST, "1111", flagged(1002), flagged(1004), one(1003));

    @RegisterExtension
    final Rig rig = new Rig("user 8000 site 1 console gateway");

    private Boc boc;

    @BeforeEach
    void install() {
        boc = rig.install(new Boc(rig.runtime(), Configs.of(BocConfig.class, Map.of("provisionalPdus", true))));
        rig.grant(9001, new Permission("boc.manage"), "all");
    }

    @Test
    void thePeersVectorsDecodeAndEncodeBack() throws IOException {
        List<PeerVectors.Vector> vectors = PeerVectors.of(SsType.BOC);
        assertThat(vectors.stream().map(PeerVectors.Vector::name).distinct()).hasSize(9);
        vectors.forEach(vector -> PeerVectors.assertComesBack(vector, new BocLayouts()));
    }

    @Test
    void aDefinitionIsAnsweredForEachOutcomeAndCanBeReadBack() {
        String parties = bits("0010", flagged(1001), flagged(3000));
        assertThat(ask(9001, BOC, n(5, 5), parties, "0 0 00", SPEECH, FROM_1002_TO_1004_BUT_1003, "0"))
                .containsExactly(bits(BOC, n(6, 5), one(1001), "001 0"), bits(BOC, n(6, 5), one(3000), "101 0"));
        assertThat(rig.call(1001, 1002).ssBy(1001)).containsExactly(bits(BOC, n(13, 5), "10 0"));
        assertThat(ask(1001, BOC, n(11, 5), one(1001), "11 0"))
                .containsExactly(bits(BOC, n(12, 5), one(1001), "001 00", SPEECH, FROM_1002_TO_1004_BUT_1003, "0"));

        ask(9001, BOC, n(5, 5), one(1001), "0 0 10", ALL_SERVICES, "0");
        assertThat(ask(1001, BOC, n(11, 5), one(1001), "11 0"))
                .containsExactly(bits(BOC, n(12, 5), one(1001), "001 00 000", NO_LIST, NO_LIST, NO_LIST, "0"));
    }

    @Test
    void aReplacementWithNothingListedAsBarredBarsAllButTheClosedGroups() {
        ask(9001, BOC, n(5, 5), one(1001), "0 0 01", ALL_SERVICES, one(2001), NO_LIST, NO_LIST, "0");
        assertThat(rig.call(1001, 1005).ssBy(1001)).containsExactly(bits(BOC, n(13, 5), "00 0"));
        ask(9001, BOC, n(5, 5), one(1001), "0 0 01", ALL_SERVICES, NO_LIST, NO_LIST, NO_LIST, "0");
        assertThat(rig.call(1001, 1002).ssBy(1001)).containsExactly(bits(BOC, n(13, 5), "01 0"));
    }

    @Test
    void externalNumbersAreDefinedApartFromIdentities() {
        String lists = bits(NO_LIST, "0001 00010 0000 1001", NO_LIST);
        ask(9001, BOC, n(7, 5), one(1001), "0 0 01", ALL_SERVICES, lists, "0");
        ask(9001, BOC, n(5, 5), one(1001), "0 0 10", ALL_SERVICES, "0");
        assertThat(rig.call(1001, Setup.to(8000).number("091")).ssBy(1001))
                .containsExactly(bits(BOC, n(13, 5), "10 0"));
        assertThat(ask(9001, BOC, n(11, 5), one(1001), "10 0"))
                .containsExactly(bits(BOC, n(12, 5), one(1001), "010 00", ALL_SERVICES, lists, "0"));
    }

    @Test
    void aRequestThatIsNotAllowedOrNotSoundGetsItsCause() {
        String removal = bits(BOC, n(5, 5), one(1001), "0 0 10", ALL_SERVICES, "0");
        assertThat(rig.ask(1002, removal)).containsExactly(bits(BOC, n(6, 5), one(1001), "011 0"));
        assertThat(rig.ask(1005, removal)).containsExactly(bits(BOC, n(6, 5), one(1001), "011 0"));
        String badParameters = bits(BOC, n(6, 5), one(1001), "111 0");
        assertThat(ask(9001, BOC, n(5, 5), one(1001), "0 0")).containsExactly(badParameters);
        String backwards = bits(NO_LIST, "1111", flagged(1004), flagged(1002), NO_LIST);
        assertThat(ask(9001, BOC, n(5, 5), one(1001), "0 0 00", SPEECH, backwards, "0"))
                .containsExactly(badParameters);
        assertThat(ask(1002, BOC, n(11, 5), one(1001), "01 0"))
                .containsExactly(bits(BOC, n(12, 5), one(1001), "011 00 000 0"));
    }

    @Test
    void aDeliveryIsRepeatedAtRegistrationUntilTheRadioAcknowledgesIt() {
        rig.power(1001, false);
        Rule rule = Rule.barring(
                List.of(new IdentityRange(HOME, 1002, 1004)), List.of(new IdentityRange(HOME, 1003, 1003)));
        await(boc.define(DISPATCHER, ids(1001), new Definition(Set.of(), rule, true, true)));
        assertThat(delivery()).isEqualTo(Delivery.PENDING);

        rig.lab().air().install(new BocTerminal());
        assertThat(rig.power(1001, true).ssBy(1001))
                .containsExactly(
                        bits(BOC, n(8, 5), "1 01", ALL_SERVICES, FROM_1002_TO_1004_BUT_1003, "0"),
                        bits(BOC, n(10, 5), "1 10", ALL_SERVICES, "0"));
        assertThat(delivery()).isEqualTo(Delivery.ACKNOWLEDGED);
        rig.power(1001, false);
        assertThat(rig.power(1001, true).ssBy(1001)).isEmpty();
    }

    private List<String> ask(int sender, String... fields) {
        return rig.ask(sender, bits(fields));
    }

    private Delivery delivery() {
        return ((Barring) await(boc.interrogate(DISPATCHER, ids(1001))).get(0)).delivery();
    }

    private static String flagged(int ssi) {
        return n(ssi, 24) + "0";
    }

    private static String one(int ssi) {
        return "0001" + flagged(ssi);
    }
}
