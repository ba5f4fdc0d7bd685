package tetra.ss.deployer;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.felix.hc.api.HealthCheck;
import org.apache.felix.hc.api.Result;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleException;
import org.osgi.service.component.runtime.ServiceComponentRuntime;
import org.osgi.service.component.runtime.dto.ComponentConfigurationDTO;
import org.osgi.service.component.runtime.dto.ComponentDescriptionDTO;
import tetra.ss.api.licence.Entitlements;
import tetra.ss.api.operations.Problem;
import tetra.ss.api.operations.ProblemSource;
import tetra.ss.api.operations.Status;
import tetra.ss.api.service.ServiceRuntime;
import tetra.ss.api.store.Store;

/** Judges a new version against how things were just before it came. Not thread-safe. */
final class ProbationCheck {
    private static final long POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(10);
    private static final long MAX_ABSENCE_NANOS = TimeUnit.SECONDS.toNanos(1);

    private final ServiceLookup services;
    private final ServiceComponentRuntime components;
    private final Set<String> owed;
    private final Set<String> owedByAll;
    private final boolean wasHealthy;
    private final Set<String> counted = new TreeSet<>();
    private @Nullable Status core;
    private Map<String, Long> countersBefore;
    private long lastWhole;

    ProbationCheck(ServiceLookup services, ServiceComponentRuntime components, Optional<Bundle> running) {
        this.services = services;
        this.components = components;
        owed = running.<Set<String>>map(services::offeredBy).orElse(Set.of());
        owedByAll = carriesTheOthers() ? offeredByAll() : Set.of();
        wasHealthy = running.isPresent() && failedCheck(running.get()).isEmpty();
        core = services.find(Status.class).orElse(null);
        countersBefore = core == null ? Map.of() : core.counters();
    }

    /** Waits until the new version serves all that the old one did; throws {@link BundleException} if it will not. */
    void awaitActivation(Bundle next, Duration patience) throws BundleException {
        checkLoadable(next);
        long begun = System.nanoTime();
        while (true) {
            Optional<String> failure = failedComponent(next);
            if (failure.isPresent()) {
                throw new BundleException(failure.get());
            }
            Set<String> missing = missing(next);
            if (missing.isEmpty()) {
                break;
            }
            if (System.nanoTime() - begun > patience.toNanos()) {
                throw new BundleException("nothing provides " + String.join(", ", missing));
            }
            LockSupport.parkNanos(POLL_NANOS);
        }
        lastWhole = System.nanoTime();
        for (String name : services.namesIn(next)) {
            counted.addAll(List.of("faults." + name, "hangs." + name));
        }
        if (ServiceLookup.registers(next, Entitlements.class)) {
            counted.add("faults.entitlements");
        }
    }

    /** Returns what is wrong with the new version, if anything. */
    Optional<String> complaint(Bundle next, int toleratedFaults) {
        Status current = services.find(Status.class).orElse(null);
        if (current != null && !current.equals(core)) {
            core = current;
            countersBefore = Map.of();
        }
        Set<String> missing = missing(next);
        // Every service is away while core is, and for a moment when its settings change.
        if ((missing.isEmpty() && next.getState() == Bundle.ACTIVE) || (current == null && !carriesTheOthers())) {
            lastWhole = System.nanoTime();
        }
        if (System.nanoTime() - lastWhole > MAX_ABSENCE_NANOS) {
            return Optional.of(missing.isEmpty() ? "it has stopped" : "nothing provides " + String.join(", ", missing));
        }
        return faults(toleratedFaults)
                .or(() -> failedComponent(next))
                .or(() -> wasHealthy ? failedCheck(next) : Optional.empty());
    }

    /** Judges by core's counters alone, which works even while the framework stops. */
    Optional<String> faults(int tolerated) {
        Map<String, Long> risen = new TreeMap<>();
        if (core != null) {
            core.counters().forEach((counter, count) -> {
                long rise = count - countersBefore.getOrDefault(counter, 0L);
                if (rise > 0 && (counted.contains(counter) || (carriesTheOthers() && counter.startsWith("faults.")))) {
                    risen.put(counter, rise);
                }
            });
        }
        return risen.values().stream().mapToLong(Long::longValue).sum() > tolerated
                ? Optional.of("it threw or hung " + risen)
                : Optional.empty();
    }

    private boolean carriesTheOthers() {
        return owed.contains(Store.class.getName()) || owed.contains(ServiceRuntime.class.getName());
    }

    private Set<String> missing(Bundle next) {
        Set<String> missing = new TreeSet<>(owed);
        missing.removeAll(services.offeredBy(next));
        if (missing.isEmpty() && !owedByAll.isEmpty() && lastWhole == 0) {
            missing.addAll(owedByAll);
            missing.removeAll(offeredByAll());
        }
        return missing;
    }

    private Set<String> offeredByAll() {
        return Stream.of(services.context().getBundles())
                .flatMap(bundle -> services.offeredBy(bundle).stream())
                .collect(Collectors.toSet());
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

    private Optional<String> failedComponent(Bundle bundle) {
        return components.getComponentDescriptionDTOs(bundle).stream()
                .flatMap(component -> components.getComponentConfigurationDTOs(component).stream())
                .filter(state -> state.state == ComponentConfigurationDTO.FAILED_ACTIVATION)
                .map(state -> state.description.name + " failed with " + rootCause(String.valueOf(state.failure)))
                .findFirst();
    }

    private Optional<String> failedCheck(Bundle bundle) {
        return services.ask(bundle, HealthCheck.class, ProbationCheck::execute).stream()
                .filter(result -> result.getStatus().compareTo(Result.Status.CRITICAL) >= 0)
                .map(result -> "its health check says " + result)
                .findFirst()
                .or(() -> services.ask(bundle, ProblemSource.class, ProbationCheck::problemsOf).stream()
                        .flatMap(List::stream)
                        .filter(problem -> problem.severity() == Problem.Severity.CRITICAL)
                        .map(problem -> "it reports that " + problem.cause())
                        .findFirst());
    }

    private static List<Problem> problemsOf(ProblemSource source) {
        try {
            return List.copyOf(source.problems());
        } catch (RuntimeException | LinkageError e) {
            return List.of(Problem.critical("it threw " + e.getClass().getName(), "Roll it back"));
        }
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
