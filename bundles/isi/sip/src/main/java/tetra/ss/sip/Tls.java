package tetra.ss.sip;

import static java.util.Objects.requireNonNull;

import io.netty.channel.Channel;
import io.netty.handler.ssl.ClientAuth;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslHandler;
import io.netty.handler.ssl.SslProvider;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.time.Clock;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.net.ssl.SNIHostName;
import javax.net.ssl.SNIServerName;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.X509TrustManager;
import tetra.ss.codec.identity.Mni;

/** Mutual TLS in which a peer is known by its very certificate, so that no authority can speak for it. */
final class Tls {
    private static final List<String> PROTOCOLS = List.of("TLSv1.3", "TLSv1.2");

    /** A resumed session never comes here, so {@link Connection} checks the dates again. */
    private record PinnedTrust(List<X509Certificate> known, Clock clock) implements X509TrustManager {
        @Override
        public void checkClientTrusted(X509Certificate[] chain, String authType) throws CertificateException {
            Optional<String> fault = known.contains(chain[0])
                    ? CertificateDates.fault(chain[0], clock.instant())
                    : Optional.of(CertificateDates.nameOf(chain[0]) + " is not the one that sip.peers gives");
            if (fault.isPresent()) {
                throw new CertificateException("the peer's certificate " + fault.get());
            }
        }

        @Override
        public void checkServerTrusted(X509Certificate[] chain, String authType) throws CertificateException {
            checkClientTrusted(chain, authType);
        }

        @Override
        public X509Certificate[] getAcceptedIssuers() {
            return new X509Certificate[0];
        }
    }

    private record Client(SslContext context, List<SNIServerName> serverNames) {}

    private final SslContext server;
    private final Map<Mni, Client> clients = new HashMap<>();

    /** Throws {@link IllegalArgumentException} if our own certificate or key cannot be used. */
    Tls(Credentials own, Iterable<PeerSettings> peers, Clock clock) {
        CertificateDates.fault(own, clock.instant()).ifPresent(fault -> {
            throw new IllegalArgumentException(fault);
        });
        try {
            List<X509Certificate> all = new ArrayList<>();
            for (PeerSettings peer : peers) {
                all.addAll(peer.certificates());
                // The pin stands in for a check of the host's name.
                SslContextBuilder client = SslContextBuilder.forClient()
                        .keyManager(own.key(), own.chain())
                        .endpointIdentificationAlgorithm(null);
                clients.put(
                        peer.network(),
                        new Client(build(client, new PinnedTrust(peer.certificates(), clock)), serverNames(peer)));
            }
            server = build(
                    SslContextBuilder.forServer(own.key(), own.chain()).clientAuth(ClientAuth.REQUIRE),
                    new PinnedTrust(all, clock));
        } catch (SSLException e) {
            throw new IllegalArgumentException("the certificate and key cannot be used: " + Causes.of(e), e);
        }
    }

    SslHandler server(Channel channel) {
        return server.newHandler(channel.alloc());
    }

    SslHandler client(Channel channel, Mni peer) {
        Client client = requireNonNull(clients.get(peer));
        SslHandler handler = client.context().newHandler(channel.alloc());
        SSLParameters parameters = handler.engine().getSSLParameters();
        parameters.setServerNames(client.serverNames());
        handler.engine().setSSLParameters(parameters);
        return handler;
    }

    /** RFC 6066, 3: a name has no dot at its end, and an address is not sent. */
    private static List<SNIServerName> serverNames(PeerSettings peer) {
        return peer.endpoint().hostName().stream()
                .<SNIServerName>map(name -> new SNIHostName(name.replaceFirst("\\.$", "")))
                .toList();
    }

    private static SslContext build(SslContextBuilder builder, PinnedTrust trust) throws SSLException {
        return builder.sslProvider(SslProvider.JDK)
                .protocols(PROTOCOLS)
                .trustManager(trust)
                .build();
    }
}
