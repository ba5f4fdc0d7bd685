package tetra.ss.sip;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.text.Printable;

/** The settings, checked as a whole. What is wrong with them is an {@link IllegalArgumentException}. */
record Settings(
        Endpoint listen,
        Map<Mni, Neighbour> peers,
        String certificate,
        String key,
        int maxMessageBytes,
        int maxRequestsPerSecond,
        int maxQueued,
        int timeoutMillis,
        int keepAliveMillis) {

    /** A place to listen or connect. Its name is looked up once, so that the link's thread never waits for DNS. */
    record Endpoint(boolean tls, InetSocketAddress address) {}

    /** A configured peer. */
    record Neighbour(
            Mni network,
            Endpoint endpoint,
            Requester.SecurityClass securityClass,
            Optional<X509Certificate> certificate) {}

    static Settings of(SipConfig config) {
        Endpoint listen = endpoint(config.listen());
        Map<Mni, Neighbour> peers = new LinkedHashMap<>();
        for (String line : config.peers()) {
            if (!line.isBlank()) {
                Neighbour peer = neighbour(line);
                require(
                        peer.endpoint().tls() == listen.tls(),
                        "peer " + peer.network() + " and listen must both be tls or both tcp");
                require(peers.put(peer.network(), peer) == null, "peer " + peer.network() + " is given twice");
            }
        }
        require(
                peers.isEmpty()
                        || !listen.tls()
                        || !(config.certificate().isEmpty() || config.key().isEmpty()),
                "tls needs certificate and key");
        return new Settings(
                listen,
                peers,
                config.certificate(),
                config.key(),
                within("maxMessageBytes", config.maxMessageBytes(), 1024, 1 << 20),
                within("maxRequestsPerSecond", config.maxRequestsPerSecond(), 1, 1_000_000),
                within("maxQueued", config.maxQueued(), 1, 1_000_000),
                within("timeoutMillis", config.timeoutMillis(), 50, 60_000),
                within("keepAliveMillis", config.keepAliveMillis(), 50, 600_000));
    }

    private static Neighbour neighbour(String line) {
        String[] words = line.strip().split("\\s+", 4);
        require(
                words.length >= 3 && words[2].matches("[123]"),
                Printable.excerpt(line) + " is not MNI ADDRESS CLASS, with a class of 1, 2 or 3");
        Endpoint endpoint = endpoint(words[1]);
        require(endpoint.tls() == (words.length == 4), "a tls peer, and no other, is followed by its certificate file");
        return new Neighbour(
                Mni.parse(words[0]),
                endpoint,
                Requester.SecurityClass.valueOf("CLASS_" + words[2]),
                endpoint.tls() ? Optional.of(certificate(words[3])) : Optional.empty());
    }

    private static Endpoint endpoint(String text) {
        String problem = Printable.excerpt(text) + " is not tls://HOST:PORT or tcp://HOST:PORT";
        try {
            URI uri = new URI(text);
            require(
                    text.matches("t(ls|cp)://[^/?#@]+")
                            && uri.getHost() != null
                            && uri.getPort() > 0
                            && uri.getPort() <= 0xFFFF,
                    problem);
            InetSocketAddress address = new InetSocketAddress(uri.getHost(), uri.getPort());
            require(!address.isUnresolved(), "there is no host " + uri.getHost());
            return new Endpoint(uri.getScheme().equals("tls"), address);
        } catch (URISyntaxException e) {
            throw new IllegalArgumentException(problem, e);
        }
    }

    private static X509Certificate certificate(String file) {
        try (InputStream in = Files.newInputStream(Path.of(file))) {
            return (X509Certificate) CertificateFactory.getInstance("X.509").generateCertificate(in);
        } catch (IOException | GeneralSecurityException e) {
            throw new IllegalArgumentException(Printable.escape(file) + " is not a readable certificate", e);
        }
    }

    private static int within(String name, int value, int least, int most) {
        require(value >= least && value <= most, name + " is " + value + ", but must be " + least + " to " + most);
        return value;
    }

    private static void require(boolean condition, String problem) {
        if (!condition) {
            throw new IllegalArgumentException(problem);
        }
    }
}
