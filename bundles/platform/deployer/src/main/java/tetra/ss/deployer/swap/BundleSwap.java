package tetra.ss.deployer.swap;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.ServiceRegistration;
import org.osgi.framework.startlevel.BundleStartLevel;
import org.osgi.framework.wiring.FrameworkWiring;
import tetra.ss.deployer.swap.StepFile.Member;

/**
 * Brings the framework to one side of a step, from wherever it is: stop, update, refresh, start. Bundles are updated in
 * place, so there are never two of one name, and each keeps its data area.
 */
final class BundleSwap {
    /** These stop first and start last, so that they save their state while all that they use still runs. */
    private static final List<String> FIRST_TO_STOP = List.of(HandoverNotice.BUNDLE, "tetra.ss.core");

    private final BundleContext framework;
    private final FrameworkWiring wiring;
    private final StepFile step;
    private final Function<Member, Optional<Path>> side;

    BundleSwap(BundleContext framework, StepFile step, Function<Member, Optional<Path>> side) {
        this.framework = framework;
        this.step = step;
        this.side = side;
        wiring = framework.getBundle(0).adapt(FrameworkWiring.class);
    }

    /** Returns why bundles did not start. It throws if they could not be replaced, having started what it can. */
    List<String> run() throws IOException, BundleException {
        for (Path jar :
                step.members().stream().flatMap(side.andThen(Optional::stream)).toList()) {
            if (!Files.isReadable(jar)) {
                throw new IOException(jar + " is gone");
            }
        }
        Collection<Bundle> affected = wiring.getDependencyClosure(step.members().stream()
                .flatMap(member -> named(member.name()).stream())
                .toList());
        List<Bundle> toStop = inStopOrder(affected.stream());
        List<Bundle> wereActive = toStop.stream()
                .filter(bundle -> bundle.getState() == Bundle.ACTIVE)
                .toList();
        List<String> failures;
        try {
            stop(toStop);
            for (Member member : step.members()) {
                replace(member);
            }
            TimedBundleAction.refresh(wiring, affected);
        } finally {
            failures = start(wereActive);
        }
        return failures;
    }

    private void stop(List<Bundle> bundles) throws BundleException {
        boolean handoverGoes = step.members().stream()
                .anyMatch(member -> member.name().equals(HandoverNotice.BUNDLE)
                        && side.apply(member).isEmpty());
        ServiceRegistration<?> notice = handoverGoes ? null : HandoverNotice.post(framework);
        try {
            for (Bundle bundle : bundles) {
                if (!isFragment(bundle)) {
                    TimedBundleAction.stop(bundle, step.patience());
                }
            }
        } finally {
            if (notice != null) {
                notice.unregister();
            }
        }
    }

    private void replace(Member member) throws IOException, BundleException {
        Optional<Path> jar = side.apply(member);
        List<Bundle> installed = named(member.name());
        for (Bundle surplus : installed.stream().skip(jar.isPresent() ? 1 : 0).toList()) {
            surplus.uninstall();
        }
        if (jar.isPresent()) {
            try (InputStream in = Files.newInputStream(jar.get())) {
                if (installed.isEmpty()) {
                    // A location that is in use would give back the bundle that has it.
                    framework.installBundle(jar.get().toUri() + "#" + UUID.randomUUID(), in);
                } else {
                    installed.get(0).update(in);
                }
            }
            BundleStartLevel level = named(member.name()).get(0).adapt(BundleStartLevel.class);
            if (level.getStartLevel() != member.startLevel()) {
                level.setStartLevel(member.startLevel());
            }
        }
    }

    private List<String> start(List<Bundle> wereActive) {
        List<Bundle> bundles = inStopOrder(Stream.of(framework.getBundles())
                .filter(bundle -> wereActive.contains(bundle) || step.running().contains(bundle.getSymbolicName()))
                .filter(bundle -> !isFragment(bundle)));
        Collections.reverse(bundles);
        List<String> failures = new ArrayList<>();
        for (Bundle bundle : bundles) {
            // While the framework itself starts, this leaves a bundle of a higher start level for later.
            int policy =
                    bundle.adapt(BundleStartLevel.class).isActivationPolicyUsed() ? Bundle.START_ACTIVATION_POLICY : 0;
            try {
                TimedBundleAction.run(() -> bundle.start(policy), step.patience());
            } catch (BundleException e) {
                failures.add(bundle.getSymbolicName() + ": " + e.getMessage());
            }
        }
        return failures;
    }

    private static List<Bundle> inStopOrder(Stream<Bundle> bundles) {
        return new ArrayList<>(bundles.filter(bundle -> bundle.getState() != Bundle.UNINSTALLED)
                .sorted(Comparator.comparingInt(BundleSwap::rank).thenComparing(Comparator.reverseOrder()))
                .toList());
    }

    private static int rank(Bundle bundle) {
        int place = FIRST_TO_STOP.indexOf(String.valueOf(bundle.getSymbolicName()));
        return place < 0 ? FIRST_TO_STOP.size() : place;
    }

    private static boolean isFragment(Bundle bundle) {
        return bundle.getHeaders("").get(Constants.FRAGMENT_HOST) != null;
    }

    private List<Bundle> named(String name) {
        return Stream.of(framework.getBundles())
                .filter(bundle -> name.equals(bundle.getSymbolicName()))
                .sorted()
                .toList();
    }
}
