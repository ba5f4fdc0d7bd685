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
import org.osgi.framework.Version;
import tetra.ss.api.operations.Health;
import tetra.ss.api.service.SupplementaryService;

/** Says when two versions of a bundle run, or the last change failed. It never waits for a change that is under way. */
final class DeployerHealth implements HealthCheck {
    static final Map<String, String> PROPERTIES =
            Map.of(HealthCheck.NAME, Health.TAG + " deployments", HealthCheck.TAGS, Health.TAG);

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

    @Override
    public Result execute() {
        Optional<String> critical = stuck.get()
                .map(why -> why + ". Mend the cause, then give ss:rollback release.")
                .or(this::twoVersions);
        if (critical.isPresent()) {
            return new Result(Result.Status.CRITICAL, critical.get());
        }
        String failed = setback;
        return failed.isEmpty()
                ? new Result(Result.Status.OK, "the last change did not fail")
                : new Result(Result.Status.WARN, failed + ". The earlier version runs; deploy a corrected one.");
    }

    private Optional<String> twoVersions() {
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
                ? Optional.empty()
                : Optional.of("several versions are active: " + active + ". Give ss:deploy the ones that should stay.");
    }
}
