package tetra.ss.deployer;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.wiring.FrameworkWiring;
import tetra.ss.api.operations.Status;
import tetra.ss.api.service.ServiceRuntime;
import tetra.ss.api.store.Store;
import tetra.ss.deployer.disk.BundleJar;

/** The checks that come before anything that runs is touched. Each throws {@link IllegalArgumentException} with its reason. */
final class DeploymentChecks {
    private static final String TRIAL = "tetra-ss-trial:";
    private static final List<String> RUNS_CODE = List.of(
            Constants.BUNDLE_ACTIVATOR,
            "Service-Component",
            "Bundle-Blueprint",
            Constants.BUNDLE_CLASSPATH,
            Constants.BUNDLE_NATIVECODE);

    private final BundleContext context;
    private final ServiceLookup services;

    DeploymentChecks(BundleContext context) {
        this.context = context;
        services = new ServiceLookup(context);
    }

    /** Returns why the running version could not come back after this one, if it could not. */
    Optional<String> check(BundleJar jar, Optional<Bundle> running) throws IOException, BundleException {
        if (jar.header(Constants.FRAGMENT_HOST).isPresent()) {
            throw new IllegalArgumentException("a fragment needs its host refreshed");
        }
        running.ifPresent(this::checkRemovable);
        Map<String, DeclaredFormats> after = resolve(jar);
        Map<String, DeclaredFormats> before =
                running.map(DeclaredFormats::declaredBy).orElse(Map.of());
        Set<String> owners = new TreeSet<>(after.keySet());
        owners.addAll(before.keySet());
        Optional<String> noWayBack = Optional.empty();
        for (String owner : owners) {
            DeclaredFormats next = after.getOrDefault(owner, DeclaredFormats.NONE);
            DeclaredFormats last = before.get(owner);
            checkReadable(owner, next, last);
            if (last != null && !last.reads().containsAll(next.writes())) {
                noWayBack = Optional.of("it writes format " + next.writes() + " of " + owner
                        + ", and the running version reads only " + last.reads());
            }
        }
        return noWayBack;
    }

    void checkDispensable(Bundle bundle) {
        checkRemovable(bundle);
        if (ServiceLookup.registers(bundle, Store.class) || ServiceLookup.registers(bundle, ServiceRuntime.class)) {
            throw new IllegalArgumentException("nothing runs without it; replace it with ss:deploy");
        }
    }

    void checkRemovable(Bundle bundle) {
        if (bundle.getBundleId() == 0 || bundle.equals(context.getBundle())) {
            throw new IllegalArgumentException("the deployer cannot replace itself or the framework");
        }
        List<String> others =
                context.getBundle(0).adapt(FrameworkWiring.class).getDependencyClosure(List.of(bundle)).stream()
                        .filter(other -> !other.equals(bundle))
                        .map(other -> String.valueOf(other.getSymbolicName()))
                        .sorted()
                        .toList();
        if (!others.isEmpty()) {
            throw new IllegalArgumentException("it would refresh " + String.join(", ", others));
        }
    }

    /** Removes what a crash in mid-check has left. */
    void removeTrials() throws BundleException {
        for (Bundle bundle : context.getBundles()) {
            if (bundle.getLocation().startsWith(TRIAL)) {
                bundle.uninstall();
            }
        }
    }

    /** Lets the framework itself resolve the manifest, under another name and without the code. */
    private Map<String, DeclaredFormats> resolve(BundleJar jar) throws IOException, BundleException {
        Manifest manifest = new Manifest();
        Attributes headers = manifest.getMainAttributes();
        headers.putAll(jar.manifest().getMainAttributes());
        RUNS_CODE.forEach(header -> headers.remove(new Attributes.Name(header)));
        headers.put(Attributes.Name.MANIFEST_VERSION, "1.0");
        headers.putValue(Constants.BUNDLE_SYMBOLICNAME, "trial." + jar.name());
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        new JarOutputStream(bytes, manifest).close();
        try {
            Bundle trial = context.installBundle(TRIAL + jar.name(), new ByteArrayInputStream(bytes.toByteArray()));
            if (!context.getBundle(0).adapt(FrameworkWiring.class).resolveBundles(List.of(trial))) {
                // Only starting it tells why.

                trial.start(Bundle.START_TRANSIENT);
            }
            return DeclaredFormats.declaredBy(trial);
        } catch (BundleException e) {
            throw new IllegalArgumentException(
                    "it does not resolve: "
                            + String.valueOf(e.getMessage())
                                    .replaceFirst("(?s) Unresolved requirements: .*", "")
                                    .replace("trial.", "")
                                    .replaceAll("\\s+", " "),
                    e);
        } finally {
            removeTrials();
        }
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
                .filter(name -> name.equals(owner) || name.startsWith(owner + "."))
                .map(store::table)
                .flatMap(table -> table.keys().mapToObj(table::get))
                .flatMap(Optional::stream)
                .filter(value -> value.length > 0)
                .map(value -> Byte.toUnsignedInt(value[0]))
                .collect(Collectors.toSet());
    }
}
