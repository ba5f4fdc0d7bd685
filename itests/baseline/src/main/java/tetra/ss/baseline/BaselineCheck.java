package tetra.ss.baseline;

import aQute.bnd.differ.Baseline;
import aQute.bnd.differ.DiffPluginImpl;
import aQute.bnd.header.Parameters;
import aQute.bnd.osgi.Domain;
import aQute.bnd.osgi.Jar;
import aQute.bnd.osgi.Processor;
import aQute.bnd.service.diff.Delta;
import aQute.bnd.service.diff.Diff;
import aQute.bnd.service.diff.Type;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Compares the packages that each release exported with today's. Unlike bnd's own Maven plugin, it needs no published
 * artifact, and no version number excuses a break.
 */
public final class BaselineCheck {
    private BaselineCheck() {}

    /** Takes the folder that holds one folder for each release, and the distribution just built. */
    public static void main(String[] arguments) throws Exception {
        List<Path> releases;
        try (Stream<Path> files = Files.list(Path.of(arguments[0]))) {
            releases = files.filter(Files::isDirectory).sorted().toList();
        }
        if (releases.isEmpty()) {
            throw new IllegalStateException("there is no release in " + arguments[0]);
        }
        for (Path release : releases) {
            List<String> breaks = breaks(release, Path.of(arguments[1]));
            if (!breaks.isEmpty()) {
                throw new IllegalStateException("the baseline check against release " + release.getFileName()
                        + " failed:\n" + String.join("\n", breaks));
            }
        }
    }

    /** Jars are paired by file name. One that the release did not have is not looked at. */
    static List<String> breaks(Path release, Path today) throws Exception {
        List<Path> released = jarsIn(release);
        List<Path> built = jarsIn(today);
        List<String> breaks = new ArrayList<>();
        int contracts = 0;
        try (URLClassLoader before = loaderOf(released);
                URLClassLoader after = loaderOf(built)) {
            for (Path old : released) {
                if (exportsOf(old).isEmpty()) {
                    continue;
                }
                contracts++;
                Optional<Path> now = built.stream()
                        .filter(jar -> jar.getFileName().equals(old.getFileName()))
                        .findFirst();
                if (now.isEmpty()) {
                    breaks.add(old.getFileName() + " is no longer built");
                    continue;
                }
                breaks.addAll(binaryBreaks(old, now.get()));
                breaks.addAll(versionsNoLongerExported(old, now.get()));
                for (String name : exportedClasses(old)) {
                    breaks.addAll(SourceBreaks.of(name, before, after));
                }
            }
        }
        return contracts > 0 ? breaks : List.of(release + " has no jar that exports a package");
    }

    private static List<String> binaryBreaks(Path old, Path now) throws Exception {
        List<String> breaks = new ArrayList<>();
        try (Processor reporter = new Processor();
                Jar older = new Jar(old.toFile());
                Jar newer = new Jar(now.toFile())) {
            for (Baseline.Info info : new Baseline(reporter, new DiffPluginImpl()).baseline(newer, older, null)) {
                if (isBreak(info.packageDiff)) {
                    describe(info.packageDiff, "", breaks);
                } else if (info.mismatch) {
                    breaks.add(info.packageName + " has changed: raise its @Version to " + info.suggestedVersion);
                }
            }
        }
        return breaks;
    }

    private static boolean isBreak(Diff diff) {
        return diff.getDelta() == Delta.MAJOR || diff.getDelta() == Delta.REMOVED;
    }

    /** Adds one line for each innermost element that breaks. */
    private static void describe(Diff diff, String within, List<String> breaks) {
        List<? extends Diff> causes = diff.getDelta() == Delta.REMOVED
                ? List.of()
                : diff.getChildren().stream()
                        .filter(child -> isBreak(child) && child.getType() != Type.VERSION)
                        .toList();
        String place = within + diff.getType().name().toLowerCase(Locale.ROOT) + " " + diff.getName();
        if (causes.isEmpty()) {
            breaks.add(place + (diff.getDelta() == Delta.REMOVED ? " is gone" : " has an incompatible change"));
        }
        causes.forEach(cause -> describe(cause, place + ", ", breaks));
    }

    /** A bundle that implements a {@code @ProviderType} imports one minor version only, such as [1.0,1.1). */
    private static List<String> versionsNoLongerExported(Path old, Path now) throws IOException {
        List<String> exported = versionedExports(now).toList();
        return versionedExports(old)
                .filter(export -> !exported.contains(export))
                .map(export -> "released bundles may not resolve: add " + export + " to Export-Package in bnd.bnd")
                .distinct()
                .toList();
    }

    private static Stream<String> versionedExports(Path jar) throws IOException {
        return exportsOf(jar).entrySet().stream()
                .map(export -> Processor.removeDuplicateMarker(export.getKey()) + ";version="
                        + export.getValue().getVersion());
    }

    private static List<String> exportedClasses(Path file) throws IOException {
        Map<String, ?> packages = exportsOf(file);
        try (Jar jar = new Jar(file.toFile())) {
            return jar.getResources().keySet().stream()
                    .filter(path -> path.endsWith(".class") && !path.endsWith("-info.class"))
                    .map(path -> path.substring(0, path.lastIndexOf('.')).replace('/', '.'))
                    .filter(name -> packages.containsKey(name.substring(0, name.lastIndexOf('.'))))
                    .toList();
        }
    }

    private static Parameters exportsOf(Path jar) throws IOException {
        return Objects.requireNonNull(Domain.domain(jar.toFile())).getExportPackage();
    }

    private static List<Path> jarsIn(Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            return files.filter(file -> file.getFileName().toString().matches("tetra\\.ss\\..*\\.jar"))
                    .sorted()
                    .toList();
        }
    }

    private static URLClassLoader loaderOf(List<Path> jars) throws IOException {
        List<URL> urls = new ArrayList<>();
        for (Path jar : jars) {
            urls.add(jar.toUri().toURL());
        }
        return new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
    }
}
