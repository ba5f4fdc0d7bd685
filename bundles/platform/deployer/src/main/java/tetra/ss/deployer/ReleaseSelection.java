package tetra.ss.deployer;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.jar.Manifest;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.Constants;
import org.osgi.framework.Version;
import tetra.ss.codec.text.Printable;
import tetra.ss.deployer.disk.BundleJar;
import tetra.ss.deployer.disk.JarArchive;
import tetra.ss.deployer.disk.JarSource;
import tetra.ss.deployer.disk.TrustedSigners;

/**
 * Chooses the jars of a deployment. Of a release it takes our bundles that are installed, and never an older version.
 * Libraries belong to the switch, so they are left as they are. Not thread-safe.
 */
final class ReleaseSelection {
    static final String OURS = "tetra.ss.";
    /** Names the bundles that do not work without this one, though they import nothing from it. */
    private static final String ACCOMPANIES = "TetraSS-Accompanies";

    private record Offered(Path file, Manifest manifest) {
        Version version() {
            return Version.parseVersion(manifest.getMainAttributes().getValue(Constants.BUNDLE_VERSION));
        }
    }

    private final JarArchive archive;
    private final Installer installer;
    private final Optional<TrustedSigners> signers;
    private final Map<String, BundleJar> chosen = new TreeMap<>();
    private final Map<String, Offered> others = new TreeMap<>();
    private boolean fromKar;

    ReleaseSelection(JarArchive archive, Installer installer, Optional<Path> trustedCertificates) {
        this.archive = archive;
        this.installer = installer;
        signers = trustedCertificates.map(TrustedSigners::read);
    }

    /** Chooses for {@code ss:deploy}, with the names of further bundles that the operator wants from a release. */
    void choose(JarSource source, Set<String> added) throws IOException {
        read(source.offered());
        for (Path file : source.asked()) {
            take(file);
        }
        for (String given : added) {
            take(Stream.of(given, OURS + given)
                    .filter(name -> others.containsKey(name) || chosen.containsKey(name))
                    .findFirst()
                    .orElseThrow(() ->
                            new IllegalArgumentException("the release has no bundle " + Printable.excerpt(given))));
        }
        for (String name : List.copyOf(others.keySet())) {
            if (name.startsWith(OURS) && comparedToInstalled(name).orElse(-1) >= 0) {
                take(name);
            }
        }
        takeCompanions();
    }

    /**
     * Chooses from a kar that Karaf is about to install. Karaf is left to install one that upgrades nothing.
     *
     * @param removed the bundles that the deployer has removed, which Karaf may not bring back by itself
     */
    void chooseFromKar(JarSource kar, Set<String> removed) throws IOException {
        fromKar = true;
        read(kar.offered());
        List<String> ours =
                others.keySet().stream().filter(name -> name.startsWith(OURS)).toList();
        if (ours.stream()
                .anyMatch(name ->
                        comparedToInstalled(name).map(order -> order > 0).orElse(removed.contains(name)))) {
            for (String name : ours) {
                if (comparedToInstalled(name).orElse(1) > 0) {
                    take(name);
                }
            }
        }
    }

    /** Chooses a bundle of the release. */
    void take(String name) throws IOException {
        Offered offered = others.get(name);
        if (offered != null) {
            take(offered.file());
        }
    }

    Map<String, BundleJar> chosen() {
        return chosen;
    }

    /** Returns the bundles that are neither chosen nor installed, and could meet an import of those that are. */
    Map<String, Manifest> spares() {
        Map<String, Manifest> spares = new TreeMap<>();
        others.forEach((name, offered) -> {
            if (installer.named(name).isEmpty()
                    && offered.manifest().getMainAttributes().getValue(Constants.EXPORT_PACKAGE) != null
                    && offered.manifest().getMainAttributes().getValue(Constants.FRAGMENT_HOST) == null) {
                spares.put(name, offered.manifest());
            }
        });
        return spares;
    }

    /** Says that nothing is to be done, or is empty if nothing was chosen from a kar. */
    String describeNoChange() {
        if (fromKar) {
            return "";
        }
        List<String> lines = new ArrayList<>();
        lines.add(
                chosen.size() == 1
                        ? chosen.values().stream()
                                        .map(jar ->
                                                jar.name() + " " + jar.release().version())
                                        .findFirst()
                                        .orElseThrow()
                                + " is installed already, with the same contents"
                        : "nothing to do: it holds nothing newer than what is installed already");
        lines.addAll(describeRest());
        return String.join("\n", lines);
    }

    /** Says what of ours is left out, and which libraries the release has in a newer version. */
    List<String> describeRest() {
        List<String> lines = new ArrayList<>();
        List<String> absent = new ArrayList<>();
        others.forEach((name, offered) -> {
            Optional<Bundle> installed = installer.inCharge(name);
            if (installed.isEmpty() && name.startsWith(OURS)) {
                absent.add(name.substring(OURS.length()));
            } else if (installed.isPresent()
                    && (name.startsWith(OURS) || comparedToInstalled(name).orElse(0) > 0)) {
                lines.add("  keep " + name + " " + installed.get().getVersion() + "; the release has "
                        + offered.version());
            }
        });
        if (!absent.isEmpty()) {
            lines.add("  not installed, and left out unless you add them: " + String.join(", ", absent));
        }
        return lines;
    }

    private void read(List<Path> files) {
        for (Path file : files) {
            Offered offered = new Offered(file, naming(file, () -> BundleJar.manifestOf(file)));
            naming(file, offered::version);
            String name = BundleJar.nameIn(offered.manifest());
            if (!name.isEmpty()) {
                // Several kars may hold one bundle.
                others.merge(name, offered, (one, other) -> one.version().compareTo(other.version()) < 0 ? other : one);
            }
        }
    }

    private void takeCompanions() throws IOException {
        for (Map.Entry<String, Offered> other : Map.copyOf(others).entrySet()) {
            String accompanied = other.getValue().manifest().getMainAttributes().getValue(ACCOMPANIES);
            if (accompanied != null
                    && installer.named(other.getKey()).isEmpty()
                    && Stream.of(accompanied.split(","))
                            .map(String::strip)
                            .allMatch(name -> chosen.containsKey(name)
                                    || !installer.named(name).isEmpty())) {
                take(other.getKey());
            }
        }
    }

    private void take(Path file) throws IOException {
        BundleJar jar;
        try {
            jar = archive.stage(file);
            if (signers.isPresent()) {
                signers.get().check(jar);
            }
        } catch (IllegalArgumentException e) {
            throw named(file, e);
        }
        BundleJar earlier = chosen.put(jar.name(), jar);
        if (earlier != null && !earlier.release().equals(jar.release())) {
            throw new IllegalArgumentException("two of the jars are " + jar.name());
        }
        others.remove(jar.name());
    }

    private Optional<Integer> comparedToInstalled(String name) {
        return installer
                .inCharge(name)
                .flatMap(bundle -> Optional.ofNullable(others.get(name))
                        .map(offered -> offered.version().compareTo(bundle.getVersion())));
    }

    private static <T> T naming(Path file, Supplier<T> reading) {
        try {
            return reading.get();
        } catch (IllegalArgumentException e) {
            throw named(file, e);
        }
    }

    private static IllegalArgumentException named(Path file, IllegalArgumentException e) {
        return new IllegalArgumentException(e.getMessage() + " (" + JarArchive.nameOf(file) + ")", e);
    }
}
