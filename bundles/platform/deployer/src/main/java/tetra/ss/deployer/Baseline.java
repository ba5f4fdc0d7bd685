package tetra.ss.deployer;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Constants;
import tetra.ss.api.host.SupplementaryServices;
import tetra.ss.api.service.ServiceRuntime;
import tetra.ss.api.store.Store;
import tetra.ss.deployer.Plan.Change;
import tetra.ss.deployer.disk.Transition;

/**
 * How things were just before a deployment, and so how they must be after it.
 *
 * @param owed the services that the new and the refreshed bundles must register between them
 * @param owedByAll where core or the store is replaced, the services that must come back in any bundle
 * @param healthy the names of the bundles whose health was not critical
 */
record Baseline(Set<String> owed, Set<String> owedByAll, Set<String> healthy) {
    static Baseline before(Plan plan, BundleContext context) {
        ServiceLookup services = new ServiceLookup(context);
        Baseline baseline = new Baseline(new TreeSet<>(), new TreeSet<>(), new TreeSet<>());
        boolean back = plan.transitions().stream().anyMatch(Transition::goesBack);
        Map<Bundle, Change> replaced = plan.changes().stream()
                .filter(change -> change.running().isPresent())
                .collect(Collectors.toMap(change -> change.running().orElseThrow(), change -> change));
        boolean platform = replaced.keySet().stream().anyMatch(Baseline::carriesTheOthers)
                || plan.refreshed().stream().anyMatch(Baseline::carriesTheOthers);
        for (Bundle bundle : List.of(context.getBundles())) {
            Change change = replaced.get(bundle);
            boolean affected = change != null || plan.refreshed().contains(bundle);
            if (affected || platform) {
                (affected ? baseline.owed : baseline.owedByAll).addAll(owedBy(bundle, change, back, services));
            }
            if (affected && ProbationCheck.failedCheck(services, bundle).isEmpty()) {
                baseline.healthy.add(String.valueOf(bundle.getSymbolicName()));
            }
        }
        if (platform) {
            baseline.owedByAll.addAll(baseline.owed);
        }
        return baseline;
    }

    /** Tells whether core or the store is replaced. */
    boolean isOfPlatform() {
        return !owedByAll.isEmpty();
    }

    private static Set<String> owedBy(Bundle bundle, @Nullable Change change, boolean back, ServiceLookup services) {
        if (change != null && change.jar().isEmpty()) {
            return Set.of();
        }
        Set<String> offered = services.offeredBy(bundle);
        if (change == null ? back : change.transition().goesBack()) {
            keepWhatIsKnown(offered, change == null ? "" : capabilitiesAfter(change));
        }
        return offered;
    }

    /**
     * An earlier version does its job without the interfaces that came after it, and so may the bundles that depend on
     * it. It owes the supplementary services, and the interfaces that its own manifest declares.
     */
    private static void keepWhatIsKnown(Set<String> offered, String capabilities) {
        List<String> declared =
                List.of(capabilities.replaceAll("uses:=\"[^\"]*\"", "").split("[\\s\",;=]+"));
        offered.removeIf(one -> !one.startsWith(ServiceLookup.SERVICE) && !declared.contains(one));
    }

    private static String capabilitiesAfter(Change change) {
        return change.jar()
                .flatMap(jar -> jar.header(Constants.PROVIDE_CAPABILITY))
                .orElse("");
    }

    private static boolean carriesTheOthers(Bundle bundle) {
        return ServiceLookup.registers(bundle, Store.class)
                || ServiceLookup.registers(bundle, ServiceRuntime.class)
                || ServiceLookup.registers(bundle, SupplementaryServices.class);
    }
}
