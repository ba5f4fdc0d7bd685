package tetra.ss.scenarios.isi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.al.Al;
import tetra.ss.al.AlConfig;
import tetra.ss.api.operations.Monitor;
import tetra.ss.api.operations.PeerInfo;
import tetra.ss.api.operations.Trace;
import tetra.ss.api.operations.TraceMessage;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.bits.Bits;
import tetra.ss.dl.Dl;
import tetra.ss.dl.DlConfig;
import tetra.ss.dl.api.Watch;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Setup;
import tetra.ss.rig.Wire;
import tetra.ss.tpi.Tpi;
import tetra.ss.tpi.api.ActivationRequest;
import tetra.ss.tpi.api.Delivery;
import tetra.ss.tpi.pdu.TpiLayouts;

class TraceAbroadTest {
    private static final Requester NOBODY = Rig.user(1002);

    @RegisterExtension
    final TwoNetworks net = new TwoNetworks().overSip();

    @Test
    void aRequestIsSeenOnItsWayThroughBothNetworksAndBringsTheLinkUp() throws InterruptedException {
        net.two.install(new Tpi(net.two.core));
        net.two.core.installed().add(new TpiLayouts());
        assertThat(net.one.core.monitor().peers())
                .containsExactly(
                        new PeerInfo(TwoNetworks.TWO, "tcp://127.0.0.1:" + net.two.port, PeerInfo.State.IDLE, ""));
        Trace trace = net.two.core.monitor().trace(NOBODY, List.of());

        net.ask(9001, TwoNetworks.TO_TWO, "000011 01001 0001", Wire.ssi(1101), "0");

        assertThat(trace.take(Duration.ZERO))
                .extracting(
                        message -> message.from().name(),
                        message -> message.to().name(),
                        TraceMessage::title)
                .containsExactly(
                        tuple("901-1", "tpi", "TPI INTERROGATE"), tuple("tpi", "901-1", "TPI INTERROGATE ACK"));
        assertThat(net.one.core.monitor().peers()).extracting(PeerInfo::state).containsExactly(PeerInfo.State.UP);
    }

    @Test
    void aBareSsiFindsACallFromAbroadWhoseTimesKeepTheirOrder() throws InterruptedException {
        Tpi tpi = net.two.install(new Tpi(net.two.core));
        net.one.install(new Tpi(net.one.core));
        Rig.await(tpi.activate(
                Rig.DISPATCHER,
                List.of(TwoNetworks.TWO.tsi(1101)),
                ActivationRequest.both(Delivery.IDENTITY_NAME_AND_PRIORITY)));
        Monitor monitor = net.two.core.monitor();
        Trace bare = monitor.trace(NOBODY, List.of(IdentityRange.parse("1001", TwoNetworks.TWO)));
        Trace other = monitor.trace(NOBODY, List.of(IdentityRange.parse("1003", TwoNetworks.TWO)));

        net.call(1001, Setup.to(1101));
        net.hangUp(1001);

        assertThat(bare.take(Duration.ZERO))
                .anyMatch(message -> message.from().kind() == TraceMessage.End.Kind.PEER)
                .extracting(TraceMessage::time)
                .isSorted();
        assertThat(other.take(Duration.ZERO)).isEmpty();
    }

    @Test
    void aLinkThatCannotConnectIsDownAndSaysWhy() {
        net.two.stopLink();
        net.radio(9001)
                .send(Bits.parse(
                        Wire.routedFacility(TwoNetworks.TO_TWO, Wire.bits("000011 01001 0001", Wire.ssi(1101), "0"))));

        Awaitility.await()
                .atMost(Duration.ofMinutes(1))
                .until(() -> net.one.core.monitor().peers().get(0).state() == PeerInfo.State.DOWN);
        assertThat(net.one.core.monitor().peers().get(0).detail()).contains("refused");
        net.two.startLink(TwoNetworks.ONE, net.one.port, 30_000);
        net.lab.settle();
        assertThat(net.one.core.monitor().peers()).extracting(PeerInfo::state).containsExactly(PeerInfo.State.UP);
    }

    @Test
    void neitherNetworkShowsAnAmbienceCallBetweenThem() throws InterruptedException {
        List<Trace> traces = new ArrayList<>();
        for (Side side : List.of(net.one, net.two)) {
            Tpi tpi = side.install(new Tpi(side.core));
            side.install(new Al(side.core, Configs.of(AlConfig.class, Map.of("provisionalPdus", true))));
            Rig.await(tpi.activate(
                    Rig.DISPATCHER,
                    List.of(side == net.one ? Rig.id(9001) : TwoNetworks.TWO.tsi(1101)),
                    ActivationRequest.both(Delivery.IDENTITY_NAME_AND_PRIORITY)));
            traces.add(side.core.monitor().trace(NOBODY, List.of()));
        }
        Trace granted = net.two.core.monitor().trace(Rig.DISPATCHER, List.of());

        net.call(9001, Setup.to(1101).carrying("010101 00111 0"));
        net.hangUp(9001);
        net.call(1001, Setup.to(1102).carrying("010101 00111 0"));

        assertThat(traces.get(0).take(Duration.ZERO)).isEmpty();
        assertThat(traces.get(1).take(Duration.ZERO)).isEmpty();
        assertThat(granted.take(Duration.ZERO)).extracting(TraceMessage::title).contains("set up 901-1-9001 to 1101");
    }

    @Test
    void theMonitorsNetworkShowsNothingOfAWatchedCallAbroad() throws InterruptedException {
        List<Dl> services = Stream.of(net.one, net.two)
                .map(side ->
                        side.install(new Dl(side.core, Configs.of(DlConfig.class, Map.of("provisionalPdus", true)))))
                .toList();
        Stream.of(net.one, net.two).forEach(side -> side.install(new Tpi(side.core)));
        Rig.await(services.get(0).activate(Rig.DISPATCHER, Rig.ids(1001), Watch.EVERYTHING));
        net.migrate(1001, TwoNetworks.TWO);
        Trace home = net.one.core.monitor().trace(NOBODY, List.of());
        Trace visited = net.two.core.monitor().trace(NOBODY, List.of());

        assertThat(net.call(1001, Setup.to(1101)).typesBy(9001)).contains("D-SETUP");
        assertThat(Rig.await(net.one.core.monitor().calls(NOBODY))).isEmpty();
        net.cease(1001);
        net.hangUp(9001);
        net.hangUp(1001);

        assertThat(home.take(Duration.ZERO)).isEmpty();
        assertThat(visited.take(Duration.ZERO))
                .isNotEmpty()
                .noneMatch(message -> message.identities().contains(Rig.id(9001))
                        || message.to().kind() == TraceMessage.End.Kind.PEER);
    }
}
