package tetra.ss.health;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.Dictionary;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.felix.hc.api.HealthCheck;
import org.apache.felix.hc.api.Result;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleEvent;
import org.osgi.framework.Constants;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceReference;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.runtime.ServiceComponentRuntime;
import org.osgi.util.tracker.BundleTracker;
import org.osgi.util.tracker.ServiceTracker;
import tetra.ss.api.host.SwitchClock;
import tetra.ss.api.operations.Health;
import tetra.ss.api.operations.Monitor;
import tetra.ss.api.operations.ProblemSource;
import tetra.ss.api.operations.Status;
import tetra.ss.api.service.SupplementaryService;

/**
 * Keeps one check registered for each symbolic name, however many versions of it are installed. A vendor's bundle gets
 * one if it imports the service contract, or once it registers a {@link ProblemSource}.
 */
@Component(immediate = true)
public final class BundleChecks {
    private static final String PREFIX = "tetra.ss.";
    private static final int ANY_STATE =
            Bundle.INSTALLED | Bundle.RESOLVED | Bundle.STARTING | Bundle.ACTIVE | Bundle.STOPPING;

    private final Map<String, ServiceRegistration<HealthCheck>> checks = new HashMap<>();
    private final Map<Bundle, String> installed = new ConcurrentHashMap<>();
    private final CounterAlarms alarms = new CounterAlarms(this::elapsedMillis);
    private final BundleContext context;
    private final StartCheck startCheck;
    private final BundleTracker<String> tracker;
    private final ServiceTracker<ProblemSource, ProblemSource> sources;

    @Reference(cardinality = ReferenceCardinality.OPTIONAL)
    private volatile @Nullable Status status;

    @Reference(cardinality = ReferenceCardinality.OPTIONAL)
    private volatile @Nullable Monitor monitor;

    @Reference(cardinality = ReferenceCardinality.OPTIONAL)
    private volatile @Nullable SwitchClock clock;

    @Activate
    public BundleChecks(BundleContext context, @Reference ServiceComponentRuntime components) {
        this.context = context;
        startCheck = new StartCheck(components);
        tracker = new BundleTracker<>(context, ANY_STATE, null) {
            @Override
            public String addingBundle(Bundle bundle, BundleEvent event) {
                if (isChecked(bundle)) {
                    add(bundle);
                }
                return String.valueOf(bundle.getSymbolicName());
            }

            @Override
            public void removedBundle(Bundle bundle, BundleEvent event, String name) {
                forget(bundle);
            }
        };
        sources = new ServiceTracker<>(context, ProblemSource.class, null) {
            @Override
            public ProblemSource addingService(ServiceReference<ProblemSource> reference) {
                Bundle owner = reference.getBundle();
                if (owner != null) {
                    add(owner);
                }
                return super.addingService(reference);
            }
        };
    }

    @Activate
    void start() {
        tracker.open();
        sources.open();
    }

    @Deactivate
    void stop() {
        sources.close();
        tracker.close();
    }

    /** A contract does nothing, and one that is missing shows in those that need it. */
    private static boolean isChecked(Bundle bundle) {
        Dictionary<String, String> headers = bundle.getHeaders("");
        return headers.get(Constants.EXPORT_PACKAGE) == null
                && (String.valueOf(bundle.getSymbolicName()).startsWith(PREFIX)
                        || String.valueOf(headers.get(Constants.IMPORT_PACKAGE))
                                .contains(SupplementaryService.class.getPackageName()));
    }

    private static String shortName(String name) {
        return name.startsWith(PREFIX) ? name.substring(PREFIX.length()) : name;
    }

    private synchronized void add(Bundle bundle) {
        String name = String.valueOf(bundle.getSymbolicName());
        installed.put(bundle, name);
        if (!checks.containsKey(name)) {
            Map<String, String> properties = Map.of(
                    HealthCheck.NAME,
                    Health.TAG + " " + shortName(name),
                    HealthCheck.TAGS,
                    Health.TAG,
                    "tetra.ss.bundle",
                    name);
            checks.put(
                    name,
                    context.registerService(
                            HealthCheck.class, () -> examine(name), FrameworkUtil.asDictionary(properties)));
        }
    }

    private synchronized void forget(Bundle bundle) {
        String name = installed.remove(bundle);
        if (name != null && !installed.containsValue(name)) {
            requireNonNull(checks.remove(name)).unregister();
        }
    }

    /** During an upgrade there are two versions, and the latest that is started is in charge. */
    private Result examine(String name) {
        Findings findings = new Findings();
        installed.keySet().stream()
                .filter(bundle -> name.equals(installed.get(bundle)))
                .max(Comparator.comparing((Bundle bundle) -> bundle.getState() == Bundle.ACTIVE)
                        .thenComparing(Bundle::getBundleId))
                .ifPresentOrElse(
                        bundle -> examine(bundle, shortName(name), findings), () -> findings.ok("it is uninstalled"));
        return findings.result();
    }

    private void examine(Bundle bundle, String shortName, Findings findings) {
        startCheck.examine(bundle, findings);
        sources.getTracked().forEach((reference, source) -> {
            if (bundle.equals(reference.getBundle())) {
                findings.addAll(source);
            }
        });
        Status counted = status;
        Monitor watched = monitor;
        if (counted != null && watched != null) {
            new RuntimeCheck(counted, watched, alarms).examine(shortName, servicesOf(bundle, findings), findings);
        }
    }

    private Set<String> servicesOf(Bundle bundle, Findings findings) {
        Set<String> names = new TreeSet<>();
        ServiceReference<?>[] registered = bundle.getRegisteredServices();
        for (ServiceReference<?> reference : registered == null ? new ServiceReference<?>[0] : registered) {
            if (List.of((String[]) reference.getProperty(Constants.OBJECTCLASS))
                    .contains(SupplementaryService.class.getName())) {
                try {
                    if (context.getService(reference) instanceof SupplementaryService service) {
                        names.add(service.descriptor().name());
                    }
                } catch (RuntimeException | LinkageError e) {
                    findings.add(
                            Result.Status.CRITICAL,
                            "its service threw " + e.getClass().getName() + " when asked to describe itself",
                            "See the log; if it was lately upgraded, run ss:rollback");
                } finally {
                    context.ungetService(reference);
                }
            }
        }
        return names;
    }

    private long elapsedMillis() {
        return Objects.requireNonNullElse(clock, SwitchClock.SYSTEM).elapsedMillis();
    }
}
