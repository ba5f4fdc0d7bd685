package tetra.ss.bench;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.io.IOException;
import java.util.Map;
import java.util.concurrent.CompletionStage;
import tetra.ss.api.host.Directory;
import tetra.ss.api.isi.IsiInbox;
import tetra.ss.codec.identity.Mni;
import tetra.ss.lab.network.SparePorts;
import tetra.ss.sip.SipConfig;
import tetra.ss.sip.SipLink;

/** Two of our links. The receiving one's inbox takes each APDU at once. */
final class SipLinkPair implements SipPair, IsiInbox {
    private static final Mni SENDER = new Mni(901, 1);
    private static final Mni RECEIVER = new Mni(901, 2);

    private final Listener listener;
    private final SipLink sender;
    private final SipLink receiver;

    SipLinkPair(Listener listener) throws IOException {
        this.listener = listener;
        int near = SparePorts.next();
        int far = SparePorts.next();
        sender = link(SENDER, near, RECEIVER, far);
        receiver = link(RECEIVER, far, SENDER, near);
    }

    @Override
    public void send(byte[] body) {
        sender.send(RECEIVER, body).whenComplete((taken, fault) -> listener.answered(fault == null));
    }

    @Override
    public CompletionStage<Void> receive(Mni peer, byte[] apdu) {
        listener.received(apdu);
        return completedFuture(null);
    }

    @Override
    public CompletionStage<Void> receiveInCall(long call, Mni peer, byte[] apdu) {
        throw new UnsupportedOperationException("a link carries no calls");
    }

    @Override
    public void close() {
        sender.close();
        receiver.close();
    }

    private SipLink link(Mni network, int port, Mni peer, int peerPort) {
        return new SipLink(
                this,
                Switch.settings(Directory.class, Map.of("network", network)),
                Switch.settings(
                        SipConfig.class,
                        Map.of(
                                "listen",
                                "tcp://127.0.0.1:" + port,
                                "peers",
                                new String[] {peer + " tcp://127.0.0.1:" + peerPort + " 2"},
                                "maxRequestsPerSecond",
                                1_000_000,
                                "timeoutMillis",
                                30_000)));
    }
}
