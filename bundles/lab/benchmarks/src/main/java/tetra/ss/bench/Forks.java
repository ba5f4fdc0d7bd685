package tetra.ss.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Runs benchmarks in JVMs of their own, which share a temporary folder and print {@code name=value} lines. */
final class Forks implements AutoCloseable {
    /** A collector with no thread of its own, whose work all shows as the caller's cost. */
    static final List<String> SERIAL = List.of("-XX:+UseSerialGC", "-Xmn1g");

    /** For work in which a page fault does no harm. On a virtual machine, touching the heap can take ten seconds. */
    static final List<String> UNTOUCHED = List.of("-XX:+UseSerialGC", "-Xmn128m", "-XX:-AlwaysPreTouch");

    /**
     * A collector that unloads old versions' classes without stopping everything. What a new version reads in lives
     * long, and would otherwise be copied in up to 15 pauses.
     */
    static final List<String> G1 = List.of("-XX:+UseG1GC", "-XX:MaxTenuringThreshold=1");

    /** The heap that the limits are stated for, under the collector that a server's JVM chooses. */
    static final List<String> SMALL = List.of("-XX:+UseG1GC", "-Xms384m", "-Xmx384m", "-XX:+ExitOnOutOfMemoryError");

    static final Path HOME = Path.of(System.getProperty("tetra.ss.home"));

    private static final List<String> HEAP =
            List.of("-Xms2g", "-Xmx2g", "-XX:+AlwaysPreTouch", "-XX:+UseTransparentHugePages");

    private final Path folder = Files.createTempDirectory("tetra-ss-bench");
    private final List<String> collector;
    private final Path home;

    Forks(List<String> collector) throws IOException {
        this(collector, HOME);
    }

    /** @param home the distribution whose bundles and contracts are to run */
    Forks(List<String> collector, Path home) throws IOException {
        this.collector = collector;
        this.home = home;
    }

    Path home() {
        return home;
    }

    Path folder(String name) throws IOException {
        return Files.createDirectories(folder.resolve(name));
    }

    Process start(Class<?> main, Object... arguments) throws IOException {
        System.err.println("measuring " + main.getSimpleName());
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(HEAP);
        // The last option counts.
        command.addAll(collector);
        command.add("-Dorg.slf4j.simpleLogger.defaultLogLevel=warn");
        command.add("-Dtetra.ss.home=" + home);
        command.addAll(List.of("-cp", classPath(), main.getName()));
        Stream.of(arguments).map(String::valueOf).forEach(command::add);
        return new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
    }

    Map<String, Double> run(Class<?> main, Object... arguments) throws IOException, InterruptedException {
        Process process = start(main, arguments);
        Map<String, Double> figures = new LinkedHashMap<>();
        try (BufferedReader lines = process.inputReader(UTF_8)) {
            lines.lines().forEach(line -> {
                if (line.matches("\\w+=[-\\d.E]+")) {
                    int equals = line.indexOf('=');
                    figures.put(line.substring(0, equals), Double.valueOf(line.substring(equals + 1)));
                } else {
                    System.err.println(line);
                }
            });
        }
        if (process.waitFor() != 0) {
            throw new IllegalStateException(main.getSimpleName() + " failed with status " + process.exitValue());
        }
        return figures;
    }

    @Override
    public void close() throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        }
    }

    /** The distribution's own contracts come first. */
    private String classPath() throws IOException {
        try (Stream<Path> jars = Files.list(home.resolve("bundles"))) {
            Stream<String> contracts =
                    jars.map(Path::toString).filter(jar -> jar.matches(".*tetra\\.ss\\.(codec|(\\w+\\.)?api)\\.jar"));
            return Stream.concat(contracts, Stream.of(System.getProperty("java.class.path")))
                    .collect(Collectors.joining(File.pathSeparator));
        }
    }
}
