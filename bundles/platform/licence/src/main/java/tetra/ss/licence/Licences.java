package tetra.ss.licence;

import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.felix.hc.api.HealthCheck;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.metatype.annotations.Designate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tetra.ss.api.host.Directory;
import tetra.ss.api.host.SwitchClock;
import tetra.ss.api.licence.Entitlements;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.text.Printable;
import tetra.ss.licence.file.LicenceFolder;
import tetra.ss.licence.file.SmallText;
import tetra.ss.licence.file.Terms;
import tetra.ss.settings.CheckedConfig;

/** The entitlement service. It answers from memory, and looks at the folder twice a second. Thread-safe. */
@Component(service = Entitlements.class, configurationPid = "tetra.ss.licence", immediate = true)
@Designate(ocd = LicenceConfig.class)
public final class Licences implements Entitlements {
    private static final Logger LOG = LoggerFactory.getLogger(Licences.class);
    private static final int POLL_MILLIS = 500;

    private final ScheduledExecutorService watcher =
            Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "tetra-ss licences"));
    private final List<ServiceRegistration<?>> published = new ArrayList<>();
    private final Mni network;
    private final SwitchClock clock;
    private final CheckedConfig<LicenceConfig> config;
    private LicenceFolderReader reader;
    private boolean pollFailed;
    private List<String> logged = List.of();
    private volatile InstalledLicences installed = InstalledLicences.NONE;
    private volatile Features features = new Features(InstalledLicences.NONE, 0, Set.of());

    /** What some licences allow on one day. Every call asks, so it is worked out once. */
    private record Features(InstalledLicences source, long day, Set<String> names) {
        @SuppressWarnings("ReferenceEquality") // comparing the licences would cost more than it saves
        boolean isOf(InstalledLicences held) {
            return source == held;
        }
    }

    @Activate
    public Licences(
            @Reference Directory directory,
            @Reference(cardinality = ReferenceCardinality.OPTIONAL) @Nullable SwitchClock clock,
            BundleContext bundle,
            Map<String, Object> properties) {
        this(directory, clock, CheckedConfig.open(LicenceConfig.class, bundle, properties, Licences::checkPaths));
    }

    Licences(Directory directory, @Nullable SwitchClock clock, CheckedConfig<LicenceConfig> config) {
        this.config = config;
        network = directory.network();
        this.clock = clock == null ? SwitchClock.SYSTEM : clock;
        reader = readerFor(config.get());
        refresh();
        watcher.scheduleWithFixedDelay(this::poll, POLL_MILLIS, POLL_MILLIS, TimeUnit.MILLISECONDS);
    }

    /** Not components that refer to this one: during an upgrade, Equinox would offer them the other version's class. */
    @Activate
    void publish(BundleContext bundle) {
        published.add(bundle.registerService(
                HealthCheck.class, new LicenceHealth(this), FrameworkUtil.asDictionary(LicenceHealth.PROPERTIES)));
        published.add(bundle.registerService(
                LicenceCommands.class,
                new LicenceCommands(this),
                FrameworkUtil.asDictionary(LicenceCommands.PROPERTIES)));
    }

    @Modified
    synchronized void configure(Map<String, Object> properties) {
        reader = readerFor(config.update(properties));
        refresh();
    }

    @Deactivate
    void stop() {
        config.close();
        published.forEach(ServiceRegistration::unregister);
        synchronized (this) {
            watcher.shutdown();
        }
    }

    @Override
    public boolean allows(String feature) {
        Set<String> names = featuresToday();
        return names.contains(Terms.ALL) || names.contains(feature);
    }

    @Override
    public Object revision() {
        return featuresToday();
    }

    private Set<String> featuresToday() {
        InstalledLicences held = installed;
        long day = Math.floorDiv(clock.now().getEpochSecond(), TimeUnit.DAYS.toSeconds(1));
        Features known = features;
        if (known.day() != day || !known.isOf(held)) {
            known = new Features(held, day, held.featuresOn(LocalDate.ofEpochDay(day)));
            features = known;
        }
        return known.names();
    }

    @Override
    public OptionalInt limit(String name) {
        return installed.limit(name, today());
    }

    @Override
    public Optional<LocalDate> lastDay(String feature) {
        return installed.lastDay(feature, today());
    }

    /** Copies a licence into the folder, unless it is of no use here. */
    synchronized void add(Path file) throws IOException {
        String text = SmallText.read(file);
        String name = file.getFileName().toString().replaceFirst("^\\.+", "_");
        refresh();
        try {
            Terms terms = reader.accept(text);
            if (terms.standing(today()) == Terms.Standing.EXPIRED) {
                throw new IllegalArgumentException(terms.describe(today()));
            }
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(Printable.escape(name) + ": refused: " + e.getMessage(), e);
        }
        reader.folder().put(name, text);
    }

    synchronized void remove(String name) throws IOException {
        if (!reader.folder().names().contains(name)) {
            throw new IllegalArgumentException("there is no licence file " + Printable.excerpt(name));
        }
        reader.folder().remove(name);
    }

    /** Reads the folder now. */
    synchronized InstalledLicences refresh() {
        if (!watcher.isShutdown()) {
            installed = reader.read(today());
            List<String> warnings = installed.warnings(today());

            List<String> news = new ArrayList<>(warnings);
            news.removeAll(logged);
            news.forEach(line -> LOG.warn("Licences: {}", line));

            logged = warnings;
        }
        return installed;
    }

    InstalledLicences installed() {
        return installed;
    }

    LocalDate today() {
        return LocalDate.ofInstant(clock.now(), ZoneOffset.UTC);
    }

    /** One failure would end the repetition, and no new licence would ever be seen. */
    private void poll() {
        try {
            refresh();
            pollFailed = false;
        } catch (RuntimeException | Error e) {
            if (!pollFailed) {
                pollFailed = true;
                LOG.error("The licence folder could not be read; the licences last read stay in force", e);
            }
        }
    }

    private static void checkPaths(LicenceConfig config) {
        if (Path.of(config.folder()).toString().isBlank()
                || Path.of(config.trust()).toString().isBlank()) {
            throw new IllegalArgumentException("folder and trust must each be a path");
        }
    }

    private LicenceFolderReader readerFor(LicenceConfig config) {
        return new LicenceFolderReader(new LicenceFolder(Path.of(config.folder())), Path.of(config.trust()), network);
    }
}
