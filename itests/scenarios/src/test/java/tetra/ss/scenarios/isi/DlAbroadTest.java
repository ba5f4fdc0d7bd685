package tetra.ss.scenarios.isi;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.scenarios.Rig.DISPATCHER;
import static tetra.ss.scenarios.Wire.bits;
import static tetra.ss.scenarios.isi.TwoNetworks.ONE;
import static tetra.ss.scenarios.isi.TwoNetworks.TWO;
import static tetra.ss.scenarios.isi.TwoNetworks.tsi;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tetra.ss.api.call.Traffic;
import tetra.ss.dl.Dl;
import tetra.ss.dl.DlConfig;
import tetra.ss.dl.api.DiscreetListening;
import tetra.ss.dl.api.Outcome;
import tetra.ss.dl.api.Watch;
import tetra.ss.scenarios.Configs;
import tetra.ss.scenarios.Hearing;
import tetra.ss.scenarios.Rig;
import tetra.ss.scenarios.Setup;
import tetra.ss.scenarios.Wire;

/** Dispatcher 9001 of 901-1 watches 1001, who migrates to 901-2. */
class DlAbroadTest {
    private static final String INFORM = bits("010100 01001");

    @RegisterExtension
    final TwoNetworks net = new TwoNetworks().overSip();

    private final Dl home = install(net.one);
    private final Dl abroad = install(net.two);

    @Test
    void theWatchFollowsTheUserAndBothNetworksRecordIt() {
        watch(Watch.Joining.AT_ONCE);
        net.migrate(1001, TWO);

        Hearing heard = net.call(1001, Setup.to(1101));
        assertThat(heard.ssBy(9001))
                .filteredOn(pdu -> pdu.startsWith(INFORM))
                .singleElement()
                .asString()
                .contains(tsi(ONE, 1001), tsi(TWO, 1101));
        assertThat(heard.typesBy(9001)).containsOnlyOnce("D-SETUP");
        assertThat(heard.ssBy(1001)).isEmpty();
        assertThat(heard.ssBy(1101)).isEmpty();
        net.hangUp(1001);
        net.migrate(1001, ONE);

        assertThat(net.one.audit()).startsWith("STARTED watch on speech", "DONE watch: sent to the visited network");
        assertThat(net.two.audit())
                .containsSubsequence(
                        "STARTED watch on speech: from the home network",
                        "STARTED attached",
                        "ENDED call released",
                        "ENDED watch: ended at home, or the visitor left");
    }

    @Test
    void aCallWithTheHomeNetworkIsOfferedOnceAndTheMonitorsAnswerFindsItsWay() {
        watch(Watch.Joining.ON_ACCEPTING);
        net.migrate(1001, TWO);
        Hearing heard = net.call(1001, Setup.to(1002));
        assertThat(heard.ssBy(9001)).singleElement().asString().startsWith(INFORM);
        String call = Wire.n(net.radio(1001).latestCall(), 14);

        Hearing joined = net.uplink(9001, "00", "010100 01010", call, "00 0");

        assertThat(joined.typesBy(9001)).containsOnlyOnce("D-SETUP");
        assertThat(joined.ssBy(9001)).containsOnlyOnce(bits("010100 01100", call, "0000 0"));
        assertThat(joined.radios()).containsExactly(9001);
        assertThat(Rig.await(abroad.calls(DISPATCHER))).hasSize(1);
    }

    @Test
    void theVisitedNetworkRefusesAMonitorWithoutAGrantThere() {
        net.two.revoke(ONE.tsi(9001), DiscreetListening.LISTEN);
        watch(Watch.Joining.AT_ONCE);
        net.migrate(1001, TWO);

        assertThat(net.call(1001, Setup.to(1002)).radios()).doesNotContain(9001);
        assertThat(net.two.audit()).containsExactly("REFUSED watch from the home network: not authorized");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aRevocationInEitherNetworkCutsTheMonitorOff(boolean atHome) {
        net.migrate(1001, TWO);
        watch(Watch.Joining.AT_ONCE);
        assertThat(net.call(1001, Setup.to(1101)).typesBy(9001)).contains("D-SETUP");

        Hearing heard = net.observe(() -> (atHome ? net.one : net.two).revoke(ONE.tsi(9001), DiscreetListening.LISTEN));

        assertThat(heard.typesBy(9001)).contains("D-RELEASE");
        assertThat(heard.radios()).containsExactly(9001);
    }

    @Test
    void aVisitorsCallIsNeitherBrokenIntoNorReleased() {
        watch(Watch.Joining.AT_ONCE);
        net.migrate(1001, TWO);
        net.call(1001, Setup.to(1101));
        String call = Wire.n(net.radio(1001).latestCall(), 14);

        assertThat(net.uplink(9001, "00", "010100 10000", call, "0").ssBy(9001))
                .containsExactly(bits("010100 10001", call, "0010 0"));
        assertThat(net.uplink(9001, "00", "010100 10010", call, "0").ssBy(9001))
                .containsExactly(bits("010100 10011", call, "0010 0"));
    }

    @Test
    void norIsAnotherNetworksGroupCallReleased() {
        Rig.await(abroad.activate(DISPATCHER, List.of(TWO.tsi(1101)), Watch.EVERYTHING));
        net.call(1002, Setup.to(2001));
        net.call(1101, Setup.to(2001));
        long call = Rig.await(abroad.calls(DISPATCHER)).get(0).id();

        assertThat(Rig.await(abroad.forceRelease(DISPATCHER, call))).isEqualTo(Outcome.NOT_AUTHORIZED);
    }

    private void watch(Watch.Joining joining) {
        Rig.await(home.activate(
                DISPATCHER, List.of(ONE.tsi(1001)), new Watch(Set.of(Traffic.SPEECH), Watch.Calls.ALL, joining, 0)));
    }

    private static Dl install(Side side) {
        return side.install(new Dl(side.core, Configs.of(DlConfig.class, Map.of("provisionalPdus", true))));
    }
}
