package tetra.ss.scenarios.isi;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.rig.Wire.bits;
import static tetra.ss.rig.Wire.latin1;
import static tetra.ss.scenarios.isi.TwoNetworks.ONE;
import static tetra.ss.scenarios.isi.TwoNetworks.TO_ONE;
import static tetra.ss.scenarios.isi.TwoNetworks.TO_TWO;
import static tetra.ss.scenarios.isi.TwoNetworks.TWO;
import static tetra.ss.scenarios.isi.TwoNetworks.tsi;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tetra.ss.al.Al;
import tetra.ss.al.AlConfig;
import tetra.ss.al.api.AmbienceListening;
import tetra.ss.al.api.InvocationResult;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Setup;
import tetra.ss.rig.Wire;
import tetra.ss.tpi.Tpi;
import tetra.ss.tpi.api.TalkingPartyIdentification;

/** Today's network 901-1 and a 901-2 on release 0.1.0, over SIP. TPI's bits are from EN 300 392-12-3 tables 10 to 23. */
@Timeout(120)
class ReleasedPeerTest {
    private static final Tsi OURS = ONE.tsi(9001);
    private static final Tsi THEIRS = TWO.tsi(1102);

    @RegisterExtension
    final TwoNetworks net = new TwoNetworks();

    private ReleasedSide released;
    private Al al;

    @BeforeEach
    void link(@TempDir Path folder) throws Exception {
        released = new ReleasedSide(net.lab, folder, net.one.port);
        net.one.startLink(TWO, released.port, 30_000);
        net.one.install(new Tpi(net.one.core));
        al = net.one.install(new Al(net.one.core, Configs.of(AlConfig.class, Map.of("provisionalPdus", true))));
    }

    @AfterEach
    void stop() throws Exception {
        released.close();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void eachDefinesANameInTheOtherWhoeverOpensTheDialog(boolean weOpenIt) {
        released.grant(OURS, TalkingPartyIdentification.MANAGE, TWO);
        net.one.grant(THEIRS, TalkingPartyIdentification.MANAGE, ONE);

        for (boolean weAsk : List.of(weOpenIt, !weOpenIt)) {
            assertDefined(weAsk, "Cleo");
        }

        assertThat(net.one.counter("isi.repeated"))
                .as("the change of media type costs core no attempt")
                .isZero();
    }

    @Test
    void aCallersNameReachesAGroupInTheOtherNetwork() {
        released.grant(OURS, TalkingPartyIdentification.MANAGE, TWO);
        assertDefined(true, "Bert");
        net.ask(9001, "00", "000011 00111 0001", Wire.ssi(1001), latin1("Anna"), "0");
        net.ask(9001, "00", "000011 00101 0001", Wire.ssi(2001), "0111 0111 0");
        net.ask(9001, TO_TWO, "000011 00101 0001", Wire.ssi(2101), "0111 0111 0");

        assertThat(net.call(1101, Setup.to(2001)).ssBy(1002))
                .singleElement()
                .asString()
                .contains(latin1("Bert"));
        net.hangUp(1101);
        assertThat(net.call(1001, Setup.to(2101)).ssBy(1102))
                .singleElement()
                .asString()
                .contains(latin1("Anna"));
    }

    @Test
    void theReleaseRefusesGivesAndWithdrawsItsConsent() {
        assertConsentDecides(
                al,
                OURS,
                TWO.tsi(1101),
                ONE,
                () -> released.grant(OURS, AmbienceListening.LISTEN, TWO),
                () -> released.revokeAll(OURS));
    }

    @Test
    void weRefuseGiveAndWithdrawOurs() {
        released.grant(THEIRS, AmbienceListening.LISTEN, ONE);

        assertConsentDecides(
                released.al,
                THEIRS,
                ONE.tsi(1001),
                TWO,
                () -> net.one.grant(THEIRS, AmbienceListening.LISTEN, ONE),
                () -> net.one.revoke(THEIRS, AmbienceListening.LISTEN));
    }

    private void assertDefined(boolean weAsk, String name) {
        Tsi party = weAsk ? TWO.tsi(1101) : ONE.tsi(1001);
        int ssi = party.ssi();

        assertThat(net.ask(
                        weAsk ? 9001 : 1102,
                        weAsk ? TO_TWO : TO_ONE,
                        "000011 00111 0001",
                        Wire.ssi(ssi),
                        latin1(name),
                        "0"))
                .singleElement()
                .asString()
                .startsWith(bits("000011 01000 0001", tsi(party.mni(), ssi), "0 1"));
    }

    /** The listener has a grant in the visited network throughout. */
    private void assertConsentDecides(
            AmbienceListening service,
            Tsi listener,
            Tsi visitor,
            Mni visited,
            Runnable grantAtHome,
            Runnable revokeAtHome) {
        int radio = visitor.ssi();
        Supplier<InvocationResult> invoke =
                () -> Rig.await(service.invoke(Requester.trusted(listener), visitor, Optional.empty()));
        net.migrate(radio, visited);
        assertThat(invoke.get()).isEqualTo(InvocationResult.NOT_AUTHORIZED);

        grantAtHome.run();
        assertThat(net.observe(() -> assertThat(invoke.get()).isEqualTo(InvocationResult.ACCEPTED))
                        .typesBy(radio))
                .contains("D-SETUP");
        // Longer than a consent lasts without being renewed.
        for (int step = 0; step < 8; step++) {
            assertThat(net.advance(Duration.ofSeconds(30)).all()).isEmpty();
        }

        assertThat(net.observe(revokeAtHome).typesBy(radio)).containsExactly("D-RELEASE");
    }
}
