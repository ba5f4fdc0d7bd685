package tetra.ss.scenarios.isi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import tetra.ss.lab.network.SparePorts;

/** Debian's Kamailio, run on {@code kamailio.cfg}. If the package is only unpacked, {@code -Dkamailio.root} says where. */
final class Kamailio {
    private static final Path ROOT = Path.of(System.getProperty("kamailio.root", "/"));

    final int port = SparePorts.next();

    private final Path log;
    private final ProcessBuilder command;
    private Process process;

    /** Takes the ports of 901-1, at 127.0.0.2, and of 901-2, at 127.0.0.3. */
    Kamailio(Path folder, int onePort, int twoPort) throws IOException {
        Path config = folder.resolve("kamailio.cfg");
        try (InputStream in = Kamailio.class.getResourceAsStream("kamailio.cfg")) {
            Files.copy(in, config);
        }
        Path libraries = libraries();
        log = folder.resolve("kamailio.log");
        command = new ProcessBuilder(ROOT.resolve("usr/sbin/kamailio").toString(), "-DD", "-E", "-m", "32")
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile()));
        command.command()
                .addAll(List.of(
                        "-f",
                        config.toString(),
                        "-L",
                        libraries.resolve("modules").toString()));
        command.command().addAll(List.of("-w", folder.toString(), "-Y", folder.toString()));
        command.command()
                .addAll(List.of("-A", "PROXY_PORT=" + port, "-A", "ONE_PORT=" + onePort, "-A", "TWO_PORT=" + twoPort));
    }

    void start() throws IOException {
        process = command.start();
        await().atMost(Duration.ofMinutes(1))
                .failFast(
                        () -> assertThat(process.isAlive()).as("%s", logged("")).isTrue())
                .ignoreExceptionsInstanceOf(IOException.class)
                .untilAsserted(() -> new Socket(InetAddress.getLoopbackAddress(), port).close());
    }

    /** Returns what follows that word in each line of the log that has it. */
    List<String> logged(String word) {
        try {
            return Files.readAllLines(log).stream()
                    .filter(line -> line.contains(word))
                    .map(line ->
                            line.substring(line.indexOf(word) + word.length()).strip())
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    void stop() throws InterruptedException {
        if (process != null) {
            List<ProcessHandle> workers = process.descendants().toList();
            process.destroy();
            if (!process.waitFor(10, TimeUnit.SECONDS)) {
                process.destroyForcibly().waitFor();
            }
            workers.forEach(ProcessHandle::destroyForcibly);
        }
    }

    /** The folder above it is named for the processor. */
    private static Path libraries() throws IOException {
        try (Stream<Path> folders = Files.list(ROOT.resolve("usr/lib"))) {
            return folders.map(folder -> folder.resolve("kamailio"))
                    .filter(folder -> Files.isDirectory(folder.resolve("modules")))
                    .findFirst()
                    .orElseThrow(() -> new IOException("Debian's package kamailio is not in " + ROOT));
        }
    }
}
