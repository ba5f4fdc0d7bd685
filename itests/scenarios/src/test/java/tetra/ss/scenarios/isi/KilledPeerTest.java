package tetra.ss.scenarios.isi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static tetra.ss.rig.Wire.bits;

import java.net.ConnectException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import tetra.ss.codec.bits.Bits;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Wire;
import tetra.ss.tpi.Tpi;

/** Four radios keep asking 901-2, which is another process, while that is killed and started again. */
@Timeout(300)
class KilledPeerTest {
    private static final List<Integer> RADIOS = List.of(1001, 1002, 1003, 1004);
    private static final int ANSWERS_A_LIFE = 200;
    private static final int KILLS = 2;
    private static final int FIRST_SSI = 10_000;
    private static final String ISI_PROBLEM = bits("000011 00010 0");

    @RegisterExtension
    final TwoNetworks net = new TwoNetworks();

    @TempDir
    Path folder;

    private final Map<Integer, CompletableFuture<Void>> latest = new HashMap<>();
    private final Map<Integer, Integer> asked = new HashMap<>();
    private Process peer;

    @AfterEach
    void stopThePeer() throws InterruptedException {
        if (peer != null) {
            peer.destroyForcibly().waitFor();
        }
    }

    @Test
    void everyRequestEndsInOneAnswerOrIsiProblemAndNothingLeaks() throws Exception {
        net.one.install(new Tpi(net.one.core));
        net.one.startLink(TwoNetworks.TWO, net.two.port, 1_000);

        for (int life = 0; life <= KILLS; life++) {
            peer = PeerProcess.start(folder, net.two.port, net.one.port);
            long answers = net.one.counter("isi.received");
            askUntil(() -> net.one.counter("isi.received") >= answers + ANSWERS_A_LIFE);
            if (life < KILLS) {
                long problems = net.one.counter("rejects.isi-problem");
                RADIOS.forEach(this::ask);
                assertThat(peer.destroyForcibly().waitFor())
                        .as("the status of SIGKILL")
                        .isEqualTo(128 + 9);
                askUntil(() -> {
                    // What the peer took, and never answered, waits for the time-out.
                    net.lab.clock().advance(Duration.ofSeconds(121));
                    return net.one.counter("rejects.isi-problem") >= problems + 3L * RADIOS.size();
                });
            }
        }
        await().atMost(Duration.ofMinutes(2))
                .until(() -> latest.values().stream().allMatch(CompletableFuture::isDone));
        net.lab.clock().advance(Duration.ofMinutes(10));
        net.lab.settle();
        Hearing heard = new Hearing(net.lab.air().takeHeard());

        RADIOS.forEach(radio -> assertOneOutcomeEachInOrder(radio, heard.ssBy(radio)));
        assertThat(linkThreads()).isOne();
        net.one.stopLink();
        await().atMost(Duration.ofMinutes(1)).until(() -> linkThreads() == 0);
        assertThatThrownBy(() -> new Socket(InetAddress.getLoopbackAddress(), net.one.port).close())
                .isInstanceOf(ConnectException.class);
    }

    private void assertOneOutcomeEachInOrder(int radio, List<String> outcomes) {
        assertThat(outcomes).hasSize(asked.get(radio));
        assertThat(outcomes.get(outcomes.size() - 1))
                .as("served again by the last peer")
                .isNotEqualTo(ISI_PROBLEM);
        for (int at = 0; at < outcomes.size(); at++) {
            String answer = bits("000011 01010 0001", TwoNetworks.tsi(TwoNetworks.TWO, FIRST_SSI + at), "0 0 001 0");
            assertThat(outcomes.get(at)).isIn(answer, ISI_PROBLEM);
        }
    }

    /** Keeps a request of each radio under way. */
    private void askUntil(Callable<Boolean> enough) {
        await().pollInSameThread()
                .pollInterval(Duration.ofMillis(2))
                .atMost(Duration.ofMinutes(2))
                .until(() -> {
                    RADIOS.stream()
                            .filter(radio -> !latest.containsKey(radio)
                                    || latest.get(radio).isDone())
                            .forEach(this::ask);

                    return enough.call();
                });
    }

    /** Each request names another SSI, so that its answer can be told from all others. */
    private void ask(int radio) {
        int ssi = FIRST_SSI + asked.merge(radio, 1, Integer::sum) - 1;
        Bits facility =
                Bits.parse(Wire.routedFacility(TwoNetworks.TO_TWO, bits("000011 01001 0001", Wire.ssi(ssi), "0")));
        latest.put(
                radio,
                net.one.core.facility(net.radio(radio).requester(), facility).toCompletableFuture());
    }

    private static long linkThreads() {
        return Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().startsWith("tetra-ss sip"))
                .count();
    }
}
