package tetra.ss.deployer;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.startlevel.BundleStartLevel;
import org.osgi.framework.startlevel.FrameworkStartLevel;
import tetra.ss.api.isi.IsiEntity;
import tetra.ss.api.licence.Entitlements;
import tetra.ss.api.service.SupplementaryService;
import tetra.ss.deployer.disk.JarArchive;
import tetra.ss.deployer.disk.Release;
import tetra.ss.deployer.disk.Transition;
import tetra.ss.deployer.swap.TimedBundleAction;

/**
 * Moves bundles in and out of the framework. Until a change is committed its starts and stops are transient, so a
 * framework that restarts runs the old version even before the deployer is up.
 */
final class Installer {
    private final BundleContext context;
    private final Supplier<Duration> patience;
    private final JarArchive archive;

    Installer(BundleContext context, JarArchive archive, Supplier<Duration> patience) {
        this.patience = patience;
        this.context = context;
        this.archive = archive;
    }

    List<Bundle> named(String name) {
        return Stream.of(context.getBundles())
                .filter(bundle -> name.equals(bundle.getSymbolicName()))
                .toList();
    }

    /** Returns the bundle of a name. Of several, which the deployer never leaves, it is the highest version that runs. */
    Optional<Bundle> inCharge(String name) {
        return named(name).stream()
                .max(Comparator.comparing((Bundle bundle) -> bundle.getState() == Bundle.ACTIVE)
                        .thenComparing(Bundle::getVersion));
    }

    Release releaseOf(Optional<Bundle> bundle) throws IOException {
        return bundle.isPresent() ? archive.releaseOf(bundle.get()) : Release.NONE;
    }

    int startLevelFor(Optional<Bundle> running) {
        FrameworkStartLevel levels = context.getBundle(0).adapt(FrameworkStartLevel.class);
        return Math.min(
                levels.getStartLevel(),
                running.map(bundle -> bundle.adapt(BundleStartLevel.class).getStartLevel())
                        .orElseGet(levels::getInitialBundleStartLevel));
    }

    /** Tells whether two versions of a bundle can run at once. Others may hold a file or a socket. */
    private static boolean canOverlap(Bundle bundle) {
        return Stream.of(SupplementaryService.class, IsiEntity.class, Entitlements.class)
                .anyMatch(type -> ServiceLookup.registers(bundle, type));
    }

    /** Installs and starts the new version, and leaves the old one running only if the two can overlap. */
    Bundle bringIn(Transition change, Optional<Bundle> running) throws IOException, BundleException {
        boolean sameVersion = change.from().version().equals(change.to().version());
        if (running.isPresent() && sameVersion) {
            // A framework holds one bundle of each name and version.
            retire(running.get());
        }
        Bundle next = install(change.to(), change.startLevel());
        if (running.isPresent() && !sameVersion && !canOverlap(running.get())) {
            stop(running.get());
        }
        TimedBundleAction.run(() -> next.start(Bundle.START_TRANSIENT), patience.get());
        return next;
    }

    /** Makes the change's survivor the one bundle of its name, and starts it for good. It can be repeated. */
    void settle(Transition ended) throws IOException, BundleException {
        Release wanted = ended.survivor();
        List<Bundle> others = new ArrayList<>(named(ended.name()));
        Optional<Bundle> installed =
                others.stream().filter(bundle -> is(bundle, wanted)).findFirst();
        installed.ifPresent(others::remove);
        if (wanted.exists() && installed.isEmpty()) {
            // Fails now, while something still runs, if the jar is gone.
            archive.get(wanted);
        }
        for (Bundle other : others) {
            if (installed.isEmpty() && other.getVersion().toString().equals(wanted.version())) {
                retire(other);
            } else if (other.getState() == Bundle.ACTIVE && !canOverlap(other)) {
                stop(other);
            }
        }
        if (wanted.exists()) {
            (installed.isPresent() ? installed.get() : install(wanted, ended.startLevel())).start();
        }
        for (Bundle other : others) {
            retire(other);
        }
    }

    private boolean is(Bundle bundle, Release release) {
        try {
            return bundle.getVersion().toString().equals(release.version())
                    && archive.releaseOf(bundle).equals(release);
        } catch (IOException | IllegalArgumentException damaged) {
            return false;
        }
    }

    private Bundle install(Release release, int startLevel) throws IOException, BundleException {
        Path file = archive.get(release).file();
        try (InputStream in = Files.newInputStream(file)) {
            // A location that is in use would give back the bundle that has it.
            Bundle bundle = context.installBundle(file.toUri() + "#" + UUID.randomUUID(), in);
            archive.remember(bundle, release);
            BundleStartLevel level = bundle.adapt(BundleStartLevel.class);
            if (level.getStartLevel() != startLevel) {
                level.setStartLevel(startLevel);
            }
            return bundle;
        }
    }

    /** Stops a bundle for a successor, until the framework next starts. */
    void stop(Bundle bundle) throws BundleException {
        TimedBundleAction.stop(bundle, patience.get());
    }

    private void retire(Bundle bundle) throws BundleException {
        stop(bundle);
        if (bundle.getState() != Bundle.UNINSTALLED) {
            bundle.uninstall();
        }
        archive.forget(bundle);
    }
}
