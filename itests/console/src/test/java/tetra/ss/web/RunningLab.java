package tetra.ss.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;

/** {@code tetra-ss lab --console} as a real process on a free port, with administrator 9001 and viewer 9002. */
final class RunningLab implements AutoCloseable {
    static final Path HOME = Path.of(System.getProperty("tetra.ss.home"));
    static final String ADMIN = "9001";
    static final String VIEWER = "9002";
    static final Duration PATIENCE = Duration.ofMinutes(1);
    static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    private static final String DONE = "done-typing";

    /** What a command that ran to its end printed, on both streams. */
    record Run(int status, String said) {}

    private final Process process;
    private final BlockingQueue<String> output = new LinkedBlockingQueue<>();
    private final Map<String, String> passwords = new HashMap<>();
    private final List<String> greeting;
    private final URI page;

    RunningLab(Object... options) throws IOException {
        this(command(HOME, options));
    }

    /** Runs the lab of another distribution folder, and keeps its warnings out of the greeting. */
    static RunningLab in(Path home) throws IOException {
        ProcessBuilder builder = command(home);
        builder.environment().put("JAVA_OPTS", "-Dorg.slf4j.simpleLogger.defaultLogLevel=error");
        return new RunningLab(builder);
    }

    private RunningLab(ProcessBuilder builder) throws IOException {
        builder.command().addAll(2, List.of("lab", "--console", "--console-port", "0", "--console-viewer", VIEWER));
        process = builder.start();
        new Thread(() -> process.inputReader(UTF_8).lines().forEach(output::add)).start();
        try {
            greeting = type("").lines().toList();
            assertThat(greeting).as("all that the lab prints").hasSize(3);
            page = URI.create(greeting.get(0).split(" ")[1]);
            greeting.stream().skip(1).map(line -> line.split(" ")).forEach(words -> passwords.put(words[1], words[3]));
        } catch (AssertionError | RuntimeException e) {
            process.destroyForcibly();
            throw e;
        }
    }

    static Run run(String input, Object... arguments) throws IOException, InterruptedException {
        Process process = command(HOME, arguments).start();
        try (OutputStream in = process.getOutputStream()) {
            in.write(input.getBytes(UTF_8));
        }
        String said = new String(process.getInputStream().readAllBytes(), UTF_8);
        return new Run(process.waitFor(), said);
    }

    static ConditionFactory eventually() {
        return Awaitility.await().atMost(PATIENCE).pollDelay(Duration.ZERO).pollInSameThread();
    }

    List<String> greeting() {
        return greeting;
    }

    URI page() {
        return page;
    }

    String origin() {
        return "http://" + page.getAuthority();
    }

    String password(String login) {
        return passwords.get(login);
    }

    /** Runs shell commands, and returns what has been printed since the last ones. */
    String type(String... commands) {
        PrintWriter shell = new PrintWriter(process.outputWriter(UTF_8), true);
        Stream.of(commands).forEach(shell::println);
        shell.println("echo " + DONE);
        List<String> said = new ArrayList<>();
        eventually().until(() -> {
            output.drainTo(said);
            assertThat(process.isAlive()).as("running, after %s", said).isTrue();
            return said.remove(DONE);
        });
        assertThat(said).noneMatch(line -> line.startsWith("error:"));
        return String.join("\n", said);
    }

    void startBundle(String name) {
        type("start " + name);
    }

    /** Begins a request for a path below {@code /system/console/}. */
    HttpRequest.Builder request(String name, String password, String path) {
        return HttpRequest.newBuilder(URI.create(origin() + "/system/console/" + path))
                .timeout(PATIENCE)
                .header(
                        "Authorization",
                        "Basic " + Base64.getEncoder().encodeToString((name + ":" + password).getBytes(UTF_8)));
    }

    HttpRequest.Builder request(String login, String path) {
        return request(login, password(login), path);
    }

    /** Begins an administrator's form submission, without an Origin. */
    HttpRequest.Builder post(String path, String form) {
        return request(ADMIN, path)
                .header("Content-Type", "application/x-www-form-urlencoded")
                .POST(HttpRequest.BodyPublishers.ofString(form));
    }

    static HttpResponse<String> send(HttpRequest.Builder request) {
        return HTTP.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString())
                .join();
    }

    int status(String login, String path) {
        return send(request(login, path)).statusCode();
    }

    /** Returns a view's answer, or its refusal. */
    JsonNode view(String login, String view) throws IOException {
        return new ObjectMapper()
                .readTree(send(request(login, "tetra-ss/api/" + view)).body());
    }

    @Override
    public void close() {
        process.destroy();
        process.onExit().join();
    }

    private static ProcessBuilder command(Path home, Object... arguments) {
        ProcessBuilder builder =
                new ProcessBuilder("sh", home.resolve("bin/tetra-ss").toString());
        Stream.of(arguments).map(Object::toString).forEach(builder.command()::add);
        return builder.redirectErrorStream(true);
    }
}
