package tetra.ss.remote;

import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.NetworkConnectionLimit;
import org.eclipse.jetty.server.SecureRequestCustomizer;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.server.SslConnectionFactory;
import org.eclipse.jetty.server.handler.GracefulHandler;
import org.eclipse.jetty.util.ssl.KeyStoreScanner;
import org.eclipse.jetty.util.ssl.SslContextFactory;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tetra.ss.api.operations.CertificateSource;
import tetra.ss.remote.event.EventStreams;
import tetra.ss.remote.http.OpenRequests;

/**
 * A Jetty server of the API's own. The web console's port and this one so share nothing, and opening one to the network
 * does not open the other.
 */
final class ApiServer implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ApiServer.class);
    private static final int MAX_THREADS = EventStreams.MAX_STREAMS + OpenRequests.MAX_IN_ALL + 32;
    private static final int MAX_CONNECTIONS = 2_048;
    private static final int IDLE_MILLIS = 30_000;
    private static final int STOP_MILLIS = 2_000;
    private static final int STOP_IDLE_MILLIS = 50;
    private static final int KEY_STORE_SCAN_SECONDS = 60;

    /** Where to listen. A change of any of these needs a new server. */
    record Listening(String address, int port, String keyStore, String passwordFile) {
        static Listening of(RemoteConfig settings) {
            return new Listening(
                    settings.address().strip(),
                    settings.port(),
                    settings.keyStore().strip(),
                    settings.keyStorePasswordFile().strip());
        }
    }

    private final Server server;
    private final SslContextFactory.Server tls = new SslContextFactory.Server();

    /** @throws IOException with words for an operator, if it cannot listen so */
    ApiServer(Listening at, Handler handler) throws IOException {
        if (at.address.isEmpty()) {
            throw new IOException("the address is empty");
        }
        InetAddress address = InetAddress.getByName(at.address);
        if (!address.isLoopbackAddress() && at.keyStore.isEmpty()) {
            throw new IOException("any address but loopback needs TLS, and keyStore is not set");
        }
        // Jetty finds its own parts through the thread's class loader, and its threads inherit that.
        ClassLoader callers = Thread.currentThread().getContextClassLoader();
        Thread.currentThread().setContextClassLoader(Server.class.getClassLoader());
        try {
            QueuedThreadPool threads = new QueuedThreadPool(MAX_THREADS, 4);
            threads.setName("tetra-ss remote");
            threads.setReservedThreads(0);
            server = new Server(threads);
            ServerConnector connector = connector(at);
            connector.setHost(address.getHostAddress());
            connector.setPort(at.port);
            connector.setIdleTimeout(IDLE_MILLIS);
            connector.setShutdownIdleTimeout(STOP_IDLE_MILLIS);
            server.addConnector(connector);
            server.addBean(new NetworkConnectionLimit(MAX_CONNECTIONS, server));
            server.setHandler(new GracefulHandler(handler));
            server.setErrorHandler(ApiHandler::handleError);
            server.setStopTimeout(STOP_MILLIS);
            start();
        } finally {
            Thread.currentThread().setContextClassLoader(callers);
        }
    }

    List<CertificateSource.Expiry> certificates() {
        return List.copyOf(tls.getAliases()).stream()
                .map(alias -> tls.getX509(alias).getCertificate())
                .map(own -> new CertificateSource.Expiry(
                        "remote",
                        own.getSubjectX500Principal().getName(),
                        own.getNotAfter().toInstant()))
                .toList();
    }

    @Override
    public void close() {
        try {
            server.stop();
        } catch (Exception e) {
            LOG.warn("The remote API stopped with requests under way: {}", e.toString());
        }
    }

    private ServerConnector connector(Listening at) throws IOException {
        HttpConfiguration http = new HttpConfiguration();
        http.setSendServerVersion(false);
        if (at.keyStore.isEmpty()) {
            return new ServerConnector(server, 1, 1, new HttpConnectionFactory(http));
        }
        for (String file : List.of(at.keyStore, at.passwordFile)) {
            if (!file.isEmpty() && !Files.isReadable(Path.of(file))) {
                throw new IOException("cannot read " + file);
            }
        }
        tls.setKeyStorePath(Path.of(at.keyStore).toAbsolutePath().toString());
        tls.setKeyStorePassword(
                at.passwordFile.isEmpty()
                        ? ""
                        : Files.readString(Path.of(at.passwordFile))
                                .lines()
                                .findFirst()
                                .orElse(""));
        tls.setIncludeProtocols("TLSv1.3", "TLSv1.2");
        // The client checks the certificate's name. Jetty would also refuse one that connects by address.
        http.addCustomizer(new SecureRequestCustomizer(false));
        KeyStoreScanner renewals = new KeyStoreScanner(tls);
        renewals.setScanInterval(KEY_STORE_SCAN_SECONDS);
        server.addBean(renewals);
        return new ServerConnector(
                server, 1, 1, new SslConnectionFactory(tls, "http/1.1"), new HttpConnectionFactory(http));
    }

    private void start() throws IOException {
        try {
            server.start();
        } catch (Exception e) {
            close();
            throw new IOException(e.getCause() instanceof BindException taken ? taken.getMessage() : e.getMessage(), e);
        }
    }
}
