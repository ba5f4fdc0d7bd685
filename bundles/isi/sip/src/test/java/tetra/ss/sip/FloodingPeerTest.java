package tetra.ss.sip;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.sip.Node.ONE;
import static tetra.ss.sip.Node.TWO;
import static tetra.ss.sip.RawPeer.APDU_TYPE;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tetra.ss.codec.identity.Mni;
import tetra.ss.lab.network.SparePorts;

/** 901-2 sends ten times its limit in each of three seconds, while 901-3 sends all that it may. */
class FloodingPeerTest {
    private static final Mni THREE = new Mni(901, 3);
    private static final int LIMIT = 100;
    private static final int SECONDS = 3;

    private final AtomicLong nanos = new AtomicLong();
    private final Node one = new Node(ONE);

    @Test
    void aPeerAtTenTimesItsLimitGetsItsShareAndAnotherIsServedInFull() throws Exception {
        one.with("maxRequestsPerSecond", LIMIT).with("peers", new String[] {
            TWO + " tcp://127.0.0.1:" + SparePorts.next() + " 2", THREE + " tcp://127.0.0.1:" + SparePorts.next() + " 2"
        });
        Transport link = new Transport(Settings.of(one.config()), ONE, one, nanos::get);
        List<Integer> flooder = new ArrayList<>();
        List<Integer> other = new ArrayList<>();
        try (RawPeer two = new RawPeer(one.port).open();
                RawPeer three = new RawPeer(one.port)) {
            three.from = THREE.toString();
            three.open();
            for (int second = 0; second < SECONDS; second++) {
                nanos.addAndGet(TimeUnit.SECONDS.toNanos(1));
                for (int turn = 0; turn < LIMIT; turn++) {
                    two.write(Stream.generate(() -> two.request("INFO", APDU_TYPE, "a"))
                            .limit(10)
                            .collect(joining()));
                    other.add(three.ask("INFO", APDU_TYPE, "b"));
                    for (int answer = 0; answer < 10; answer++) {
                        flooder.add(two.status());
                    }
                }
            }
        } finally {
            link.close();
        }

        assertThat(other).hasSize(300).containsOnly(200);
        assertThat(Collections.frequency(flooder, 200)).isEqualTo(300);
        assertThat(Collections.frequency(flooder, 503)).isEqualTo(2_700);
        assertThat(Collections.frequency(one.received, "901-2 61")).isEqualTo(300);
        assertThat(Collections.frequency(one.received, "901-3 62")).isEqualTo(300);
    }
}
