package tetra.ss.desk;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** {@code tetra-ss lab --api-port} as a real process on a free port. */
final class ApiLab implements AutoCloseable {
    static final Path HOME = Path.of(System.getProperty("tetra.ss.home"));

    private static final String DONE = "done-typing";

    final String url;
    final String token;

    private final Process process;
    private final BlockingQueue<String> output;

    ApiLab(String... options) throws IOException, InterruptedException {
        ProcessBuilder builder =
                new ProcessBuilder("sh", HOME.resolve("bin/tetra-ss").toString(), "lab", "--api-port", "0");
        builder.command().addAll(List.of(options));
        process = builder.redirectErrorStream(true).start();
        output = linesOf(process);
        String greeting = type("");
        Matcher said = Pattern.compile("(?m)^api (\\S+/api/v1/)\ntoken (\\S+)$").matcher(greeting);
        assertThat(said.find()).as(greeting).isTrue();
        url = said.group(1);
        token = said.group(2);
    }

    /** Returns what a process prints, with a last line that says that it has ended. */
    static BlockingQueue<String> linesOf(Process process) {
        BlockingQueue<String> lines = new LinkedBlockingQueue<>();
        new Thread(() -> {
                    try {
                        process.inputReader(UTF_8).lines().forEach(lines::add);
                    } catch (UncheckedIOException expected) {
                        // The test has stopped it.
                    }
                    lines.add("(ended)");
                })
                .start();
        return lines;
    }

    /** Runs a program, and returns its exit status and, from the next line on, what it printed. */
    static String run(Object... command) throws IOException, InterruptedException {
        Process process = new ProcessBuilder(
                        Stream.of(command).map(Object::toString).toList())
                .redirectErrorStream(true)
                .start();
        String said = new String(process.getInputStream().readAllBytes(), UTF_8);
        return process.waitFor() + "\n" + said;
    }

    /** Runs a shell command, and returns what has been printed since the last one. */
    String type(String command) throws IOException, InterruptedException {
        process.outputWriter(UTF_8).append(command + "\necho " + DONE + "\n").flush();
        StringBuilder said = new StringBuilder();
        for (String line = output.poll(2, TimeUnit.MINUTES);
                !DONE.equals(line);
                line = output.poll(2, TimeUnit.MINUTES)) {
            assertThat(line).as(said.toString()).isNotNull().isNotEqualTo("(ended)");
            said.append(line).append('\n');
        }
        return said.toString();
    }

    @Override
    public void close() throws IOException, InterruptedException {
        process.outputWriter(UTF_8).close();
        if (!process.waitFor(1, TimeUnit.MINUTES)) {
            process.destroyForcibly();
            throw new AssertionError("the lab did not stop");
        }
    }
}
