package tetra.ss.sip;

import static java.util.Objects.requireNonNull;

import io.netty.channel.Channel;
import io.netty.handler.ssl.ClientAuth;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslHandler;
import io.netty.handler.ssl.SslProvider;
import java.io.File;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.X509TrustManager;
import org.jspecify.annotations.Nullable;
import tetra.ss.codec.identity.Mni;

/** Mutual TLS in which a peer is known by its very certificate, so that no authority can speak for it. */
final class Tls {
    private static final List<String> PROTOCOLS = List.of("TLSv1.3", "TLSv1.2");

    private record Pinned(List<X509Certificate> known) implements X509TrustManager {
        @Override
        public void checkClientTrusted(X509Certificate[] chain, String authType) throws CertificateException {
            if (!known.contains(chain[0])) {
                throw new CertificateException("not the certificate of a configured peer");
            }
            chain[0].checkValidity();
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

    private final SslContext server;
    private final Map<Mni, SslContext> clients = new HashMap<>();

    Tls(Settings settings) {
        File certificate = new File(settings.certificate());
        File key = new File(settings.key());
        try {
            List<X509Certificate> all = new ArrayList<>();
            for (Settings.Neighbour peer : settings.peers().values()) {
                X509Certificate own = peer.certificate().orElseThrow();
                all.add(own);
                // The pin stands in for a check of the host's name.
                clients.put(
                        peer.network(),
                        build(
                                SslContextBuilder.forClient()
                                        .keyManager(certificate, key)
                                        .endpointIdentificationAlgorithm(null),
                                List.of(own)));
            }
            server = build(SslContextBuilder.forServer(certificate, key).clientAuth(ClientAuth.REQUIRE), all);
        } catch (SSLException e) {
            throw new IllegalArgumentException("the certificate and key cannot be used: " + e.getMessage(), e);
        }
    }

    /** @param dialled null for a connection that was accepted */
    SslHandler handler(Channel channel, @Nullable Mni dialled) {
        return (dialled == null ? server : requireNonNull(clients.get(dialled))).newHandler(channel.alloc());
    }

    static boolean presents(Channel channel, X509Certificate certificate) {
        try {
            return channel.pipeline()
                    .get(SslHandler.class)
                    .engine()
                    .getSession()
                    .getPeerCertificates()[0]
                    .equals(certificate);
        } catch (SSLPeerUnverifiedException none) {
            return false;
        }
    }

    private static SslContext build(SslContextBuilder builder, List<X509Certificate> trusted) throws SSLException {
        return builder.sslProvider(SslProvider.JDK)
                .protocols(PROTOCOLS)
                .trustManager(new Pinned(trusted))
                .build();
    }
}
