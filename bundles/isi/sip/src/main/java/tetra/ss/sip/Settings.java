package tetra.ss.sip;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import tetra.ss.codec.identity.Mni;

/**
 * The settings, checked as a whole, with the contents of the files that they name. What is wrong with them is an
 * {@link IllegalArgumentException}. The ranges of the numbers are those of {@link SipConfig}.
 *
 * @param credentials present if there is a peer on TLS
 */
record Settings(
        Endpoint listen,
        Map<Mni, PeerSettings> peers,
        Optional<Credentials> credentials,
        int maxMessageBytes,
        int maxRequestsPerSecond,
        int maxQueued,
        int timeoutMillis,
        int keepAliveMillis) {

    static Settings of(SipConfig config) {
        Endpoint listen = Endpoint.parse(config.listen());
        Map<Mni, PeerSettings> peers = new LinkedHashMap<>();
        for (String line : config.peers()) {
            if (!line.isBlank()) {
                PeerSettings peer = PeerSettings.parse(line);
                require(
                        peer.endpoint().tls() == listen.tls(),
                        "peer " + peer.network() + " and listen must both be tls or both tcp");
                require(peers.put(peer.network(), peer) == null, "peer " + peer.network() + " is given twice");
            }
        }
        return new Settings(
                listen,
                peers,
                listen.tls() && !peers.isEmpty() ? Optional.of(credentials(config)) : Optional.empty(),
                config.maxMessageBytes(),
                config.maxRequestsPerSecond(),
                config.maxQueued(),
                config.timeoutMillis(),
                config.keepAliveMillis());
    }

    static void require(boolean condition, String problem) {
        if (!condition) {
            throw new IllegalArgumentException(problem);
        }
    }

    private static Credentials credentials(SipConfig config) {
        require(!config.certificate().isEmpty() && !config.key().isEmpty(), "tls needs certificate and key");
        return Credentials.read(config.certificate(), config.key());
    }
}
