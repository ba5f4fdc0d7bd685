package tetra.ss.sip;

import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Arrays;
import java.util.Optional;
import tetra.ss.codec.text.Printable;

/** A place to listen or connect. Its name is looked up once, so that the link's thread never waits for DNS. */
record Endpoint(boolean tls, InetSocketAddress address) {
    /** Throws {@link IllegalArgumentException} for anything but {@code tls://HOST:PORT} or {@code tcp://HOST:PORT}. */
    static Endpoint parse(String text) {
        String problem = Printable.excerpt(text) + " is not tls://HOST:PORT or tcp://HOST:PORT";
        URI uri;
        try {
            uri = new URI(text);
        } catch (URISyntaxException e) {
            throw new IllegalArgumentException(problem, e);
        }
        if (!text.matches("t(ls|cp)://[^/?#@]+")
                || uri.getHost() == null
                || uri.getPort() < 1
                || uri.getPort() > 0xFFFF) {
            throw new IllegalArgumentException(problem);
        }
        InetSocketAddress address = new InetSocketAddress(uri.getHost(), uri.getPort());
        if (address.isUnresolved()) {
            throw new IllegalArgumentException("there is no host " + uri.getHost());
        }
        return new Endpoint(uri.getScheme().equals("tls"), address);
    }

    /** Tells, without looking anything up, whether the text is that IP address. */
    static boolean isLiteralOf(String host, InetAddress address) {
        return Arrays.equals(NetUtil.createByteArrayFromIpAddressString(host), address.getAddress());
    }

    /** Returns the name, unless the host was given as an address. */
    Optional<String> hostName() {
        return Optional.of(address.getHostString()).filter(host -> !isLiteralOf(host, address.getAddress()));
    }

    String hostAndPort() {
        return hostName()
                .map(name -> name + ":" + address.getPort())
                .orElseGet(() -> NetUtil.toSocketAddressString(address));
    }

    String transport() {
        return tls ? "tls" : "tcp";
    }

    /**
     * Returns where to connect for a URI that the peer gave us. It may name another port of this host. Whatever else it
     * names is reached through this endpoint, so that no peer can make the link connect to a third machine.
     */
    InetSocketAddress toward(SipUri uri) {
        boolean isThisHost =
                uri.host().equalsIgnoreCase(address.getHostString()) || isLiteralOf(uri.host(), address.getAddress());
        return isThisHost && uri.port() > 0 ? new InetSocketAddress(address.getAddress(), uri.port()) : address;
    }

    /** Returns the address that a connection from this listener leaves from, unless the system must choose. */
    Optional<InetAddress> sourceFor(InetAddress peer) {
        InetAddress own = address.getAddress();
        boolean canReach = own.getClass() == peer.getClass() && (peer.isLoopbackAddress() || !own.isLoopbackAddress());
        return canReach && !own.isAnyLocalAddress() ? Optional.of(own) : Optional.empty();
    }

    @Override
    public String toString() {
        return transport() + "://" + hostAndPort();
    }
}
