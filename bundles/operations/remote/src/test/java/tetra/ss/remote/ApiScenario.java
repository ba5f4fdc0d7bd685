package tetra.ss.remote;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.lang.reflect.Proxy;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import tetra.ss.api.audit.AuditLog;
import tetra.ss.api.audit.AuditTrail;
import tetra.ss.api.grant.Grants;
import tetra.ss.api.host.Directory;
import tetra.ss.api.host.SwitchClock;
import tetra.ss.api.operations.Monitor;
import tetra.ss.api.operations.Shell;
import tetra.ss.api.operations.Status;
import tetra.ss.api.service.SupplementaryService;
import tetra.ss.api.store.Store;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.dl.Dl;
import tetra.ss.dl.DlConfig;
import tetra.ss.lab.network.SparePorts;
import tetra.ss.remote.backend.Backend;
import tetra.ss.remote.json.Json;
import tetra.ss.remote.token.Tokens;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Rig;
import tetra.ss.tpi.Tpi;

/** The API on a loopback port, in front of the rig's core with TPI and DL. */
abstract class ApiScenario {
    static final HttpClient HTTP = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .proxy(HttpClient.Builder.NO_PROXY)
            .build();

    record Answer(int status, String text, HttpResponse<String> response) {
        JsonNode json() {
            return Json.parse(text.getBytes(UTF_8));
        }

        String at(String pointer) {
            return json().at(pointer).asText();
        }

        String header(String name) {
            return response.headers().firstValue(name).orElse("");
        }

        /** Asserts that these are problem details, and returns the detail. */
        String problem(int expected, String code) {
            assertThat(status).as(text).isEqualTo(expected);
            assertThat(header("Content-Type")).isEqualTo("application/problem+json");
            assertThat(List.of(at("/code"), at("/status"))).containsExactly(code, Integer.toString(expected));
            return at("/detail");
        }

        Answer ok() {
            assertThat(status).as(text).isIn(200, 204);
            return this;
        }
    }

    final Rig rig = new Rig();
    final AtomicLong nanoTime = new AtomicLong();
    final Map<String, Object> settings =
            new HashMap<>(Map.of("port", SparePorts.next(), "requestsPerSecond", 100_000, "holdMillis", 60_000));
    final RemoteApi api = new RemoteApi(Configs.of(RemoteConfig.class, Map.of()), nanoTime::get);

    Tpi tpi;
    Dl dl;
    String token;

    @BeforeEach
    void start() {
        api.add(Store.class, rig.store());
        api.add(Directory.class, rig.lab().network());
        api.add(SwitchClock.class, rig.clock());
        coreServices().forEach(api::add);
        tpi = install(new Tpi(rig.core()));
        dl = install(newDl());
        configure(Map.of());
        rig.grant(9001, Tokens.ISSUE, "all");
        token = issue("desk", 9001);
    }

    @AfterEach
    void stop() {
        api.close();
        rig.close();
    }

    Dl newDl() {
        return new Dl(rig.core(), Configs.of(DlConfig.class, Map.of()));
    }

    Map<Class<?>, Object> coreServices() {
        return Map.of(
                Status.class,
                rig.core(),
                Grants.class,
                rig.core().grants(),
                AuditTrail.class,
                rig.core().trail(),
                AuditLog.class,
                rig.core().auditLog(),
                Monitor.class,
                rig.core().monitor());
    }

    void configure(Map<String, Object> changes) {
        settings.putAll(changes);
        api.configure(Configs.of(RemoteConfig.class, Map.copyOf(settings)));
    }

    <T extends SupplementaryService> T install(T service) {
        api.add(SupplementaryService.class, rig.install(service));
        return service;
    }

    void withdraw(SupplementaryService service) {
        api.remove(SupplementaryService.class, service);
        rig.core().remove(service);
        rig.lab().settle();
    }

    String issue(String name, int ssi) {
        return command(9001, "issue-token", name, Integer.toString(ssi));
    }

    String command(int operator, String name, String... words) {
        Shell shell = (Shell) Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {Shell.class},
                (proxy, method, arguments) -> switch (method.getName()) {
                    case "user" -> Rig.user(operator);
                    case "identity" -> Tsi.parse((String) arguments[0], Rig.HOME);
                    default -> arguments[0].toString();
                });
        return api.commands().commands().stream()
                .filter(each -> each.name().equals(name))
                .findAny()
                .orElseThrow()
                .handler()
                .run(shell, List.of(words));
    }

    /** @param line as in {@code PUT tpi/names/1001 {'name':'Anna'}}, where a single quote stands for a double one */
    HttpRequest.Builder request(String bearer, String line) {
        String[] parts = line.split(" ", 3);
        return HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + settings.get("port") + "/api/v1/" + parts[1]))
                .timeout(Duration.ofMinutes(1))
                .header("Authorization", "Bearer " + bearer)
                .method(
                        parts[0],
                        HttpRequest.BodyPublishers.ofString(parts.length < 3 ? "" : parts[2].replace('\'', '"')));
    }

    Answer ask(String line) {
        return ask(token, line);
    }

    Answer ask(String bearer, String line) {
        return send(request(bearer, line)).join();
    }

    static CompletableFuture<Answer> send(HttpRequest.Builder request) {
        return HTTP.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString())
                .thenApply(response -> new Answer(response.statusCode(), response.body(), response));
    }

    /** Waits until so many requests are being held. */
    static void awaitHeld(int requests) {
        await().atMost(Duration.ofMinutes(1))
                .pollInterval(Duration.ofMillis(10))
                .until(() -> Thread.getAllStackTraces().values().stream()
                                .filter(frames -> Stream.of(frames)
                                        .anyMatch(frame -> frame.getClassName().equals(Backend.class.getName())
                                                && frame.getMethodName().equals("pause")))
                                .count()
                        >= requests);
    }
}
