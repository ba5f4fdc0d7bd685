package tetra.ss.scenarios.isi;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Wire.bits;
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
import tetra.ss.dl.api.Watch;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Setup;
import tetra.ss.rig.Wire;

/** Dispatcher 9001 of 901-1 watches 1001, who migrates to 901-2. */
class DlAbroadTest {
    private static final String INFORM = bits("010100 00111");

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

        Hearing joined = net.uplink(9001, "00", "010100 01000", call, "00 0");

        assertThat(joined.typesBy(9001)).containsOnlyOnce("D-SETUP");
        assertThat(joined.ssBy(9001)).containsOnlyOnce(bits("010100 10100", call, "0000 0"));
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
    void aVisitorsCallIsBrokenIntoAndReleasedOnlyWithBothNetworksGrants() {
        watch(Watch.Joining.AT_ONCE);
        net.migrate(1001, TWO);
        net.call(1001, Setup.to(1101));
        String call = Wire.n(net.radio(1001).latestCall(), 14);

        Hearing intruded = net.uplink(9001, "00", "010100 01101", call, "0");
        assertThat(intruded.ssBy(9001)).contains(bits("010100 01110", call, "0000 0"));
        assertThat(intruded.typesBy(1001)).contains("D-TX INTERRUPT");
        assertThat(net.observe(() -> net.one.revoke(ONE.tsi(9001), DiscreetListening.INTRUDE))
                        .typesBy(1001))
                .containsExactly("D-TX CEASED");
        Hearing refused = net.uplink(9001, "00", "010100 01101", call, "0");
        assertThat(refused.ssBy(9001)).containsExactly(bits("010100 01110", call, "0010 0"));
        assertThat(refused.radios()).containsExactly(9001);

        Hearing released = net.uplink(9001, "00", "010100 01111", call, "0");
        assertThat(released.ssBy(9001)).contains(bits("010100 10000", call, "0000 0"));
        assertThat(released.typesBy(1101)).containsExactly("D-RELEASE");
        assertThat(net.one.audit())
                .endsWith(
                        "STARTED consent to attachment given",
                        "STARTED consent to intrusion given",
                        "ENDED consent to intrusion ended, grant withdrawn",
                        "REFUSED consent to intrusion refused, not authorized",
                        "DONE consent to forced release given",
                        "ENDED consent to attachment ended, listening ended");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aMonitorWhomBothNetworksAttachHearsTheCallUntilTheLastWatchEnds(boolean homeEndsFirst) {
        watch(Watch.Joining.AT_ONCE);
        Rig.await(abroad.activate(DISPATCHER, List.of(TWO.tsi(1101)), Watch.EVERYTHING));
        Runnable endHome = () -> Rig.await(home.deactivate(DISPATCHER, List.of(ONE.tsi(1001)), Set.of(Traffic.SPEECH)));
        Runnable endAbroad =
                () -> Rig.await(abroad.deactivate(DISPATCHER, List.of(TWO.tsi(1101)), Set.of(Traffic.SPEECH)));

        assertThat(net.call(1001, Setup.to(1101)).typesBy(9001)).containsOnlyOnce("D-SETUP");
        assertThat(List.of(net.one.audit(), net.two.audit()))
                .allSatisfy(trail -> assertThat(trail).endsWith("STARTED attached"));

        assertThat(net.observe(homeEndsFirst ? endHome : endAbroad).typesBy(9001))
                .doesNotContain("D-RELEASE");
        assertThat(net.cease(1001).typesBy(9001)).containsExactly("D-TX CEASED");
        assertThat(net.observe(homeEndsFirst ? endAbroad : endHome).typesBy(9001))
                .containsOnlyOnce("D-RELEASE");
    }

    @Test
    void anAnswerFindsTheNetworkThatToldOfTheCallWhereTheWatchWasSetThere() {
        Rig.await(abroad.activate(
                DISPATCHER,
                List.of(TWO.tsi(1101)),
                new Watch(Set.of(Traffic.SPEECH), Watch.Calls.ALL, Watch.Joining.ON_ACCEPTING, 0)));
        assertThat(net.call(1101, Setup.to(1102)).ssBy(9001))
                .singleElement()
                .asString()
                .startsWith(INFORM);

        Hearing joined =
                net.uplink(9001, "00", "010100 01000", Wire.n(net.radio(1101).latestCall(), 14), "00 0");

        assertThat(joined.typesBy(9001)).containsOnlyOnce("D-SETUP");
    }

    private void watch(Watch.Joining joining) {
        Rig.await(home.activate(
                DISPATCHER, List.of(ONE.tsi(1001)), new Watch(Set.of(Traffic.SPEECH), Watch.Calls.ALL, joining, 0)));
    }

    private static Dl install(Side side) {
        return side.install(new Dl(side.core, Configs.of(DlConfig.class, Map.of("provisionalPdus", true))));
    }
}
