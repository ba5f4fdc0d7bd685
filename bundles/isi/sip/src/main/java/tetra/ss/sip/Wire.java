package tetra.ss.sip;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.util.NetUtil;
import io.netty.util.concurrent.ScheduledFuture;
import java.net.InetSocketAddress;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import tetra.ss.codec.identity.Mni;

/** One TCP or TLS connection. */
final class Wire {
    static final String ALLOW = "Allow: INVITE, ACK, INFO, OPTIONS, BYE\r\n";

    private static final int FIRST_BUFFER_BYTES = 1_024;
    private static final int MOST_HELD_BYTES = 8_192;

    private final Channel channel;
    private final Settings settings;
    private final Mni network;
    private @Nullable ByteBuf unsent;

    Wire(Channel channel, Settings settings, Mni network) {
        this.channel = channel;
        this.settings = settings;
        this.network = network;
    }

    static String uri(Mni network, Settings.Endpoint at) {
        return "sip:" + Provisional.userOf(network) + "@" + hostAndPort(at) + ";transport="
                + (at.tls() ? "tls" : "tcp");
    }

    String ownUri() {
        return uri(network, own());
    }

    String via() {
        return "SIP/2.0/" + (settings.listen().tls() ? "TLS " : "TCP ") + hostAndPort(own());
    }

    /** Returns the headers of an INVITE and of its 200. */
    String dialogHeaders() {
        return "Contact: <" + ownUri() + ">\r\nRecv-Info: " + Provisional.INFO_PACKAGE + "\r\n" + ALLOW;
    }

    /** Tells whether the other end is this peer: by its certificate or, without TLS, by its address. */
    boolean leadsTo(Settings.Neighbour peer) {
        return peer.certificate()
                .map(certificate -> Tls.presents(channel, certificate))
                .orElseGet(() -> peer.endpoint()
                        .address()
                        .getAddress()
                        .equals(((InetSocketAddress) channel.remoteAddress()).getAddress()));
    }

    /** What is written in one turn of the thread leaves together, so that a burst costs one system call. */
    void write(byte[]... parts) {
        if (unsent == null) {
            unsent = Unpooled.buffer(FIRST_BUFFER_BYTES);
            channel.eventLoop().execute(this::flush);
        }
        for (byte[] part : parts) {
            unsent.writeBytes(part);
        }
        if (unsent.readableBytes() >= MOST_HELD_BYTES) {
            flush();
        }
    }

    /** Starts the time-out. */
    ScheduledFuture<?> closeUnlessCancelled() {
        return channel.eventLoop().schedule(this::close, settings.timeoutMillis(), TimeUnit.MILLISECONDS);
    }

    void close() {
        flush();
        channel.close();
    }

    private void flush() {
        ByteBuf leaving = unsent;
        unsent = null;
        if (leaving != null) {
            channel.writeAndFlush(leaving, channel.voidPromise());
        }
    }

    private Settings.Endpoint own() {
        InetSocketAddress here = (InetSocketAddress) channel.localAddress();
        return new Settings.Endpoint(
                settings.listen().tls(),
                new InetSocketAddress(
                        here.getAddress(), settings.listen().address().getPort()));
    }

    private static String hostAndPort(Settings.Endpoint at) {
        return NetUtil.toSocketAddressString(at.address());
    }
}
