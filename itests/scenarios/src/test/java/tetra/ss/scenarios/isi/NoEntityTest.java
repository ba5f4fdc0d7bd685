package tetra.ss.scenarios.isi;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tetra.ss.rig.Wire.bits;

import java.time.Duration;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tetra.ss.al.Al;
import tetra.ss.al.AlConfig;
import tetra.ss.api.isi.IsiLink;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.cmce.DRelease;
import tetra.ss.codec.cmce.Routeing;
import tetra.ss.codec.identity.Mni;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Setup;
import tetra.ss.rig.Wire;
import tetra.ss.tpi.Tpi;

/** EN 300 392-9, 11.1.3: 901-2 has a SIP link, and no ANF-ISISS entity. */
class NoEntityTest {
    @RegisterExtension
    final TwoNetworks net = new TwoNetworks();

    @BeforeEach
    void removeTheEntity() {
        net.two.core.transport().remove(net.two.entity);
        net.lab.settle();
        net.advance(Duration.ofSeconds(61));
    }

    @Test
    void theRadioIsToldThatTheServiceIsNotSupportedAndNothingIsRepeated() {
        net.overSip().two.install(new Tpi(net.two.core));

        assertThat(net.ask(1001, TwoNetworks.TO_TWO, "000011 01001 0001", Wire.ssi(1101), "0"))
                .containsExactly(bits("000011 00000 0"));
        assertThat(net.one.counter("isi.repeated")).isZero();
    }

    @Test
    void anAlCallIsClearedAndAnOrdinaryOneGoesOn() {
        net.overSip().one.install(new Al(net.one.core, Configs.of(AlConfig.class, Map.of("provisionalPdus", true))));

        Hearing cleared = net.call(9001, Setup.to(1101).carrying("010101 00111 0"));

        assertThat(cleared.radios()).containsExactly(9001);
        assertThat(Hearing.ssIn(cleared.one(9001, DRelease.class))).containsExactly(bits("010101 00000 0"));
        assertThat(net.call(1001, Setup.to(1101).carrying(Routeing.END_SWMI, "001110 00101 0"))
                        .typesBy(1101))
                .contains("D-SETUP");
    }

    @Test
    void aCoreThatHasJustStartedHasThePeerTryAgainInstead() throws Exception {
        byte[] invoke = HexFormat.of().parseHex("a1050201070600");
        try (Rig started = new Rig()) {
            assertThatThrownBy(() -> Rig.await(started.core().inbox().receive(TwoNetworks.TWO, invoke)))
                    .hasMessageContaining("no ANF-ISISS entity");

            started.lab().clock().advance(Duration.ofSeconds(61));
            Rig.await(started.core().inbox().receive(TwoNetworks.TWO, invoke));
            started.lab().settle();
            assertThat(started.core().counters()).containsEntry("isi.refused", 1L);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "a1050201070600, a406020107810101",
        "a18105020107 0600, a406020107810101",
        "a180020480000001 0000, a409020480000001810101",
        "a406020107810101, ''",
        "a306020107020100, ''",
        "a1, ''",
        "a1ff02, ''",
        "a1030204 01, ''",
        "a1020200, ''",
        "'', ''"
    })
    void onlyAnInvokeIsRejectedAndItsIdIsRepeated(String apdu, String reject) {
        StringBuffer sent = new StringBuffer();
        net.two.core.transport().add(new IsiLink() {
            @Override
            public Optional<Requester.SecurityClass> securityClassOf(Mni peer) {
                return Optional.of(Requester.SecurityClass.CLASS_2);
            }

            @Override
            public CompletionStage<Void> send(Mni peer, byte[] octets) {
                sent.append(HexFormat.of().formatHex(octets));
                return completedFuture(null);
            }
        });

        net.observe(() -> Rig.await(
                net.two.core.inbox().receive(TwoNetworks.ONE, HexFormat.of().parseHex(apdu.replace(" ", "")))));

        assertThat(sent).hasToString(reject);
    }
}
