package tetra.ss.deployer.karaf;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Version;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tetra.ss.deployer.disk.AtomicFiles;
import tetra.ss.deployer.disk.JarArchive;
import tetra.ss.deployer.disk.Release;

/**
 * Makes every version of a bundle that Karaf's features name stand for the one that runs. Karaf would otherwise put a
 * feature's own version back, or beside it, whenever it installs or removes anything. Not thread-safe.
 */
public final class FeaturePins {
    private static final Logger LOG = LoggerFactory.getLogger(FeaturePins.class);
    // Karaf compares the checksum of a jar at any other kind of address, and may then refresh all that is wired to it.
    private static final String GROUP = "tetra.ss.deployed";
    private static final Pattern ADDRESS =
            Pattern.compile("mvn:([^/]+/[^/]+)/(\\d{1,9})(?:\\.(\\d{1,9}))?(?:\\.(\\d{1,9}))?[.-]?([\\w.-]*)");
    private static final Pattern PINNED = Pattern.compile("mvn:" + Pattern.quote(GROUP) + "/([^/]+)/(.+)-\\p{XDigit}+");
    private static final long POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(10);
    private static final int DIGEST_DIGITS = 12;
    private static final int MAX_WAIT_SECONDS = 60;

    private final BundleContext context;
    private final JarArchive archive;
    private final Function<String, Optional<Bundle>> running;
    private final Path file;
    private final Path repository;
    /** Symbolic names by group and artifact, where a bundle's location has shown them. */
    private final Map<String, String> names = new HashMap<>();

    private FeaturePins(BundleContext context, JarArchive archive, Function<String, Optional<Bundle>> running) {
        this.context = context;
        this.archive = archive;
        this.running = running;
        file = Path.of(context.getProperty("karaf.etc"), "org.apache.karaf.features.xml");
        repository = Path.of(context.getProperty("karaf.base"))
                .resolve(requireNonNullElse(context.getProperty("karaf.default.repository"), "system"))
                .resolve(GROUP.replace('.', '/'));
    }

    /** Takes a function that gives the bundle in charge under a name. */
    public static Optional<FeaturePins> ifInKaraf(
            BundleContext context, JarArchive archive, Function<String, Optional<Bundle>> running) {
        return context.getProperty("karaf.etc") == null
                ? Optional.empty()
                : Optional.of(new FeaturePins(context, archive, running));
    }

    /** To be called before a change, since a bundle's location goes with it. */
    public void noteLocations() {
        for (Bundle bundle : context.getBundles()) {
            Matcher address = ADDRESS.matcher(bundle.getLocation());
            if (address.matches() && bundle.getSymbolicName() != null) {
                names.put(address.group(1), bundle.getSymbolicName());
            }
        }
    }

    /**
     * Returns false if the features service is away, and this must be repeated.
     *
     * @param deployed what the deployer's last change of each bundle has left
     */
    public boolean update(Map<String, Release> deployed) throws IOException {
        Optional<FeaturesService> karaf = FeaturesService.find(context);
        if (karaf.isEmpty()) {
            return false;
        }
        noteLocations();
        ServiceCapabilities.declareFor(
                deployed.keySet().stream()
                        .flatMap(name -> running.apply(name).stream())
                        .filter(bundle -> !bundle.getLocation().startsWith("mvn:"))
                        .toList(),
                context);
        Map<String, Set<Version>> named = new TreeMap<>();
        for (String location : karaf.get().bundleAddresses()) {
            Matcher address = ADDRESS.matcher(location);
            if (address.matches()) {
                named.computeIfAbsent(address.group(1), unused -> new TreeSet<>())
                        .add(versionIn(address));
            }
        }
        ProcessingFile processing = new ProcessingFile(file);
        Map<String, String> earlier = new HashMap<>();
        processing.pins().forEach((pattern, replacement) -> {
            String artifact = pattern.substring("mvn:".length(), pattern.indexOf(ProcessingFile.FLOOR));
            earlier.put(artifact, replacement);
            named.computeIfAbsent(artifact, unused -> new TreeSet<>());
        });
        Map<String, String> pins = new TreeMap<>();
        for (Map.Entry<String, Set<Version>> one : named.entrySet()) {
            pin(one.getKey(), one.getValue(), earlier.getOrDefault(one.getKey(), ""), deployed, pins);
        }
        if (!pins.equals(processing.pins())) {
            processing.write(pins);
            reload(karaf.get());
            deleteUnused(Set.copyOf(pins.values()));
        }
        return true;
    }

    private void pin(
            String artifact,
            Set<Version> named,
            String earlier,
            Map<String, Release> deployed,
            Map<String, String> pins)
            throws IOException {
        Matcher pinned = PINNED.matcher(earlier);
        String name = pinned.matches()
                ? pinned.group(1)
                : names.getOrDefault(artifact, artifact.substring(artifact.indexOf('/') + 1));
        Optional<Bundle> bundle = running.apply(name);
        boolean deployers = deployed.containsKey(name) || pinned.matches();
        if (bundle.isPresent()) {
            Version version = bundle.get().getVersion();
            if (deployers
                    || (name.startsWith("tetra.ss.")
                            && !Set.of(version).containsAll(named)
                            && !isInstalledTwice(name))) {
                named.add(version);
                pins.put(pattern(artifact, Collections.max(named)), publish(name, bundle.get()));
            }
        } else if (Release.NONE.equals(deployed.get(name))) {
            if (!named.isEmpty()) {
                pins.put(pattern(artifact, Collections.max(named)), ProcessingFile.BLOCKED);
            }
        } else if (pinned.matches()) {
            // Its feature was removed. The upgrade comes back with it, unless a newer kar does.
            pins.put(pattern(artifact, new Version(pinned.group(2))), earlier);
        }
    }

    /** Puts a bundle's jar into Karaf's own repository, which a clean start leaves alone, and returns its address. */
    private String publish(String name, Bundle bundle) throws IOException {
        Release release = archive.releaseOf(bundle);
        String version = release.version() + "-" + release.digest().substring(0, DIGEST_DIGITS);
        Path jar = repository.resolve(name).resolve(version).resolve(name + "-" + version + ".jar");
        if (!Files.exists(jar)) {
            Files.createDirectories(jar.getParent());
            AtomicFiles.copy(archive.keep(bundle), jar);
        }
        return "mvn:" + GROUP + "/" + name + "/" + version;
    }

    /** Karaf reads the file at once. It then queues a trial run, perhaps behind work that is stopping the deployer. */
    private void reload(FeaturesService karaf) {
        CompletableFuture<Void> done = CompletableFuture.runAsync(
                        () -> {
                            try {
                                karaf.readProcessingFile();
                            } catch (ReflectiveOperationException e) {
                                LOG.warn("Karaf's features do not resolve with the deployed versions", e);
                            }
                        },
                        task -> new Thread(task, "tetra-ss deployer pins").start())
                .completeOnTimeout(null, MAX_WAIT_SECONDS, TimeUnit.SECONDS);
        Bundle deployer = context.getBundle();
        while (!done.isDone() && deployer.getState() != Bundle.STOPPING) {
            LockSupport.parkNanos(POLL_NANOS);
        }
    }

    /** Two releases' kars are then installed side by side, and removing one of them must mend that. */
    private boolean isInstalledTwice(String name) {
        return Stream.of(context.getBundles())
                        .filter(bundle -> name.equals(bundle.getSymbolicName()))
                        .count()
                > 1;
    }

    private void deleteUnused(Set<String> addresses) throws IOException {
        if (Files.isDirectory(repository)) {
            for (Path name : AtomicFiles.list(repository)) {
                for (Path version : AtomicFiles.list(name)) {
                    if (!addresses.contains("mvn:" + GROUP + "/" + name.getFileName() + "/" + version.getFileName())) {
                        for (Path jar : AtomicFiles.list(version)) {
                            Files.delete(jar);
                        }
                        Files.delete(version);
                    }
                }
            }
        }
    }

    private static String pattern(String artifact, Version highest) {
        return "mvn:" + artifact + ProcessingFile.FLOOR + highest + "]";
    }

    /** Turns a Maven version into an OSGi one, as Karaf does. */
    private static Version versionIn(Matcher address) {
        return new Version(
                Integer.parseInt(address.group(2)),
                Integer.parseInt(requireNonNullElse(address.group(3), "0")),
                Integer.parseInt(requireNonNullElse(address.group(4), "0")),
                address.group(5).replace('.', '_'));
    }
}
