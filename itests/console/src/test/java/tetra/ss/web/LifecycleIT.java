package tetra.ss.web;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.web.RunningLab.ADMIN;
import static tetra.ss.web.RunningLab.VIEWER;
import static tetra.ss.web.RunningLab.eventually;
import static tetra.ss.web.RunningLab.send;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.jar.JarEntry;
import java.util.jar.JarInputStream;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The console as it starts, is updated, is configured and goes. */
class LifecycleIT {
    private static final String SETTINGS = "configMgr/tetra.ss.console";

    @TempDir
    Path folder;

    @Test
    void theTrailNamesEachLoginThatFailsReadsOrChanges() throws Exception {
        try (RunningLab lab = new RunningLab()) {
            assertThat(send(lab.request("anna", "a slip", "tetra-ss/")).statusCode())
                    .isEqualTo(401);
            assertThat(lab.status(ADMIN, "tetra-ss/api/audit")).isEqualTo(200);
            send(lab.post("bundles", "action=refreshPackages").header("Origin", lab.origin()));

            assertThat(lab.type("audit:search", "audit:search permission audit.read"))
                    .containsOnlyOnce("login failed from 127.0.0.1; by console:anna")
                    .contains("request POST /bundles; by console:9001")
                    .containsPattern("audit.read.*; by console:9001")
                    .doesNotContain("a slip");
        }
    }

    @Test
    void felixsDefaultPasswordNeverWorksWhileBundlesComeAndGo() throws Exception {
        try (RunningLab lab = new RunningLab()) {
            Set<Integer> answers = ConcurrentHashMap.newKeySet();
            AtomicBoolean trying = new AtomicBoolean(true);
            CompletableFuture<Void> attempts = CompletableFuture.runAsync(
                    () -> {
                        while (trying.get()) {
                            answers.add(send(lab.request("admin", "admin", "bundles.json"))
                                    .statusCode());
                        }
                    },
                    task -> new Thread(task).start());
            try {
                // As at start-up: the Web Console runs, and ours does not yet.
                lab.type("stop tetra.ss.console", "stop org.apache.felix.webconsole");
                lab.startBundle("org.apache.felix.webconsole");
                assertThat(lab.status(ADMIN, "bundles")).isEqualTo(404);
                eventually().until(() -> answers.contains(404));
                lab.startBundle("tetra.ss.console");
                lab.type("update tetra.ss.console", "update tetra.ss.console");
                awaitPage(lab);

                assertThat(lab.type("ss:deploy \"" + nextVersion() + "\"", "ss:commit console"))
                        .contains("9.0.0");
                assertThat(lab.type("lb -s tetra.ss.console"))
                        .containsOnlyOnce("tetra.ss.console")
                        .contains("9.0.0");
                awaitPage(lab);
            } finally {
                trying.set(false);
            }
            attempts.join();

            assertThat(answers).contains(401, 404).allMatch(status -> status >= 400);
        }
    }

    @Test
    void felixsDefaultPasswordIsRefusedInAFrameworkThatHasNotTurnedItOff() throws Exception {
        Path home = folder.resolve("home");
        try (Stream<Path> shipped = Files.walk(RunningLab.HOME)) {
            for (Path file : shipped.toList()) {
                Files.copy(file, home.resolve(RunningLab.HOME.relativize(file)));
            }
        }
        // Only this line goes, so the server stays on loopback.
        Path properties = home.resolve("console/framework.properties");
        Files.writeString(properties, Files.readString(properties).replace("felix.webconsole.security.providers", "#"));

        try (RunningLab lab = RunningLab.in(home)) {
            HttpResponse<String> answer = send(lab.request("admin", "admin", "bundles"));

            assertThat(answer.statusCode()).isEqualTo(503);
            assertThat(answer.body()).contains("console/framework.properties");
            assertThat(lab.type("(ss:health logins)")).contains("CRITICAL");
        }
    }

    @Test
    void loginsChangeWhileItRunsAndNothingOfItOutlivesTheRun() throws Exception {
        String password = "correct horse battery";
        String line = RunningLab.run(password + "\n", "console-login", "anna", "9001", "--admin")
                .said()
                .strip();
        assertThat(line).startsWith("anna:9001:admin:pbkdf2-sha512.210000.");

        try (RunningLab lab = new RunningLab("--data", folder)) {
            assertThat(everythingIn(folder)).contains("pbkdf2-sha512").doesNotContain(lab.password(ADMIN));
            HttpResponse<Stream<String>> chart = RunningLab.HTTP.send(
                    lab.request(VIEWER, "tetra-ss/api/trace").build(), HttpResponse.BodyHandlers.ofLines());
            assertThat(chart.statusCode()).isEqualTo(200);

            send(lab.post(SETTINGS, "apply=true&propertylist=logins&logins=" + line)
                    .header("Origin", lab.origin()));
            eventually().until(() -> lab.status(VIEWER, "tetra-ss/") == 401);
            assertThat(chart.body().limit(500).count())
                    .as("batches before a withdrawn login's chart ends")
                    .isLessThan(500);
            assertThat(send(lab.request("anna", password, "tetra-ss/api/audit")).statusCode())
                    .isEqualTo(200);

            send(lab.request("anna", password, SETTINGS + "?apply=true&delete=true")
                    .header("Origin", lab.origin())
                    .POST(HttpRequest.BodyPublishers.noBody()));
            eventually()
                    .until(() ->
                            send(lab.request("anna", password, "tetra-ss/")).statusCode() == 404);
            assertThat(send(lab.request("admin", "admin", "bundles")).statusCode())
                    .isEqualTo(404);
        }

        assertThat(RunningLab.run("lb -s", "lab", "--data", folder).said())
                .contains("tetra.ss.core")
                .doesNotContain("console", "felix.http", "pax");
    }

    @Test
    void aPortThatIsTakenIsNamed() throws Exception {
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
            RunningLab.Run run = RunningLab.run("", "lab", "--console", "--console-port", taken.getLocalPort());

            assertThat(run.status()).isOne();
            assertThat(run.said()).hasLineCount(1).contains("port " + taken.getLocalPort(), "--console-port");
        }
    }

    @Test
    void aShortPasswordIsRefused() throws Exception {
        RunningLab.Run run = RunningLab.run("admin\n", "console-login", "admin", "9001");

        assertThat(run).isEqualTo(new RunningLab.Run(1, "tetra-ss: a password has 12 to 256 characters\n"));
    }

    private static void awaitPage(RunningLab lab) {
        eventually().until(() -> lab.status(ADMIN, "tetra-ss/api/services") == 200);
    }

    private Path nextVersion() throws IOException {
        Path next = folder.resolve("console-9.jar");
        try (JarInputStream in =
                new JarInputStream(Files.newInputStream(RunningLab.HOME.resolve("console/tetra.ss.console.jar")))) {
            Manifest manifest = in.getManifest();
            manifest.getMainAttributes().putValue("Bundle-Version", "9.0.0");
            try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(next), manifest)) {
                for (JarEntry entry = in.getNextJarEntry(); entry != null; entry = in.getNextJarEntry()) {
                    out.putNextEntry(new JarEntry(entry.getName()));
                    in.transferTo(out);
                }
            }
        }
        return next;
    }

    private static String everythingIn(Path data) throws IOException {
        StringBuilder text = new StringBuilder();
        try (Stream<Path> files = Files.walk(data)) {
            for (Path file : files.filter(Files::isRegularFile)
                    .filter(file -> !file.toString().endsWith(".jar"))
                    .toList()) {
                text.append(Files.readString(file, ISO_8859_1));
            }
        }
        return text.toString();
    }
}
