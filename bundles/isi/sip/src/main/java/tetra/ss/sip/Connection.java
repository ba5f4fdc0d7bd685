package tetra.ss.sip;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One TCP or TLS connection. It may carry the dialogs of several peers, as a proxy's does. */
final class Connection {
    private static final int FIRST_BUFFER_BYTES = 1_024;
    private static final int MAX_HELD_BYTES = 8_192;

    private final Channel channel;
    private final LinkContext link;
    private final boolean isDialled;
    private final InetSocketAddress remote;
    private final Endpoint own;
    private final String via;
    private @Nullable X509Certificate certificate;
    private @Nullable ByteBuf unsent;
    private @Nullable String closedBecause;
    private boolean isAdmitted;
    private long messagesRead;

    /** @param channel is connected */
    Connection(Channel channel, LinkContext link, boolean isDialled) {
        this.channel = channel;
        this.link = link;
        this.isDialled = isDialled;
        isAdmitted = isDialled;
        remote = (InetSocketAddress) channel.remoteAddress();
        Endpoint listen = link.settings().listen();
        InetAddress here = withoutName(((InetSocketAddress) channel.localAddress()).getAddress());
        own = new Endpoint(
                listen.tls(), new InetSocketAddress(here, listen.address().getPort()));
        via = "SIP/2.0/" + own.transport().toUpperCase(Locale.ROOT) + " " + own.hostAndPort();
    }

    /** Returns where we listen, as the other end sees it. */
    Endpoint own() {
        return own;
    }

    InetSocketAddress remote() {
        return remote;
    }

    /** Returns our Via, without a branch. */
    String via() {
        return via;
    }

    boolean isDialled() {
        return isDialled;
    }

    /** Takes the certificate that the other end has proved to be its own. */
    void authenticate(X509Certificate presented) {
        certificate = presented;
    }

    /** Tells whether the other end may speak for this peer: by its certificate or, without TLS, by its address. */
    boolean leadsTo(PeerSettings peer) {
        return own.tls()
                ? certificate != null && peer.certificates().contains(certificate)
                : peer.endpoint().address().getAddress().equals(remote.getAddress());
    }

    /** Lets an accepted connection stay beyond the time-out. */
    void admit() {
        isAdmitted = true;
    }

    boolean isAdmitted() {
        return isAdmitted;
    }

    void countMessage() {
        messagesRead++;
    }

    long messagesRead() {
        return messagesRead;
    }

    boolean isOpen() {
        return closedBecause == null && channel.isActive() && certificateFault().isEmpty();
    }

    boolean isClosedByUs() {
        return closedBecause != null;
    }

    /** Returns why the certificate of either end no longer holds. A session can outlast both. */
    Optional<String> certificateFault() {
        if (certificate == null) {
            return Optional.empty();
        }
        Instant now = link.clock().instant();
        return CertificateDates.fault(certificate, now)
                .map("the peer's certificate "::concat)
                .or(() -> link.settings().credentials().flatMap(ours -> CertificateDates.fault(ours, now)));
    }

    /**
     * What is written in one turn of the thread leaves together, so that a burst costs one system call.
     *
     * @param message its characters are its octets
     */
    void write(String message) {
        if (!isOpen()) {
            return;
        }
        if (unsent == null) {
            unsent = Unpooled.buffer(FIRST_BUFFER_BYTES);
            channel.eventLoop().execute(this::flush);
        }
        unsent.writeBytes(message.getBytes(ISO_8859_1));
        if (unsent.readableBytes() >= MAX_HELD_BYTES) {
            flush();
        }
    }

    /** Those who use the connection learn of it in a later turn of the thread. */
    void close(String cause) {
        if (closedBecause == null) {
            closedBecause = cause;
            flush();
            channel.close();
        }
    }

    /** Returns what to tell those whose requests were under way. */
    String lossCause() {
        return "the connection was lost" + (closedBecause == null ? "" : ": " + closedBecause);
    }

    @Override
    public String toString() {
        return NetUtil.toSocketAddressString(remote);
    }

    private void flush() {
        ByteBuf leaving = unsent;
        unsent = null;
        if (leaving != null) {
            channel.writeAndFlush(leaving, channel.voidPromise());
        }
    }

    /** A name that means something here may mean nothing to the peer. */
    private static InetAddress withoutName(InetAddress address) {
        try {
            return InetAddress.getByAddress(address.getAddress());
        } catch (UnknownHostException e) {
            throw new IllegalStateException(e);
        }
    }
}
