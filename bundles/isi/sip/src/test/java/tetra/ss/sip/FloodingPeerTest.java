package tetra.ss.sip;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.sip.PeerText.APDU_TYPE;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import tetra.ss.sip.SimulatedLink.Pipe;

/** 901-2 sends ten times its limit in each of three seconds, while 901-3 sends all that it may. */
class FloodingPeerTest {
    private static final int LIMIT = 100;
    private static final int SECONDS = 3;

    @Test
    void aPeerAtTenTimesItsLimitGetsItsShareAndAnotherIsServedInFull() {
        SimulatedLink link = new SimulatedLink(node -> node.with("maxRequestsPerSecond", LIMIT)
                .with("peers", new String[] {"901-2 tcp://127.0.0.1:1 2", "901-3 tcp://127.0.0.1:2 2"}));
        Pipe two = link.connect().open();
        Pipe three = link.connect();
        three.text.from = "901-3";
        three.open();
        List<Integer> flooder = new ArrayList<>();
        List<Integer> other = new ArrayList<>();

        for (int second = 0; second < SECONDS; second++) {
            link.advance(1_000);
            for (int turn = 0; turn < LIMIT; turn++) {
                for (int request = 0; request < 10; request++) {
                    flooder.add(two.status("INFO", APDU_TYPE, "a"));
                }
                other.add(three.status("INFO", APDU_TYPE, "b"));
            }
        }

        assertThat(other).hasSize(300).containsOnly(200);
        assertThat(Collections.frequency(flooder, 200)).isEqualTo(300);
        assertThat(Collections.frequency(flooder, 503)).isEqualTo(2_700);
        assertThat(Collections.frequency(link.node.received, "901-2 61")).isEqualTo(300);
        assertThat(Collections.frequency(link.node.received, "901-3 62")).isEqualTo(300);
    }
}
