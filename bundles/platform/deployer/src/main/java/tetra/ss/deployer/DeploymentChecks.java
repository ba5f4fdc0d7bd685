package tetra.ss.deployer;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.wiring.FrameworkWiring;
import tetra.ss.api.host.SupplementaryServices;
import tetra.ss.api.operations.Status;
import tetra.ss.api.service.ServiceRuntime;
import tetra.ss.api.store.Store;
import tetra.ss.deployer.disk.Release;
import tetra.ss.deployer.disk.Transition;

/** The checks that come before anything that runs is touched. Each throws {@link IllegalArgumentException} with its reason. */
final class DeploymentChecks {
    private final BundleContext context;
    private final ServiceLookup services;

    DeploymentChecks(BundleContext context) {
        this.context = context;
        services = new ServiceLookup(context);
    }

    /**
     * Checks that the next version reads the state. Returns why the running one could not come back after it, if it
     * could not.
     */
    Optional<String> checkFormats(Transition change, Optional<Bundle> running, Map<String, DeclaredFormats> after) {
        Map<String, DeclaredFormats> before =
                running.map(DeclaredFormats::declaredBy).orElse(Map.of());
        Set<String> owners = new TreeSet<>(after.keySet());
        owners.addAll(before.keySet());
        Optional<String> noWayBack = Optional.empty();
        for (String owner : owners) {
            DeclaredFormats next = after.getOrDefault(owner, DeclaredFormats.NONE);
            DeclaredFormats last = before.get(owner);
            if (change.goesBack() && !after.containsKey(owner)) {
                whyNotIgnorable(change.name(), change.to(), owner).ifPresent(why -> {
                    throw new IllegalArgumentException(why);
                });
                continue;
            }
            checkReadable(owner, next, last);
            if (last != null && !last.reads().containsAll(next.writes())) {
                noWayBack = Optional.of("it writes format " + next.writes() + " of " + owner
                        + ", and the running version reads only " + last.reads());
            }
        }
        return noWayBack;
    }

    void checkDispensable(Bundle bundle) {
        if (bundle.equals(context.getBundle())) {
            throw new IllegalArgumentException("the deployer cannot remove itself");
        }
        List<String> others = namesOf(dependents(List.of(bundle)));
        if (!others.isEmpty()) {
            throw new IllegalArgumentException("it would refresh " + String.join(", ", others));
        }
        if (ServiceLookup.registers(bundle, Store.class)
                || ServiceLookup.registers(bundle, ServiceRuntime.class)
                || ServiceLookup.registers(bundle, SupplementaryServices.class)) {
            throw new IllegalArgumentException("nothing runs without it; replace it with ss:deploy");
        }
    }

    /** Returns the other bundles that are wired to these, directly or not, and so must be refreshed with them. */
    List<Bundle> dependents(List<Bundle> bundles) {
        Collection<Bundle> closure =
                context.getBundle(0).adapt(FrameworkWiring.class).getDependencyClosure(bundles);
        if (closure.contains(context.getBundle(0))) {
            throw new IllegalArgumentException("the deployer cannot replace or refresh the framework");
        }
        return closure.stream()
                .filter(other -> !bundles.contains(other) && other.getState() != Bundle.UNINSTALLED)
                .toList();
    }

    static List<String> namesOf(List<Bundle> bundles) {
        return bundles.stream()
                .map(bundle -> String.valueOf(bundle.getSymbolicName()))
                .sorted()
                .toList();
    }

    /** An earlier version leaves alone the state that it never had. A format above 1 says that this would do harm. */
    Optional<String> whyNotIgnorable(String name, Release earlier, String owner) {
        Set<Integer> present = services.find(Store.class)
                .map(store -> storedFormats(store, owner))
                .orElse(Set.of());
        return earlier.exists() && !Set.of(1).containsAll(present)
                ? Optional.of(name + " " + earlier.version() + " cannot work with the state of " + owner
                        + ", which has format " + new TreeSet<>(present))
                : Optional.empty();
    }

    private void checkReadable(String owner, DeclaredFormats next, @Nullable DeclaredFormats last) {
        Set<Integer> present = new TreeSet<>();
        Optional<Store> store = services.find(Store.class);
        if (last != null) {
            present.addAll(last.writes());
            if (store.isEmpty() && !next.reads().containsAll(last.reads())) {
                throw new IllegalArgumentException(
                        "it reads fewer formats of " + owner + ", and the store is not there to say which are in use");
            }
        }
        store.ifPresent(tables -> present.addAll(storedFormats(tables, owner)));
        services.find(Status.class).ifPresent(core -> present.addAll(core.liveFormats(owner)));
        if (!next.reads().containsAll(present)) {
            throw new IllegalArgumentException("it cannot read the state of " + owner + ", which has format " + present
                    + "; it declares that it reads " + next.reads());
        }
    }

    private static Set<Integer> storedFormats(Store store, String owner) {
        return store.tableNames().stream()
                .filter(name -> name.equals(owner) || name.startsWith(owner + ".") || name.startsWith(owner + "@"))
                .map(store::table)
                .flatMap(table -> table.keys().mapToObj(table::get))
                .flatMap(Optional::stream)
                .filter(value -> value.length > 0)
                .map(value -> Byte.toUnsignedInt(value[0]))
                .collect(Collectors.toSet());
    }
}
