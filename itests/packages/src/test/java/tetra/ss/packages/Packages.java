package tetra.ss.packages;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;

/** The packages just built, and a way to run what is in them. */
final class Packages {
    static final Path FOLDER = Path.of(System.getProperty("tetra.ss.packages"));
    static final String VERSION = System.getProperty("tetra.ss.version");

    static final Duration PATIENCE = Duration.ofSeconds(120);

    /** Someone at a command's keyboard, who can read what it has printed so far. */
    interface Typist {
        Typist NOBODY = (keyboard, screen) -> {};

        void type(OutputStream keyboard, Callable<String> screen) throws IOException;
    }

    private Packages() {}

    /** Unpacks the distribution, and returns its home. */
    static Path unpackInto(Path folder) throws Exception {
        Files.createDirectories(folder);
        run(
                folder,
                Map.of(),
                Typist.NOBODY,
                "tar",
                "xzf",
                FOLDER.resolve("tetra-ss-" + VERSION + ".tar.gz").toString());
        return folder.resolve("tetra-ss-" + VERSION);
    }

    /** Returns what a command printed, and fails unless it ends well. */
    static String run(Path folder, Map<String, String> environment, Typist typist, String... command) throws Exception {
        Path log = Files.createTempFile(folder, "output", ".txt");
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        builder.environment().putAll(environment);
        Process process = builder.start();
        boolean ended;
        try (OutputStream keyboard = process.getOutputStream()) {
            typist.type(keyboard, () -> textOf(log));
            ended = process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS);
        } finally {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly();
        }
        String said = textOf(log);
        assertThat(ended && process.exitValue() == 0).as(said).isTrue();
        return said;
    }

    private static String textOf(Path log) throws IOException {
        return new String(Files.readAllBytes(log), UTF_8);
    }
}
