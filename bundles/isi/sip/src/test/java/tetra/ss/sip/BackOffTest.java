package tetra.ss.sip;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.sip.Node.ONE;
import static tetra.ss.sip.Node.TWO;

import io.netty.channel.embedded.EmbeddedChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

/** A peer that cannot be reached, on a clock that the test moves. */
class BackOffTest {
    private final EmbeddedChannel clock = new EmbeddedChannel();
    private final List<Integer> dialledAt = new ArrayList<>();
    private int now;

    @Test
    void thePauseDoublesFrom50MillisecondsUpToTheTimeOut() {
        Settings settings = Settings.of(new Node(ONE)
                .with("timeoutMillis", 1_000)
                .with("peers", new String[] {"901-2 tcp://127.0.0.1:1 2"})
                .config());
        clock.freezeTime();
        Peer peer = new Peer(settings.peers().get(TWO), settings, clock.eventLoop(), this::failToDial, () -> 0);

        for (; now <= 4_000; now++) {
            clock.runScheduledPendingTasks();
            peer.send(new byte[1], new CompletableFuture<>());
            clock.advanceTimeBy(1, TimeUnit.MILLISECONDS);
        }

        assertThat(dialledAt).containsExactly(0, 50, 150, 350, 750, 1_550, 2_550, 3_550);
    }

    private void failToDial(Peer peer) {
        dialledAt.add(now);
        peer.backOff("connection refused");
    }
}
