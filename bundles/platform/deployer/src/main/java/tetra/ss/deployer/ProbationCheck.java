package tetra.ss.deployer;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.apache.felix.hc.api.HealthCheck;
import org.apache.felix.hc.api.Result;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleException;
import org.osgi.service.component.runtime.ServiceComponentRuntime;
import org.osgi.service.component.runtime.dto.ComponentConfigurationDTO;
import org.osgi.service.component.runtime.dto.ComponentDescriptionDTO;
import tetra.ss.api.licence.Entitlements;
import tetra.ss.api.operations.Status;

/** Judges the bundles of a deployment, as a whole, against how things were just before it. Not thread-safe. */
final class ProbationCheck {
    private static final long POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(10);
    /** A whole release has too many health checks to run at every review. */
    private static final long FULL_LOOK_NANOS = TimeUnit.MILLISECONDS.toNanos(250);

    private static final long MAX_ABSENCE_NANOS = TimeUnit.SECONDS.toNanos(1);

    private final ServiceLookup services;
    private final ServiceComponentRuntime components;
    private final Baseline baseline;
    private final Set<String> counted = new TreeSet<>();
    private List<Bundle> bundles = List.of();
    private @Nullable Status core;
    private Map<String, Long> countersBefore;
    private OptionalLong absentSince = OptionalLong.empty();
    private long lastFullLook;

    ProbationCheck(ServiceLookup services, ServiceComponentRuntime components, Baseline baseline) {
        this.services = services;
        this.components = components;
        this.baseline = baseline;
        core = services.find(Status.class).orElse(null);
        countersBefore = core == null ? Map.of() : core.counters();
    }

    /** Waits until the bundles serve all that is owed; throws {@link BundleException} if they will not. */
    void awaitActivation(List<Bundle> started, Duration patience) throws BundleException {
        bundles = started;
        for (Bundle bundle : bundles) {
            checkLoadable(bundle);
        }
        long begun = System.nanoTime();
        while (true) {
            Optional<String> failure = failedComponent();
            if (failure.isPresent()) {
                throw new BundleException(failure.get());
            }
            Set<String> missing = missing(baseline.owed(), bundles);
            if (missing.isEmpty()) {
                missing =
                        missing(baseline.owedByAll(), List.of(services.context().getBundles()));
            }
            if (missing.isEmpty()) {
                break;
            }
            if (System.nanoTime() - begun > patience.toNanos()) {
                throw new BundleException("nothing provides " + String.join(", ", missing));
            }
            LockSupport.parkNanos(POLL_NANOS);
        }
        lastFullLook = System.nanoTime();
        for (Bundle bundle : bundles) {
            for (String name : services.namesIn(bundle)) {
                counted.addAll(List.of("faults." + name, "hangs." + name));
            }
            if (ServiceLookup.registers(bundle, Entitlements.class)) {
                counted.add("faults.entitlements");
            }
        }
    }

    /** Returns what is wrong with the bundles, if anything. */
    Optional<String> complaint(int toleratedFaults) {
        if (bundles.size() > 1 && System.nanoTime() - lastFullLook < FULL_LOOK_NANOS) {
            return faults(toleratedFaults);
        }
        lastFullLook = System.nanoTime();
        Optional<String> complaint;
        try {
            complaint = absence()
                    .or(() -> faults(toleratedFaults))
                    .or(this::failedComponent)
                    .or(this::failedCheck);
        } catch (RuntimeException | LinkageError e) {
            complaint = Optional.of("it cannot be examined: " + e);
        }
        // Asked last, since the framework may have begun to stop them meanwhile.
        return complaint.filter(unused -> services.context().getBundle(0).getState() != Bundle.STOPPING);
    }

    private Optional<String> absence() {
        Status current = services.find(Status.class).orElse(null);
        if (current != null && !current.equals(core)) {
            core = current;
            countersBefore = Map.of();
        }
        Set<String> missing = missing(baseline.owed(), bundles);
        List<Bundle> stopped = bundles.stream()
                .filter(bundle -> bundle.getState() != Bundle.ACTIVE)
                .toList();
        // Every service is away while core is, and for a moment when its settings change.
        if ((missing.isEmpty() && stopped.isEmpty()) || (current == null && !baseline.isOfPlatform())) {
            absentSince = OptionalLong.empty();
        } else if (absentSince.isEmpty()) {
            absentSince = OptionalLong.of(System.nanoTime());
        } else if (System.nanoTime() - absentSince.getAsLong() > MAX_ABSENCE_NANOS) {
            return Optional.of(
                    missing.isEmpty()
                            ? subject(stopped.get(0)) + " has stopped"
                            : "nothing provides " + String.join(", ", missing));
        }
        return Optional.empty();
    }

    /** Judges by core's counters alone, which works even while the framework stops. */
    Optional<String> faults(int tolerated) {
        Map<String, Long> risen = new TreeMap<>();
        if (core != null) {
            core.counters().forEach((counter, count) -> {
                long rise = count - countersBefore.getOrDefault(counter, 0L);
                if (rise > 0
                        && (counted.contains(counter) || (baseline.isOfPlatform() && counter.startsWith("faults.")))) {
                    risen.put(counter, rise);
                }
            });
        }
        return risen.values().stream().mapToLong(Long::longValue).sum() > tolerated
                ? Optional.of("it threw or hung " + risen)
                : Optional.empty();
    }

    private Set<String> missing(Set<String> owed, List<Bundle> providers) {
        Set<String> missing = new TreeSet<>(owed);
        for (Bundle bundle : providers) {
            if (!missing.isEmpty()) {
                missing.removeAll(services.offeredBy(bundle));
            }
        }
        return missing;
    }

    private String subject(Bundle bundle) {
        return bundles.size() == 1 ? "it" : String.valueOf(bundle.getSymbolicName());
    }

    /** Declarative Services only logs a class that it cannot load, and with no old version nothing would be missed. */
    private void checkLoadable(Bundle bundle) throws BundleException {
        for (ComponentDescriptionDTO component : components.getComponentDescriptionDTOs(bundle)) {
            try {
                bundle.loadClass(component.implementationClass);
            } catch (ClassNotFoundException | LinkageError e) {
                throw new BundleException(component.name + " cannot be loaded", e);
            }
        }
    }

    private Optional<String> failedComponent() {
        return bundles.stream()
                .flatMap(bundle -> components.getComponentDescriptionDTOs(bundle).stream())
                .flatMap(component -> components.getComponentConfigurationDTOs(component).stream())
                .filter(state -> state.state == ComponentConfigurationDTO.FAILED_ACTIVATION)
                .map(state -> state.description.name + " failed with " + rootCause(String.valueOf(state.failure)))
                .findFirst();
    }

    private Optional<String> failedCheck() {
        return bundles.stream()
                .filter(bundle -> baseline.healthy().contains(bundle.getSymbolicName()))
                .flatMap(bundle -> failedCheck(services, bundle)
                        .map(why -> bundles.size() == 1 ? why : bundle.getSymbolicName() + ": " + why)
                        .stream())
                .findFirst();
    }

    static Optional<String> failedCheck(ServiceLookup services, Bundle bundle) {
        return services.ask(bundle, HealthCheck.class, ProbationCheck::execute).stream()
                .filter(result -> result.getStatus().compareTo(Result.Status.CRITICAL) >= 0)
                .map(result -> "its health check says " + result)
                .findFirst()
                .or(() -> NewerContracts.criticalProblem(services, bundle).map(cause -> "it reports that " + cause));
    }

    private static Result execute(HealthCheck check) {
        try {
            return check.execute();
        } catch (RuntimeException | LinkageError e) {
            return new Result(Result.Status.HEALTH_CHECK_ERROR, e.toString());
        }
    }

    private static String rootCause(String stackTrace) {
        return stackTrace
                .replaceFirst("(?s).*\nCaused by: ", "")
                .lines()
                .findFirst()
                .orElse("");
    }
}
