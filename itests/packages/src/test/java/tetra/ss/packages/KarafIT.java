package tetra.ss.packages;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.jar.JarFile;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Stock Karaf with no Maven repository, no SSH, no JMX and no shutdown port, driven through its own console. */
class KarafIT {
    private static final Set<String> FIRST_SERVICES = Set.of("tpi", "as", "al", "dl");

    private static final String BOOTED = "KAR Name";
    private static final String PASSWORD = "correct horse battery";
    private static final String ANY_LOOPBACK_PORT =
            "org.apache.felix.http.host=127.0.0.1\norg.osgi.service.http.port=0\n";

    @TempDir
    Path folder;

    private Path karaf;

    @Test
    void eachKarInstallsOfflineAndItsCommandsWork() throws Exception {
        unpackKaraf();
        Path home = Packages.unpackInto(folder);
        issueLicence(home);
        Files.writeString(karaf.resolve("etc/tetra.ss.commands.cfg"), "operator = 9001\n");
        List<String> services;
        try (Stream<Path> jars = Files.list(home.resolve("services"))) {
            services = jars.map(jar -> jar.getFileName().toString().split("\\.")[2])
                    .toList();
        }

        String said = console(
                install("base"),
                install("lab"),
                "ss:licence add " + folder.resolve("all.licence"),
                install("tpi"),
                "tpi:define 1001 Anna",
                "tpi:activate 2001",
                "lab:call 1001 2001",
                "lab:hangup 1001",
                install("as"),
                "as:define 2001 1 sites 1 2",
                "as:invoke 2001 1",
                install("al"),
                "al:invoke 1004",
                "lab:heard",
                install("dl"),
                "dl:activate 1003",
                "lab:call 1003 1002",
                install("isi"),
                install("monitoring"),
                "service:list tetra.ss.api.isi.IsiEntity",
                "bundle:list -s | grep tetra.ss.sip",
                "ss:deploy " + secondVersionOf(home.resolve("services/tetra.ss.tpi.jar")),
                "ss:commit tpi",
                "ss:health",
                "ss:trace 1002",
                "lab:call 1002 1001",
                "ss:trace follow 0",
                "ss:calls 1002",
                "ss:peers",
                "ss:help ss:calls",
                services.stream()
                        .filter(name -> !FIRST_SERVICES.contains(name))
                        .map(KarafIT::install)
                        .collect(Collectors.joining("; ")),
                "ss:status",
                install("console"),
                "bundle:list -s");

        assertThat(said)
                .doesNotContain("Error executing", "Command not found", "faults.", "a part of it waits")
                .doesNotContain("felix.http.jetty", "felix.webconsole")
                .contains("tetra.ss.isiss.Entity", "tetra.ss.console.properties")
                .contains(
                        "tpi OK: version 9.0.0",
                        "commands OK",
                        "metrics-port OK",
                        "set up 1002 to 1001",
                        "1002 to 1001, priority",
                        "no peers",
                        "connected calls")
                .containsPattern("Active.*tetra.ss.sip")
                .contains("mnemonic=\"Anna\"", "1004 <- D-SETUP", "9001 <- D-SETUP", "-> 9.0.0: committed")
                .contains(services.stream()
                        .map(name -> "service " + name + " active")
                        .toList());
        restartWithTheHttpFeatures(home);
    }

    private void restartWithTheHttpFeatures(Path home) throws Exception {
        prepareWebConsole(home);
        int apiPort = freePort();
        Files.writeString(karaf.resolve("etc/tetra.ss.remote.cfg"), "port = " + apiPort);
        assertThat(console(
                        (keyboard, screen) -> {
                            checkWebConsole(keyboard, screen);
                            checkRemoteApi(apiPort, screen);
                        },
                        install("remote"),
                        "ss:issue-token desk 9001",
                        "bundle:list -s | grep felix.http.jetty",
                        "ss:history",
                        "bundle:list -s | grep tetra.ss.tpi",
                        "tpi:interrogate 1001",
                        "feature:install tetra-ss-console",
                        "service:list org.osgi.service.servlet.runtime.HttpServiceRuntime"))
                .containsPattern("Active.*9\\.0\\.0.*tetra.ss.tpi")
                .containsPattern("Resolved.*felix.http.jetty")
                .contains("1001: \"Anna\"");
        // Karaf looks into each new bundle on another thread, by when the deployer's trial bundle may be gone.
        assertThat(Files.readAllLines(karaf.resolve("data/log/karaf.log")))
                .filteredOn(line -> !line.contains("Unable to update deployed features for bundle: trial."))
                .noneMatch(line -> line.contains("| ERROR |"));
    }

    private void issueLicence(Path home) throws Exception {
        String command = home.resolve("bin/tetra-ss").toString();
        Packages.run(folder, Map.of(), Packages.Typist.NOBODY, command, "licence", "keygen", "keys");
        Packages.run(
                folder,
                Map.of(),
                Packages.Typist.NOBODY,
                command,
                "licence",
                "issue",
                "--key",
                "keys/private.pem",
                "--network",
                "901-1",
                "--features",
                "all",
                "--until",
                "9999-01-01",
                "--out",
                "all.licence");
        Files.copy(
                folder.resolve("keys/public.pem"),
                Files.createDirectories(karaf.resolve("etc/tetra-ss")).resolve("licence-trust.pem"));
    }

    /** Until this is done, the console's feature does not install. */
    private void prepareWebConsole(Path home) throws Exception {
        Files.writeString(
                karaf.resolve("etc/custom.properties"),
                Files.readString(home.resolve("console/framework.properties")) + ANY_LOOPBACK_PORT,
                StandardOpenOption.APPEND);
        String login = Packages.run(
                folder,
                Map.of(),
                (keyboard, screen) -> type(keyboard, PASSWORD),
                home.resolve("bin/tetra-ss").toString(),
                "console-login",
                "anna",
                "9001");
        Files.writeString(karaf.resolve("etc/tetra.ss.console.cfg"), "logins = " + login);
    }

    private static void checkWebConsole(OutputStream keyboard, Callable<String> screen) {
        Pattern endpoint = Pattern.compile("osgi.http.endpoint = \\[?(http://127.0.0.1:\\d+/)");
        Matcher found = Awaitility.await()
                .atMost(Packages.PATIENCE)
                .until(() -> endpoint.matcher(screen.call()), Matcher::find);
        HttpClient client = HttpClient.newHttpClient();
        Function<String, HttpResponse<String>> servicesFor = credentials -> client.sendAsync(
                        HttpRequest.newBuilder(URI.create(found.group(1) + "system/console/tetra-ss/api/services"))
                                .header(
                                        "Authorization",
                                        "Basic " + Base64.getEncoder().encodeToString(credentials.getBytes(UTF_8)))
                                .build(),
                        HttpResponse.BodyHandlers.ofString())
                .join();

        Awaitility.await().atMost(Packages.PATIENCE).ignoreExceptions().untilAsserted(() -> {
            assertThat(servicesFor.apply("anna:" + PASSWORD).body()).contains("\"tpi\"", "tetra-ss console");
            assertThat(servicesFor.apply("admin:admin").statusCode()).isEqualTo(401);
        });
    }

    private static void checkRemoteApi(int port, Callable<String> screen) {
        Matcher token =
                Awaitility.await().until(() -> Pattern.compile("tss_\\w+").matcher(screen.call()), Matcher::find);
        HttpRequest request = HttpRequest.newBuilder(
                        URI.create("http://127.0.0.1:" + port + "/api/v1/subscribers/1001"))
                .header("Authorization", "Bearer " + token.group())
                .build();
        assertThat(HttpClient.newHttpClient()
                        .sendAsync(request, HttpResponse.BodyHandlers.ofString())
                        .join()
                        .body())
                .contains("Anna");
    }

    private static int freePort() throws IOException {
        try (ServerSocket probe = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return probe.getLocalPort();
        }
    }

    private void unpackKaraf() throws Exception {
        karaf = Files.createDirectory(folder.resolve("karaf"));
        Packages.run(
                karaf,
                Map.of(),
                Packages.Typist.NOBODY,
                "tar",
                "xzf",
                System.getProperty("karaf.archive"),
                "--strip-components=1");
        Path features = karaf.resolve("etc/org.apache.karaf.features.cfg");
        String local = Files.readString(features).replaceAll("(?m)^\\s*(ssh|management|instance)/.*\\R", "");
        assertThat(local).doesNotContain("ssh", "management/");
        Files.writeString(features, local);
        Files.writeString(
                karaf.resolve("etc/custom.properties"),
                "\nkaraf.shutdown.port = -1\nkaraf.delay.console = true\n" + ANY_LOOPBACK_PORT,
                StandardOpenOption.APPEND);
        Files.writeString(
                karaf.resolve("etc/org.ops4j.pax.url.mvn.cfg"),
                "\norg.ops4j.pax.url.mvn.offline = true\norg.ops4j.pax.url.mvn.repositories =\norg.ops4j.pax.url.mvn.localRepository = "
                        + folder.resolve("empty") + "\n",
                StandardOpenOption.APPEND);
    }

    private String console(String... commands) throws Exception {
        return console(Packages.Typist.NOBODY, commands);
    }

    private String console(Packages.Typist beforeShutdown, String... commands) throws Exception {
        String said = Packages.run(
                karaf,
                Map.of(
                        "JAVA_HOME",
                        System.getProperty("java.home"),
                        "EXTRA_JAVA_OPTS",
                        "-XX:TieredStopAtLevel=1 -Duser.home=" + folder),
                (keyboard, screen) -> {
                    // The prompt comes before Karaf's own commands do.
                    Awaitility.await()
                            .atMost(Packages.PATIENCE)
                            .pollInterval(Duration.ofMillis(500))
                            .until(() -> {
                                if (screen.call().contains("@root")) {
                                    type(keyboard, "service:wait org.apache.karaf.features.BootFinished; kar:list");
                                }
                                return screen.call().contains(BOOTED);
                            });
                    type(keyboard, String.join("\n", commands));
                    beforeShutdown.type(keyboard, screen);
                    type(keyboard, "system:shutdown -f");
                },
                karaf.resolve("bin/karaf").toString());
        return said.substring(said.indexOf(BOOTED));
    }

    private static void type(OutputStream keyboard, String lines) throws IOException {
        keyboard.write((lines + "\n").getBytes(UTF_8));
        keyboard.flush();
    }

    private static String install(String name) {
        return "kar:install "
                + Packages.FOLDER
                        .resolve("tetra-ss-" + name + "-" + Packages.VERSION + ".kar")
                        .toUri();
    }

    private Path secondVersionOf(Path jar) throws IOException {
        Path copy = Files.copy(jar, folder.resolve("second.jar"));
        try (FileSystem inside = FileSystems.newFileSystem(copy)) {
            Path manifest = inside.getPath(JarFile.MANIFEST_NAME);
            Files.writeString(
                    manifest, Files.readString(manifest).replaceFirst("Bundle-Version: .*", "Bundle-Version: 9.0.0"));
        }
        return copy;
    }
}
