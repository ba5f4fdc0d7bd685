package tetra.ss.deployer;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.ServiceRegistration;
import org.osgi.framework.hooks.resolver.ResolverHook;
import org.osgi.framework.hooks.resolver.ResolverHookFactory;
import org.osgi.framework.wiring.BundleCapability;
import org.osgi.framework.wiring.BundleRequirement;
import org.osgi.framework.wiring.BundleRevision;
import org.osgi.framework.wiring.BundleWire;
import org.osgi.framework.wiring.BundleWiring;
import org.osgi.framework.wiring.FrameworkWiring;
import tetra.ss.deployer.swap.TimedBundleAction;

/**
 * Lets the framework itself resolve the manifests that a change would leave, under other names and without their code.
 * They cannot see the bundles that would go, and no real bundle can see them.
 */
final class TrialResolution {
    private static final String LOCATION = "tetra-ss-trial:";
    private static final String PREFIX = "trial.";
    private static final List<String> RUNS_CODE = List.of(
            Constants.BUNDLE_ACTIVATOR,
            "Service-Component",
            "Bundle-Blueprint",
            Constants.BUNDLE_CLASSPATH,
            Constants.BUNDLE_NATIVECODE);

    /**
     * @param needed the spares without which the others do not resolve
     * @param formats what each manifest declares, by the bundle's name
     */
    record Result(Set<String> needed, Map<String, Map<String, DeclaredFormats>> formats) {}

    private final BundleContext context;

    TrialResolution(BundleContext context) {
        this.context = context;
    }

    /**
     * Throws {@link IllegalArgumentException} unless all the new manifests resolve, and the refreshed bundles with them.
     *
     * @param spares manifests that may stand in where nothing else meets a requirement
     */
    Result run(Map<String, Manifest> coming, Map<String, Manifest> spares, List<Bundle> going, List<Bundle> refreshed)
            throws IOException, BundleException {
        Map<String, Manifest> required = new TreeMap<>(coming);
        for (Bundle bundle : refreshed) {
            if (bundle.getHeaders("").get(Constants.FRAGMENT_HOST) == null) {
                try (InputStream in = bundle.getEntry(JarFile.MANIFEST_NAME).openStream()) {
                    required.putIfAbsent(String.valueOf(bundle.getSymbolicName()), new Manifest(in));
                }
            }
        }
        Map<String, Manifest> all = new TreeMap<>(spares);
        all.putAll(required);
        ResolverHook hook = new Isolation(Set.copyOf(spares.keySet()), going, refreshed);
        ServiceRegistration<?> isolation = context.registerService(ResolverHookFactory.class, triggers -> hook, null);
        try {
            Map<String, Bundle> trials = new HashMap<>();
            for (Map.Entry<String, Manifest> one : all.entrySet()) {
                trials.put(one.getKey(), install(one.getKey(), one.getValue(), all.keySet()));
            }
            List<Bundle> wanted = required.keySet().stream().map(trials::get).toList();
            if (!context.getBundle(0).adapt(FrameworkWiring.class).resolveBundles(wanted)) {
                for (Bundle trial : wanted) {
                    // Only starting it tells why.
                    trial.start(Bundle.START_TRANSIENT);
                }
            }
            Result result = new Result(new TreeSet<>(), new HashMap<>());
            Set<Bundle> used = new HashSet<>();
            wanted.forEach(trial -> addWithProviders(trial, used));
            trials.forEach((name, trial) -> {
                if (used.contains(trial)) {
                    result.formats().put(name, DeclaredFormats.declaredBy(trial));
                    if (spares.containsKey(name)) {
                        result.needed().add(name);
                    }
                }
            });
            return result;
        } catch (BundleException e) {
            throw new IllegalArgumentException(
                    "it does not resolve: "
                            + String.valueOf(e.getMessage())
                                    .replaceFirst("(?s) Unresolved requirements: .*", "")
                                    .replace(PREFIX, "")
                                    .replaceAll("\\s+", " "),
                    e);
        } finally {
            try {
                removeTrials();
            } finally {
                isolation.unregister();
            }
        }
    }

    /** Also removes what a crash in mid-check has left. */
    void removeTrials() throws BundleException {
        List<Bundle> trials =
                Stream.of(context.getBundles()).filter(TrialResolution::isTrial).toList();
        for (Bundle trial : trials) {
            trial.uninstall();
        }
        FrameworkWiring wiring = context.getBundle(0).adapt(FrameworkWiring.class);
        // While one is wired to another, its exports outlive it.
        List<Bundle> lingering = wiring.getRemovalPendingBundles().stream()
                .filter(TrialResolution::isTrial)
                .toList();
        if (!lingering.isEmpty()) {
            TimedBundleAction.refresh(wiring, lingering);
        }
    }

    private Bundle install(String name, Manifest original, Set<String> renamed) throws IOException, BundleException {
        Manifest manifest = new Manifest();
        Attributes headers = manifest.getMainAttributes();
        headers.putAll(original.getMainAttributes());
        RUNS_CODE.forEach(header -> headers.remove(new Attributes.Name(header)));
        headers.put(Attributes.Name.MANIFEST_VERSION, "1.0");
        headers.putValue(Constants.BUNDLE_SYMBOLICNAME, PREFIX + name);
        for (String other : renamed) {
            headers.computeIfPresent(
                    new Attributes.Name(Constants.REQUIRE_BUNDLE),
                    (header, value) -> value.toString()
                            .replaceAll("(^|,)\\s*(" + Pattern.quote(other) + ")\\s*(?=[;,]|$)", "$1" + PREFIX + "$2"));
        }
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        new JarOutputStream(bytes, manifest).close();
        return context.installBundle(LOCATION + name, new ByteArrayInputStream(bytes.toByteArray()));
    }

    /** A framework may resolve more than it was asked to, so only the wires tell what is needed. */
    private static void addWithProviders(Bundle trial, Set<Bundle> used) {
        if (isTrial(trial) && used.add(trial)) {
            for (BundleWire wire : trial.adapt(BundleWiring.class).getRequiredWires(null)) {
                addWithProviders(wire.getProvider().getBundle(), used);
            }
        }
    }

    private static boolean isTrial(Bundle bundle) {
        return bundle.getLocation().startsWith(LOCATION);
    }

    private record Isolation(Set<String> spares, List<Bundle> going, List<Bundle> refreshed) implements ResolverHook {
        @Override
        public void filterMatches(BundleRequirement requirement, Collection<BundleCapability> candidates) {
            Bundle requirer = requirement.getRevision().getBundle();
            if (!isTrial(requirer)) {
                candidates.removeIf(candidate -> isTrial(providerOf(candidate)));
                return;
            }
            candidates.removeIf(
                    candidate -> going.contains(providerOf(candidate)) || refreshed.contains(providerOf(candidate)));
            if (Constants.RESOLUTION_OPTIONAL.equals(requirement.getDirectives().get(Constants.RESOLUTION_DIRECTIVE))
                    || !candidates.stream().allMatch(this::isSpare)) {
                candidates.removeIf(this::isSpare);
            }
        }

        private boolean isSpare(BundleCapability candidate) {
            Bundle provider = providerOf(candidate);
            return isTrial(provider) && spares.contains(provider.getLocation().substring(LOCATION.length()));
        }

        private static Bundle providerOf(BundleCapability capability) {
            return capability.getRevision().getBundle();
        }

        @Override
        public void filterResolvable(Collection<BundleRevision> candidates) {}

        @Override
        public void filterSingletonCollisions(BundleCapability singleton, Collection<BundleCapability> collisions) {}

        @Override
        public void end() {}
    }
}
