package tetra.ss.sip;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import tetra.ss.api.isi.IsiInbox;
import tetra.ss.codec.identity.Mni;
import tetra.ss.lab.network.SparePorts;
import tetra.ss.settings.CheckedConfig;

/** One network's link on loopback, with an inbox that keeps what arrives. */
final class Node implements IsiInbox, AutoCloseable {
    static final Mni ONE = new Mni(901, 1);
    static final Mni TWO = new Mni(901, 2);

    final int port = SparePorts.next();
    final BlockingQueue<String> received = new LinkedBlockingQueue<>();
    volatile Function<byte[], CompletionStage<Void>> reaction = apdu -> completedFuture(null);
    /** How far the clock for certificates is ahead. */
    volatile Duration ahead = Duration.ZERO;

    SipLink link;

    private final Clock clock = ((InstantSource) () -> Instant.now().plus(ahead)).withZone(ZoneOffset.UTC);
    private final Mni network;
    private final Map<String, Object> settings =
            new HashMap<>(Map.of("listen", "tcp://127.0.0.1:" + port, "timeoutMillis", 30_000));

    Node(Mni network) {
        this.network = network;
    }

    Node with(String setting, Object value) {
        settings.put(setting, value);
        return this;
    }

    Node peering(Mni peer, int peerPort) {
        return start(peer + " tcp://127.0.0.1:" + peerPort + " 2");
    }

    Node start(String... peers) {
        settings.put("peers", peers);
        link = new SipLink(this, network, clock);
        link.configure(config());
        return this;
    }

    SipConfig config() {
        return CheckedConfig.of(SipConfig.class, settings).get();
    }

    CompletableFuture<Void> send(Mni peer, String hex) {
        return link.send(peer, HexFormat.of().parseHex(hex))
                .toCompletableFuture()
                .orTimeout(60, TimeUnit.SECONDS);
    }

    String next() throws InterruptedException {
        return received.poll(60, TimeUnit.SECONDS);
    }

    @Override
    public CompletionStage<Void> receive(Mni peer, byte[] apdu) {
        received.add(peer + " " + HexFormat.of().formatHex(apdu));
        return reaction.apply(apdu);
    }

    @Override
    public CompletionStage<Void> receiveInCall(long call, Mni peer, byte[] apdu) {
        throw new AssertionError("the link carries no calls");
    }

    @Override
    public void close() {
        if (link != null) {
            link.close();
        }
    }
}
