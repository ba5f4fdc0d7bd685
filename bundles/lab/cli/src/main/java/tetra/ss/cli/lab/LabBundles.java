package tetra.ss.cli.lab;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.startlevel.BundleStartLevel;
import org.osgi.framework.startlevel.FrameworkStartLevel;

/**
 * Installs and starts the shipped bundles, and leaves alone what an operator has upgraded, stopped or removed in an
 * earlier run. Only the libraries start with the framework, so that nothing else runs before its settings are in place.
 */
final class LabBundles {
    private static final int LIBRARY_LEVEL = 1;
    private static final int PLATFORM_LEVEL = 2;
    private static final int SERVICE_LEVEL = 3;

    private final BundleContext framework;
    private final FrameworkStartLevel levels;
    private final Path record;
    /** The bundles that were once installed; one that is missing now was removed on purpose. */
    private final Set<String> known = new TreeSet<>();

    private final List<Bundle> fresh = new ArrayList<>();

    LabBundles(BundleContext framework, Path data) throws IOException {
        this.framework = framework;
        levels = framework.getBundle().adapt(FrameworkStartLevel.class);
        levels.setInitialBundleStartLevel(SERVICE_LEVEL);
        record = data.resolve("framework").resolve("tetra-ss.installed");
        if (Files.exists(record)) {
            known.addAll(Files.readAllLines(record));
        }
    }

    void install(Distribution shipped) throws IOException, BundleException {
        LabConsole.removeFrom(framework);
        for (Path jar : shipped.base()) {
            install(jar, Distribution.isOurs(jar) ? PLATFORM_LEVEL : LIBRARY_LEVEL);
        }
        for (Path jar : shipped.services().values()) {
            install(jar, SERVICE_LEVEL);
        }
    }

    void startLibraries() throws BundleException {
        framework.getBundle().start();
        startFresh(LIBRARY_LEVEL);
    }

    /** Removes bundles for this run alone. */
    void leaveOut(List<Path> jars) throws IOException, BundleException {
        for (Path jar : jars) {
            String name = nameOf(jar);
            for (Bundle bundle : named(name)) {
                if (!bundle.getLocation().equals(jar.toUri().toString())) {
                    throw new IllegalArgumentException("--without would discard the " + name
                            + " that was deployed in this data folder; use ss:undeploy");
                }
                forget(name);
                fresh.remove(bundle);
                bundle.uninstall();
            }
        }
    }

    void startProduct() throws IOException, BundleException {
        for (int level = PLATFORM_LEVEL; level <= SERVICE_LEVEL; level++) {
            CompletableFuture<Void> reached = new CompletableFuture<>();
            levels.setStartLevel(level, event -> reached.complete(null));
            reached.join();
            startFresh(level);
        }
        fresh.forEach(bundle -> known.add(bundle.getSymbolicName()));
        Files.write(record, known);
    }

    /** A kept bundle is brought up to date with the shipped one, unless the operator has put another in its place. */
    private void install(Path jar, int level) throws IOException, BundleException {
        String location = jar.toUri().toString();
        String shippedAs = "/" + requireNonNull(jar.getParent()).getFileName() + "/" + jar.getFileName();
        String name = nameOf(jar);
        List<Bundle> kept = named(name);
        if (kept.size() == 1 && kept.get(0).getLocation().endsWith(shippedAs)) {
            Bundle earlier = kept.get(0);
            if (known.contains(name)
                    && earlier.getLocation().equals(location)
                    && earlier.getLastModified()
                            >= Files.getLastModifiedTime(jar).toMillis()) {
                return;
            }
            forget(name);
            earlier.uninstall();
        } else if (!kept.isEmpty() || known.contains(name)) {
            return;
        }
        Bundle bundle = framework.installBundle(location);
        bundle.adapt(BundleStartLevel.class).setStartLevel(level);
        fresh.add(bundle);
    }

    private void forget(String name) throws IOException {
        known.remove(name);
        Files.write(record, known);
    }

    private void startFresh(int level) throws BundleException {
        for (Bundle bundle : fresh) {
            if (bundle.adapt(BundleStartLevel.class).getStartLevel() == level
                    && bundle.getHeaders().get(Constants.FRAGMENT_HOST) == null) {
                bundle.start();
            }
        }
    }

    private List<Bundle> named(String name) {
        return Stream.of(framework.getBundles())
                .filter(bundle -> name.equals(bundle.getSymbolicName()))
                .toList();
    }

    private static String nameOf(Path jar) throws IOException {
        try (JarFile file = new JarFile(jar.toFile())) {
            return file.getManifest()
                    .getMainAttributes()
                    .getValue(Constants.BUNDLE_SYMBOLICNAME)
                    .replaceFirst(";.*", "");
        }
    }
}
