package tetra.ss.remote;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tetra.ss.api.audit.AuditLog;
import tetra.ss.api.audit.AuditTrail;
import tetra.ss.api.grant.Grants;
import tetra.ss.api.host.Directory;
import tetra.ss.api.host.SwitchClock;
import tetra.ss.api.operations.CertificateSource;
import tetra.ss.api.operations.CommandSource;
import tetra.ss.api.operations.Health;
import tetra.ss.api.operations.Monitor;
import tetra.ss.api.operations.Problem;
import tetra.ss.api.operations.ProblemSource;
import tetra.ss.api.operations.Status;
import tetra.ss.api.provisioning.CredentialSource;
import tetra.ss.api.provisioning.Provisioning;
import tetra.ss.api.provisioning.Subscribers;
import tetra.ss.api.service.SupplementaryService;
import tetra.ss.api.store.Store;
import tetra.ss.codec.text.Printable;
import tetra.ss.remote.backend.Backend;
import tetra.ss.remote.event.EventHub;
import tetra.ss.remote.event.EventStreams;
import tetra.ss.remote.http.Retries;
import tetra.ss.remote.platform.PlatformRoutes;
import tetra.ss.remote.route.RouteTable;
import tetra.ss.remote.route.Router;
import tetra.ss.remote.token.TokenCommands;
import tetra.ss.remote.token.Tokens;

/** The whole API, without a framework. Thread-safe. */
public final class RemoteApi implements ProblemSource, CertificateSource, AutoCloseable {
    /** The OSGi services that it calls, besides the supplementary services. */
    static final List<Class<?>> USED = List.of(
            Store.class,
            Directory.class,
            SwitchClock.class,
            Grants.class,
            AuditTrail.class,
            AuditLog.class,
            Monitor.class,
            Health.class,
            Provisioning.class,
            Subscribers.class,
            Status.class);

    private static final Logger LOG = LoggerFactory.getLogger(RemoteApi.class);
    private static final int RETRY_MILLIS = 1_000;

    private final LongSupplier nanoTime;
    private final Backend backend;
    private final Tokens tokens;
    private final EventHub events;
    private final EventStreams streams;
    private final Router router;
    private final Retries retries;
    private final ScheduledExecutorService upkeep =
            Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "tetra-ss remote upkeep"));
    private volatile RemoteConfig settings;
    private volatile String trouble = "";
    private volatile @Nullable ApiServer server;

    /** It serves nothing until {@link #configure}. */
    public RemoteApi(RemoteConfig initial, LongSupplier nanoTime) {
        settings = initial;
        this.nanoTime = nanoTime;
        backend = new Backend(() -> settings.holdMillis());
        tokens = new Tokens(backend);
        events = new EventHub(tokens::existFor, nanoTime);
        streams = new EventStreams(events, backend);
        retries = new Retries(nanoTime);
        RouteTable platform = new RouteTable();
        router = new Router(backend, events, platform);
        PlatformRoutes.addTo(platform, backend, streams, router::describe);
        upkeep.scheduleWithFixedDelay(events::expire, 1, 1, TimeUnit.MINUTES);
    }

    /** Applies settings, and listens where they say. */
    public synchronized void configure(RemoteConfig changed) {
        if (!ApiServer.Listening.of(changed).equals(ApiServer.Listening.of(settings))) {
            stopListening();
        }
        settings = changed;
        listen();
    }

    public void add(Class<?> type, Object service) {
        if (type == SupplementaryService.class) {
            router.add((SupplementaryService) service);
        } else {
            backend.add(type, service);
        }
    }

    /** Waits a moment for the requests that are using a supplementary service. */
    public void remove(Class<?> type, Object service) {
        if (type == SupplementaryService.class) {
            router.remove((SupplementaryService) service);
        } else {
            backend.remove(type, service);
        }
    }

    public CredentialSource credentials() {
        return tokens;
    }

    public CommandSource commands() {
        return new TokenCommands(tokens, events::checkTokens);
    }

    @Override
    public List<Problem> problems() {
        List<Problem> problems = new ArrayList<>(router.problems());
        String cause = trouble;
        if (!cause.isEmpty()) {
            problems.add(Problem.critical(cause, "Correct the settings of tetra.ss.remote, or free the port"));
        }
        return problems;
    }

    @Override
    public List<Expiry> certificates() {
        ApiServer running = server;
        return running == null ? List.of() : running.certificates();
    }

    @Override
    public synchronized void close() {
        upkeep.shutdownNow();
        backend.close();
        stopListening();
        router.close();
        events.close();
    }

    /** It keeps trying, since the old version still has the port during an upgrade. */
    private synchronized void listen() {
        if (server != null || settings.port() == 0 || upkeep.isShutdown()) {
            return;
        }
        ApiServer.Listening at = ApiServer.Listening.of(settings);
        try {
            server = new ApiServer(at, new ApiHandler(() -> settings, backend, tokens, router, retries, nanoTime));
            trouble = "";
        } catch (IOException | RuntimeException e) {
            String cause =
                    Printable.escape("cannot listen on " + at.address() + " port " + at.port() + ": " + e.getMessage());
            if (!cause.equals(trouble)) {
                LOG.warn("The remote API {}", cause);
            }
            trouble = cause;
            upkeep.schedule(this::listen, RETRY_MILLIS, TimeUnit.MILLISECONDS);
        }
    }

    private void stopListening() {
        trouble = "";
        if (server != null) {
            streams.close();
            server.close();
            server = null;
        }
    }
}
