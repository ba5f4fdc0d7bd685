package tetra.ss.packages;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.awaitility.Awaitility;

/** The packages just built, and a way to run what is in them. */
final class Packages {
    static final Path FOLDER = Path.of(System.getProperty("tetra.ss.packages"));
    static final String VERSION = System.getProperty("tetra.ss.version");

    private static final Duration PATIENCE = Duration.ofSeconds(120);

    private Packages() {}

    /** Unpacks the distribution, and returns its home. */
    static Path unpackInto(Path folder) throws Exception {
        Files.createDirectories(folder);
        run(
                folder,
                Map.of(),
                "",
                "tar",
                "xzf",
                FOLDER.resolve("tetra-ss-" + VERSION + ".tar.gz").toString());
        return folder.resolve("tetra-ss-" + VERSION);
    }

    /** Returns what a command printed, and fails unless it ends well. Any input is typed once it shows a prompt. */
    static String run(Path folder, Map<String, String> environment, String input, String... command) throws Exception {
        Path log = Files.createTempFile(folder, "output", ".txt");
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        builder.environment().putAll(environment);
        Process process = builder.start();
        boolean ended;
        try (OutputStream keyboard = process.getOutputStream()) {
            if (!input.isEmpty()) {
                Awaitility.await()
                        .atMost(PATIENCE)
                        .until(() -> new String(Files.readAllBytes(log), UTF_8).contains("@root"));
                keyboard.write(input.getBytes(UTF_8));
                keyboard.flush();
            }
            ended = process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS);
        } finally {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly();
        }
        String said = new String(Files.readAllBytes(log), UTF_8);
        assertThat(ended && process.exitValue() == 0).as(said).isTrue();
        return said;
    }
}
