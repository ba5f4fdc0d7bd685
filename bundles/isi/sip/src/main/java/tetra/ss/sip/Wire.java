package tetra.ss.sip;

import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.util.NetUtil;
import io.netty.util.concurrent.ScheduledFuture;
import java.net.InetSocketAddress;
import java.util.concurrent.TimeUnit;
import tetra.ss.codec.identity.Mni;

/** One TCP or TLS connection. */
final class Wire {
    static final String ALLOW = "Allow: INVITE, ACK, INFO, OPTIONS, BYE\r\n";

    private final Channel channel;
    private final Settings settings;
    private final Mni network;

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

    void write(byte[]... parts) {
        channel.writeAndFlush(Unpooled.wrappedBuffer(parts), channel.voidPromise());
    }

    /** Starts the time-out. */
    ScheduledFuture<?> closeUnlessCancelled() {
        return channel.eventLoop().schedule(this::close, settings.timeoutMillis(), TimeUnit.MILLISECONDS);
    }

    void close() {
        channel.close();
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
