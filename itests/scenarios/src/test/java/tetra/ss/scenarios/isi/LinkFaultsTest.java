package tetra.ss.scenarios.isi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static tetra.ss.rig.Wire.bits;
import static tetra.ss.scenarios.isi.TwoNetworks.ONE;
import static tetra.ss.scenarios.isi.TwoNetworks.TO_TWO;
import static tetra.ss.scenarios.isi.TwoNetworks.TWO;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.codec.bits.Bits;
import tetra.ss.isiss.Entity;
import tetra.ss.lab.radio.Heard;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Wire;
import tetra.ss.tpi.Tpi;

/** Several radios ask 901-2 over SIP while something goes wrong. Each request gets one answer, or "ISI problem". */
class LinkFaultsTest {
    private static final List<Integer> RADIOS = List.of(1001, 1002, 1003, 1004);
    private static final String INTERROGATE = bits("000011 01001 0001", Wire.ssi(1101), "0");
    private static final String ANSWER = bits("000011 01010");
    private static final String ISI_PROBLEM = bits("000011 00010 0");

    @RegisterExtension
    final TwoNetworks net = new TwoNetworks();

    private Relay forth;
    private Relay back;

    @AfterAll
    static void noThreadIsLeft() {
        await().until(() -> Thread.getAllStackTraces().keySet().stream()
                .noneMatch(thread -> thread.getName().startsWith("tetra-ss sip")));
    }

    @AfterEach
    void stopRelays() throws IOException {
        forth.close();
        back.close();
    }

    @Test
    void aByteAtATimeLosesNothing() throws IOException {
        link(30_000);
        forth.byteAtATime = true;
        back.byteAtATime = true;

        assertThat(problemsIn(5, () -> {})).isZero();
    }

    @Test
    void cutConnectionsAreOpenedAgainAndNothingIsCarriedOutTwice() throws IOException {
        link(30_000);
        forth.cutEvery = 23;

        long problems = problemsIn(25, () -> {});

        assertThat(net.one.counter("isi.repeated") + net.two.counter("isi.repeated"))
                .isPositive();
        assertThat(net.two.counter("requests")).isBetween(100 - problems, 100L);
    }

    @Test
    void aStalledPeerIsAnIsiProblemUntilItRecovers() throws IOException {
        link(300);
        problemsIn(1, () -> {});
        forth.stalled = true;
        back.stalled = true;
        assertThat(problemsIn(1, () -> {})).isEqualTo(RADIOS.size());

        forth.stalled = false;
        back.stalled = false;
        await().atMost(Duration.ofMinutes(1)).until(() -> problemsIn(1, () -> {}) == 0);
    }

    @Test
    void aPeerThatDiesInMidTrafficLeavesNoRequestOpen() throws IOException {
        link(100);

        problemsIn(3, net.two.link::close);

        assertThat(problemsIn(1, () -> {})).isEqualTo(RADIOS.size());
    }

    @Test
    void replacingTheEntityAndTheLinkInMidTrafficLosesNothing() throws IOException {
        link(30_000);

        long problems = problemsIn(50, () -> {
            await().pollInterval(Duration.ofMillis(1)).until(() -> net.two.counter("requests") > 0);
            for (Side side : List.of(net.one, net.two)) {
                side.core.transport().remove(side.entity);
                side.entity = new Entity();
                side.core.transport().add(side.entity);
            }
            net.one.stopLink();
            net.one.startLink(TWO, forth.port(), 30_000);
        });

        assertThat(problems).isZero();
        assertThat(net.two.counter("requests")).isEqualTo(200);
    }

    private void link(int timeoutMillis) throws IOException {
        forth = new Relay(net.two.port);
        back = new Relay(net.one.port);
        net.one.startLink(TWO, forth.port(), timeoutMillis);
        net.two.startLink(ONE, back.port(), timeoutMillis);
        net.one.install(new Tpi(net.one.core));
        net.two.install(new Tpi(net.two.core));
    }

    private long problemsIn(int rounds, Runnable meanwhile) {
        List<Heard> heard = new ArrayList<>(net.observe(() -> {
                    for (int round = 0; round < rounds; round++) {
                        RADIOS.forEach(
                                ssi -> net.radio(ssi).send(Bits.parse(Wire.routedFacility(TO_TWO, INTERROGATE))));
                    }
                    meanwhile.run();
                })
                .all());
        // A request that arrived, but whose answer was lost, waits for the time-out, and the radio's next waits for it.
        for (int round = 0; round < rounds; round++) {
            heard.addAll(net.advance(Duration.ofSeconds(121)).all());
        }
        Hearing all = new Hearing(heard);
        RADIOS.forEach(ssi -> assertThat(all.ssBy(ssi))
                .hasSize(rounds)
                .allMatch(pdu -> pdu.startsWith(ANSWER) || pdu.equals(ISI_PROBLEM)));
        return RADIOS.stream()
                .flatMap(ssi -> all.ssBy(ssi).stream())
                .filter(ISI_PROBLEM::equals)
                .count();
    }
}
