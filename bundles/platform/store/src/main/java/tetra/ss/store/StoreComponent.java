package tetra.ss.store;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.felix.hc.api.HealthCheck;
import org.apache.felix.hc.api.Result;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.metatype.annotations.Designate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tetra.ss.api.operations.Problem;
import tetra.ss.api.store.Store;
import tetra.ss.settings.CheckedConfig;
import tetra.ss.store.postgres.PostgresStore;
import tetra.ss.store.postgres.PostgresUrl;
import tetra.ss.store.sql.SqlStore;

/**
 * Opens the store that the settings name, and is its health check. It publishes the store only once the tables are in
 * memory, since empty ones would give wrong answers: a node that starts without its database waits for it.
 */
@Component(
        service = {},
        configurationPid = "tetra.ss.store",
        immediate = true)
@Designate(ocd = StoreConfig.class)
public final class StoreComponent implements HealthCheck {
    private static final Logger LOG = LoggerFactory.getLogger(StoreComponent.class);
    private static final int RETRY_MILLIS = 500;
    private static final Result OPENING =
            new Result(Result.Status.TEMPORARILY_UNAVAILABLE, "the store is being opened");
    private static final String NO_SERVICES = ". Calls go on without supplementary services. ";

    private final BundleContext bundle;
    private final CheckedConfig<StoreConfig> settings;
    private volatile StoreConfig config;
    private volatile CountDownLatch stopping = new CountDownLatch(1);
    private @Nullable Thread opener;
    private @Nullable ServiceRegistration<HealthCheck> check;
    private volatile @Nullable ServiceRegistration<Store> published;
    private volatile Result unopened = OPENING;
    private volatile @Nullable SqlStore store;
    private String lastLogged = "";

    /** Registers its services by hand, which also keeps the URL out of their properties. */
    @Activate
    public StoreComponent(BundleContext bundle, Map<String, Object> properties) {
        this.bundle = bundle;
        settings = CheckedConfig.open(StoreConfig.class, bundle, properties, StoreComponent::check);
        config = settings.get();
    }

    @Activate
    void start() {
        check = bundle.registerService(
                HealthCheck.class,
                this,
                FrameworkUtil.asDictionary(Map.of(NAME, "tetra-ss database", TAGS, "tetra-ss")));
        beginOpening();
    }

    /** Core holds one store's state, so it restarts for another store, and for nothing else. */
    @Modified
    void configure(Map<String, Object> properties) throws InterruptedException {
        StoreConfig changed = settings.update(properties);
        if (store != null) {
            if (store instanceof PostgresStore shared) {
                shared.setTimeout(Duration.ofMillis(changed.timeoutMillis()));
            }
            if (placeOf(changed).equals(placeOf(config)) || wouldMakeAStoreByMistake(changed)) {
                return;
            }
            LOG.warn("The settings name another store, login or node, so core restarts");
        }
        close();
        config = changed;
        beginOpening();
    }

    @Deactivate
    void stop() throws InterruptedException {
        settings.close();
        requireNonNull(check).unregister();
        close();
    }

    @Override
    public Result execute() {
        SqlStore opened = store;
        if (opened == null) {
            return unopened;
        }
        return opened.trouble()
                .map(cause -> new Result(
                        Result.Status.CRITICAL,
                        "calls go on from memory, but changes and new listening are refused: " + cause))
                .orElseGet(() -> new Result(
                        Result.Status.OK,
                        isShared()
                                ? "node " + opened.node() + " follows " + new PostgresUrl(config.url())
                                : "the store is " + file()));
    }

    private void beginOpening() {
        stopping = new CountDownLatch(1);
        if (!open()) {
            opener = new Thread(this::keepTrying, "tetra-ss store opener");
            opener.setDaemon(true);
            opener.start();
        }
    }

    private void close() throws InterruptedException {
        stopping.countDown();
        if (opener != null) {
            opener.join();
        }
        SqlStore opened = store;
        ServiceRegistration<Store> registration = published;
        unopened = OPENING;
        store = null;
        published = null;
        if (registration != null) {
            registration.unregister();
        }
        if (opened != null) {
            opened.close();
        }
    }

    private void keepTrying() {
        try {
            while (!stopping.await(RETRY_MILLIS, TimeUnit.MILLISECONDS) && !open()) {
                LOG.debug("The store is not open yet");
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Returns false if it is worth trying again. */
    private boolean open() {
        SqlStore opened;
        try {
            if (wouldMakeAStoreByMistake(config)) {
                throw new IllegalArgumentException(settings.problems().stream()
                        .map(Problem::cause)
                        .collect(joining("; ", "no new store is made while ", "")));
            }
            opened = isShared() ? openShared() : new SqliteStore(file());
        } catch (PostgresStore.NotOpened e) {
            report(
                    e.mayPass() ? Result.Status.TEMPORARILY_UNAVAILABLE : Result.Status.CRITICAL,
                    e,
                    "Repair the database or the settings; this node keeps trying");
            return false;
        } catch (IllegalArgumentException e) {
            report(Result.Status.CRITICAL, e, "Correct the store's settings");
            return true;
        } catch (SqliteDriver.NotLoaded e) {
            report(Result.Status.CRITICAL, e, "The store has not been opened, so leave it as it is");
            return true;
        } catch (OutOfMemoryError e) {
            report(
                    Result.Status.CRITICAL,
                    e,
                    "The store's tables do not fit in memory: restart with a larger heap (-Xmx)");
            return true;
        } catch (IllegalStateException e) {
            report(
                    Result.Status.CRITICAL,
                    e,
                    "Remove the cause, or move a damaged store aside and restore a back-up; then restart the store's bundle");
            return true;
        }
        try {
            if (stopping.getCount() > 0) {
                published = bundle.registerService(Store.class, opened, null);
            }
        } finally {
            store = opened;
        }
        return true;
    }

    private SqlStore openShared() {
        PostgresUrl url = new PostgresUrl(config.url());
        String node = config.node().isBlank()
                ? NodeName.keptIn(file().resolveSibling("node.name"))
                : config.node().strip();
        return new PostgresStore(url, node, Duration.ofMillis(config.timeoutMillis()));
    }

    private boolean isShared() {
        return !config.url().isBlank();
    }

    private Path file() {
        return Path.of(config.file()).toAbsolutePath();
    }

    /** An empty store in place of the one that was meant would look like the loss of everything. */
    private boolean wouldMakeAStoreByMistake(StoreConfig config) {
        return (settings.isRefused("file") || settings.isRefused("url"))
                && config.url().isBlank()
                && !Files.exists(Path.of(config.file()));
    }

    private static List<Object> placeOf(StoreConfig config) {
        Path file = Path.of(config.file()).toAbsolutePath().normalize();
        if (config.url().isBlank()) {
            return List.of(file);
        }
        return List.of(
                config.url().strip(),
                config.node().isBlank()
                        ? file.resolveSibling("node.name")
                        : config.node().strip());
    }

    private static void check(StoreConfig config) {
        if (PostgresUrl.resembles(config.file())) {
            throw new IllegalArgumentException("store.file names a file; a URL belongs in store.url");
        }
        if (Path.of(config.file()).toString().isBlank() && config.url().isBlank()) {
            throw new IllegalArgumentException("store.file or store.url must name the store");
        }
        if (!config.url().isBlank()) {
            LOG.debug("The store is to be {}", new PostgresUrl(config.url()));
            if (!config.node().isBlank()) {
                PostgresStore.checkName(config.node().strip());
            }
        }
    }

    private void report(Result.Status status, Throwable cause, String advice) {
        String text = cause.getMessage() + NO_SERVICES + advice;
        unopened = new Result(status, text);
        if (!text.equals(lastLogged)) {
            lastLogged = text;
            LOG.error("{}", text);
        }
    }
}
