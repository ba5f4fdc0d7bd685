package tetra.ss.deployer;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toList;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.felix.hc.api.HealthCheck;
import org.apache.felix.hc.api.Result;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceRegistration;
import org.osgi.framework.Version;
import tetra.ss.api.operations.Health;
import tetra.ss.api.service.SupplementaryService;

/** Says when two versions of a bundle run, or the last change failed. It never waits for a change that is under way. */
final class DeployerHealth {
    private final BundleContext context;
    private final Supplier<Optional<String>> stuck;
    private volatile String setback = "";
    private volatile String overlapping = "";

    DeployerHealth(BundleContext context, Supplier<Optional<String>> stuck) {
        this.context = context;
        this.stuck = stuck;
    }

    /** Takes the words for a change that failed, or none after one that did not. */
    void noteSetback(String what) {
        setback = what;
    }

    /** Names the bundle that the deployer is starting beside its old version, or none. */
    void expectOverlap(String name) {
        overlapping = name;
    }

    /** The versions have a check of their own, since 0.1.0's deployer may run beside this one and has the other name too. */
    List<ServiceRegistration<?>> register() {
        return List.of(register("deployments", this::deployments), register("versions", this::versions));
    }

    private ServiceRegistration<?> register(String name, HealthCheck check) {
        return context.registerService(
                HealthCheck.class,
                check,
                FrameworkUtil.asDictionary(
                        Map.of(HealthCheck.NAME, Health.TAG + " " + name, HealthCheck.TAGS, Health.TAG)));
    }

    private Result deployments() {
        Optional<String> critical = stuck.get().map(why -> why + ". Remove the cause, then run ss:rollback release.");
        if (critical.isPresent()) {
            return new Result(Result.Status.CRITICAL, critical.get());
        }
        String failed = setback;
        return failed.isEmpty()
                ? new Result(Result.Status.OK, "the last change did not fail")
                : new Result(Result.Status.WARN, failed + ". The earlier version runs; deploy a corrected one.");
    }

    private Result versions() {
        Map<String, List<Version>> active = Stream.of(context.getBundles())
                .filter(bundle -> bundle.getState() == Bundle.ACTIVE)
                .filter(bundle -> String.valueOf(bundle.getSymbolicName()).startsWith(ReleaseSelection.OURS)
                        || ServiceLookup.registers(bundle, SupplementaryService.class))
                .collect(groupingBy(
                        bundle -> String.valueOf(bundle.getSymbolicName()),
                        TreeMap::new,
                        mapping(Bundle::getVersion, toList())));
        active.remove(overlapping);
        active.values().removeIf(versions -> versions.size() == 1);
        return active.isEmpty()
                ? new Result(Result.Status.OK, "no bundle is active twice")
                : new Result(
                        Result.Status.CRITICAL,
                        "several versions are active: " + active
                                + ". Give ss:deploy the ones that should stay, or uninstall one of the kars.");
    }
}
