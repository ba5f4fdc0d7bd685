package tetra.ss.scenarios.isi;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Wire.bits;
import static tetra.ss.rig.Wire.latin1;
import static tetra.ss.scenarios.isi.TwoNetworks.ONE;
import static tetra.ss.scenarios.isi.TwoNetworks.TO_ONE;
import static tetra.ss.scenarios.isi.TwoNetworks.TO_TWO;
import static tetra.ss.scenarios.isi.TwoNetworks.TWO;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import tetra.ss.al.Al;
import tetra.ss.al.AlConfig;
import tetra.ss.al.api.AmbienceListening;
import tetra.ss.al.api.InvocationResult;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.request.Requester;
import tetra.ss.as.As;
import tetra.ss.as.AsConfig;
import tetra.ss.as.api.Area;
import tetra.ss.as.api.AssignedArea;
import tetra.ss.as.api.Assignment;
import tetra.ss.as.api.Definition;
import tetra.ss.codec.text.MnemonicName;
import tetra.ss.dl.Dl;
import tetra.ss.dl.DlConfig;
import tetra.ss.dl.api.DiscreetListening;
import tetra.ss.dl.api.Watch;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Setup;
import tetra.ss.rig.Wire;
import tetra.ss.sip.SipConfig;
import tetra.ss.sip.SipLink;
import tetra.ss.tpi.Tpi;
import tetra.ss.tpi.api.Result;
import tetra.ss.tpi.api.TalkingPartyIdentification;

/** The two networks reach each other only through Kamailio, which checks, record-routes and logs each request. */
@Timeout(120)
class KamailioIT {
    private static final Map<String, Object> PROVISIONAL = Map.of("provisionalPdus", true);

    @RegisterExtension
    final TwoNetworks net = new TwoNetworks();

    private Kamailio proxy;

    @BeforeEach
    void linkThroughTheProxy(@TempDir Path folder) throws IOException {
        proxy = new Kamailio(folder, net.one.port, net.two.port);
        proxy.start();
        link(net.one);
        link(net.two);
    }

    @AfterEach
    void theProxyFoundNoFault() throws InterruptedException {
        try {
            net.one.stopLink();
            net.two.stopLink();
            assertThat(proxy.logged("REFUSED")).isEmpty();
        } finally {
            proxy.stop();
        }
    }

    @Test
    void tpiNamesAreDefinedInBothDirections() {
        Tpi home = net.one.install(new Tpi(net.one.core));
        Tpi abroad = net.two.install(new Tpi(net.two.core));
        net.one.grant(TWO.tsi(1101), TalkingPartyIdentification.MANAGE, ONE);

        net.ask(9001, TO_TWO, "000011 00111 0001", Wire.ssi(1102), latin1("Cleo"), "0");
        net.ask(1101, TO_ONE, "000011 00111 0001", Wire.ssi(1002), latin1("Dora"), "0");

        assertThat(Stream.concat(
                        Rig.await(abroad.interrogate(DISPATCHER, List.of(TWO.tsi(1102)))).stream(),
                        Rig.await(home.interrogate(DISPATCHER, List.of(ONE.tsi(1002)))).stream()))
                .map(result -> ((Result.Profile) result).name())
                .containsExactly(MnemonicName.of("Cleo"), MnemonicName.of("Dora"));
        assertBothSentApdus();
        assertThat(proxy.logged("OPENED")).containsExactly("by 901-1");
    }

    @Test
    void anAreaIsAssignedToARadioAbroadWhichAcknowledgesIt() {
        As home = installAs(net.one);
        installAs(net.two);
        net.migrate(1001, TWO);

        Hearing heard = net.observe(() -> Rig.await(home.define(
                DISPATCHER,
                List.of(ONE.tsi(1001)),
                Map.of(1, Definition.of(Area.SiteList.of(1))),
                Assignment.ACKNOWLEDGED)));

        assertThat(heard.ssBy(1001)).hasSize(1);
        assertThat(Rig.await(home.assignments(DISPATCHER, ONE.tsi(1001))))
                .extracting(AssignedArea::state)
                .containsExactly(AssignedArea.State.ACCEPTED);
        assertBothSentApdus();
    }

    @Test
    void alOnAVisitorNeedsTheirHomesConsentAndEndsWithIt() {
        net.one.install(new Al(net.one.core, Configs.of(AlConfig.class, PROVISIONAL)));
        Al abroad = net.two.install(new Al(net.two.core, Configs.of(AlConfig.class, PROVISIONAL)));
        Requester listener = Requester.trusted(TWO.tsi(1101));
        net.migrate(1001, TWO);
        net.two.grant(listener.identity(), AmbienceListening.LISTEN, ONE);

        assertThat(Rig.await(abroad.invoke(listener, ONE.tsi(1001), Optional.empty())))
                .isEqualTo(InvocationResult.NOT_AUTHORIZED);
        net.one.grant(listener.identity(), AmbienceListening.LISTEN, ONE);
        assertThat(net.observe(() -> Rig.await(abroad.invoke(listener, ONE.tsi(1001), Optional.empty())))
                        .typesBy(1001))
                .contains("D-SETUP");

        assertThat(net.observe(() -> net.one.revoke(listener.identity(), AmbienceListening.LISTEN))
                        .typesBy(1001))
                .containsExactly("D-RELEASE");
        assertBothSentApdus();
    }

    @Test
    void aDlMonitorIsToldOfACallAbroadJoinedAndCutOff() {
        Dl home = net.one.install(new Dl(net.one.core, Configs.of(DlConfig.class, PROVISIONAL)));
        net.two.install(new Dl(net.two.core, Configs.of(DlConfig.class, PROVISIONAL)));
        Rig.await(home.activate(
                DISPATCHER,
                List.of(ONE.tsi(1001)),
                new Watch(Set.of(Traffic.SPEECH), Watch.Calls.ALL, Watch.Joining.AT_ONCE, 0)));
        net.migrate(1001, TWO);

        Hearing heard = net.call(1001, Setup.to(1101));

        assertThat(heard.typesBy(9001)).contains("D-FACILITY", "D-SETUP");
        assertThat(net.observe(() -> net.one.revoke(ONE.tsi(9001), DiscreetListening.LISTEN))
                        .typesBy(9001))
                .contains("D-RELEASE");
        assertBothSentApdus();
    }

    @Test
    void theDialogOutlivesARestartOfTheProxyAndIsReplacedAfterOneOfThePeer() throws Exception {
        net.one.install(new Tpi(net.one.core));
        net.two.install(new Tpi(net.two.core));
        assertAnsweredAbroad();

        proxy.stop();
        proxy.start();
        assertAnsweredAbroad();
        assertThat(proxy.logged("OPENED")).hasSize(1);

        net.two.stopLink();
        link(net.two);
        assertAnsweredAbroad();
        assertThat(proxy.logged("OPENED")).hasSize(2);
    }

    private void link(Side side) {
        boolean isOne = side == net.one;
        Map<String, Object> settings = Map.of(
                "listen",
                (isOne ? "tcp://127.0.0.2:" : "tcp://127.0.0.3:") + side.port,
                "peers",
                new String[] {(isOne ? TWO : ONE) + " tcp://127.0.0.1:" + proxy.port + " 2"},
                "timeoutMillis",
                30_000,
                "keepAliveMillis",
                600_000);
        side.link = new SipLink(side.core.inbox(), side.swmi, Configs.of(SipConfig.class, settings));
        side.core.transport().add(side.link);
    }

    private As installAs(Side side) {
        return side.install(
                new As(side.core, net.lab.sitesOf(side.swmi.network()), Configs.of(AsConfig.class, PROVISIONAL)));
    }

    /** TPI's INTERROGATE gets its ACK. */
    private void assertAnsweredAbroad() {
        assertThat(net.ask(9001, TO_TWO, "000011 01001 0001", Wire.ssi(1101), "0"))
                .singleElement()
                .asString()
                .startsWith(bits("000011 01010"));
    }

    private void assertBothSentApdus() {
        assertThat(proxy.logged("ROUTED"))
                .contains("INFO from 901-1 application/TETRA_ISI", "INFO from 901-2 application/TETRA_ISI");
    }
}
