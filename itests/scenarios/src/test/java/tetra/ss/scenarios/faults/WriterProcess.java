package tetra.ss.scenarios.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;

/** Starts {@link Writers} in a JVM of its own, cheaply: its classes come from an archive that one trial run makes. */
final class WriterProcess {
    private static final int LINES_OF_THE_TRIAL = 200;

    private final Path scratch;
    private final String classPath;

    WriterProcess(Path scratch) throws IOException, InterruptedException {
        this.scratch = scratch;
        classPath = jarsOnly(System.getProperty("java.class.path"));
        Path data = Files.createDirectory(scratch.resolve("trial"));
        Process trial = start("-XX:ArchiveClassesAtExit=", data, 1);
        try (BufferedReader out = trial.inputReader(UTF_8)) {
            assertThat(out.lines().limit(LINES_OF_THE_TRIAL)).as(errors()).hasSize(LINES_OF_THE_TRIAL);
            trial.getOutputStream().close();
            out.transferTo(Writer.nullWriter());
            trial.waitFor();
        } finally {
            trial.destroyForcibly();
        }
    }

    /** In round 0 it opens the store, and writes no more than a first start does. */
    Process start(Path data, int round) throws IOException {
        return start("-XX:SharedArchiveFile=", data, round);
    }

    String errors() throws IOException {
        return Files.readString(scratch.resolve("errors"));
    }

    private Process start(String archiveOption, Path data, int round) throws IOException {
        // A killed JVM leaves SQLite's native library behind.
        Path temporary = Files.createDirectories(scratch.resolve("temporary"));
        Stream.of(temporary.toFile().listFiles()).forEach(File::delete);
        return new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        archiveOption + scratch.resolve("classes.jsa"),
                        "-Xlog:disable",
                        "-XX:TieredStopAtLevel=1",
                        "-XX:+UseSerialGC",
                        "-XX:-UsePerfData",
                        "-Djava.io.tmpdir=" + temporary,
                        "-cp",
                        classPath,
                        Writers.class.getName(),
                        data.toString(),
                        Integer.toString(round))
                .redirectError(scratch.resolve("errors").toFile())
                .start();
    }

    /** The JVM archives no class from a folder. */
    private String jarsOnly(String entries) {
        List<String> jars = new ArrayList<>();
        for (String entry : entries.split(File.pathSeparator)) {
            // An empty entry means the working folder, but to the jar tool it would mean the root.
            if (!entry.isEmpty() && Files.isDirectory(Path.of(entry))) {
                String jar = scratch.resolve(jars.size() + ".jar").toString();
                ToolProvider.findFirst("jar").orElseThrow().run(System.out, System.err, "c0Mf", jar, "-C", entry, ".");
                jars.add(jar);
            } else if (Files.isRegularFile(Path.of(entry))) {
                jars.add(entry);
            }
        }
        return String.join(File.pathSeparator, jars);
    }
}
