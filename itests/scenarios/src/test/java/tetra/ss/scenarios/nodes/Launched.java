package tetra.ss.scenarios.nodes;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.stream.Stream;

/** The distribution's {@code bin/tetra-ss} as a real process, with both of its outputs in one. */
final class Launched implements AutoCloseable {
    private static final String END = "end-of-answer";

    private final Process process;
    private final BufferedReader output;
    private final PrintWriter input;

    Launched(Object... arguments) throws IOException {
        ProcessBuilder builder = new ProcessBuilder("sh", System.getProperty("tetra.ss.home") + "/bin/tetra-ss");
        Stream.of(arguments).map(Object::toString).forEach(builder.command()::add);
        builder.environment().put("PGPASSFILE", Cluster.shared().passwordFile().toString());
        process = builder.redirectErrorStream(true).start();
        output = process.inputReader(UTF_8);
        input = new PrintWriter(process.outputWriter(UTF_8), true);
    }

    /** Types a statement into the lab's shell, and returns what was printed until it had ended. */
    String ask(String statement) throws IOException {
        input.println(statement + "\necho " + END);
        return readUntil(END);
    }

    String readUntil(String wanted) throws IOException {
        StringBuilder text = new StringBuilder();
        String line;
        do {
            line = output.readLine();
            assertThat(line).as("the line after: %s", text).isNotNull().doesNotContain(Cluster.PASSWORD);
            text.append(line).append('\n');
        } while (!line.contains(wanted));
        return text.toString();
    }

    /** Ends its input, and returns the rest of its output. */
    String finish(int status) {
        input.close();
        String text = output.lines().collect(joining("\n"));
        assertThat(process.onExit().join().exitValue()).as(text).isEqualTo(status);
        assertThat(text).doesNotContain(Cluster.PASSWORD);
        return text;
    }

    /** Sends SIGKILL. */
    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
