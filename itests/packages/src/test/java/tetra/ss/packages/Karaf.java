package tetra.ss.packages;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.awaitility.Awaitility;

/**
 * Stock Karaf as a server, with no Maven repository and no JMX, driven by OpenSSH on loopback. Its logins are the
 * administrators alice and bob, the manager max and the viewer vera.
 */
final class Karaf implements AutoCloseable {
    static final String PASSWORD = "only-for-this-test";

    /** What a client printed, and its exit status. */
    record Run(int status, String said) {}

    private final Path home;
    private final int port = freePort();
    private Process server;

    Karaf(Path folder) throws Exception {
        home = Files.createDirectories(folder.resolve("karaf"));
        Packages.run(
                home,
                Map.of(),
                Packages.Typist.NOBODY,
                "tar",
                "xzf",
                System.getProperty("karaf.archive"),
                "--strip-components=1");
        Path features = home.resolve("etc/org.apache.karaf.features.cfg");
        Files.writeString(
                features, Files.readString(features).replaceAll("(?m)^\\s*(management|instance|diagnostic)/.*\\R", ""));
        append("etc/custom.properties", "karaf.shutdown.port = -1");
        append("etc/org.apache.karaf.shell.cfg", "sshHost = 127.0.0.1", "sshPort = " + port);
        append(
                "etc/org.ops4j.pax.url.mvn.cfg",
                "org.ops4j.pax.url.mvn.offline = true",
                "org.ops4j.pax.url.mvn.repositories =",
                "org.ops4j.pax.url.mvn.localRepository = " + home.resolve("empty"));
        append(
                "etc/users.properties",
                "alice = " + PASSWORD + ",admin,manager,viewer,ssh",
                "bob = " + PASSWORD + ",admin,manager,viewer,ssh",
                "max = " + PASSWORD + ",manager,viewer,ssh",
                "vera = " + PASSWORD + ",viewer,ssh");
        Files.setPosixFilePermissions(
                Files.writeString(home.resolve("askpass"), "#!/bin/sh\necho \"$PASSWORD\"\n"),
                PosixFilePermissions.fromString("rwx------"));
    }

    static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }

    /** Returns the command that installs one of the kars just built. */
    static String install(String name) {
        return "kar:install "
                + Packages.FOLDER
                        .resolve("tetra-ss-" + name + "-" + Packages.VERSION + ".kar")
                        .toUri();
    }

    Path home() {
        return home;
    }

    void append(String file, String... lines) throws IOException {
        Files.writeString(
                home.resolve(file),
                "\n" + String.join("\n", lines) + "\n",
                StandardOpenOption.CREATE,
                StandardOpenOption.APPEND);
    }

    /** Runs what {@code bin/start} runs, as a child of this process, and waits until Karaf takes commands. */
    void start(String... arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of(home.resolve("bin/karaf").toString(), "server"));
        command.addAll(List.of(arguments));
        server = builder(command)
                .redirectOutput(home.resolve("server.txt").toFile())
                .start();
        Awaitility.await().atMost(Packages.PATIENCE).ignoreExceptions().until(() -> {
            new Socket(InetAddress.getLoopbackAddress(), port).close();
            return true;
        });
        await("service:wait org.apache.karaf.features.BootFinished; kar:list", "KAR Name");
    }

    void stop() throws Exception {
        ssh("alice", "system:shutdown -f");
        assertThat(requireNonNull(server).waitFor(Packages.PATIENCE.toSeconds(), TimeUnit.SECONDS))
                .isTrue();
    }

    /** Runs commands as alice, and fails unless all of them succeed. */
    String run(String... commands) throws Exception {
        Run run = ssh("alice", String.join("\n", commands));
        assertThat(run.status).as(run.said).isZero();
        return run.said;
    }

    /** Repeats a command until it prints a text. */
    void await(String command, String text) {
        Awaitility.await()
                .atMost(Packages.PATIENCE)
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(300))
                .untilAsserted(() -> assertThat(ssh("alice", command).said).contains(text));
    }

    Run ssh(String login, String command) throws Exception {
        return ssh(login, PASSWORD, command);
    }

    Run ssh(String login, String password, String command) throws Exception {
        List<String> words = new ArrayList<>(List.of("ssh", "-F", "none", "-p", Integer.toString(port), "-l", login));
        for (String option : List.of(
                "StrictHostKeyChecking=accept-new",
                "UserKnownHostsFile=" + home.resolve("known_hosts"),
                "PreferredAuthentications=password",
                "NumberOfPasswordPrompts=1",
                "KexAlgorithms=ecdh-sha2-nistp256",
                "LogLevel=ERROR")) {
            words.addAll(List.of("-o", option));
        }
        words.addAll(List.of("127.0.0.1", command));
        ProcessBuilder builder = builder(words);
        builder.environment()
                .putAll(Map.of("SSH_ASKPASS", home + "/askpass", "SSH_ASKPASS_REQUIRE", "force", "PASSWORD", password));
        return finish(builder, "");
    }

    /** Gives a script to {@code bin/client} in batch mode. */
    Run batch(String login, String script) throws Exception {
        return finish(
                builder(List.of(
                        home + "/bin/client",
                        "-h",
                        "127.0.0.1",
                        "-a",
                        Integer.toString(port),
                        "-u",
                        login,
                        "-p",
                        PASSWORD,
                        "-b")),
                script);
    }

    String log() throws IOException {
        return new String(Files.readAllBytes(home.resolve("data/log/karaf.log")), UTF_8);
    }

    /** Kills Karaf, if it runs. */
    @Override
    public void close() {
        if (server != null) {
            server.descendants().forEach(ProcessHandle::destroyForcibly);
            server.destroyForcibly().onExit().join();
        }
    }

    private ProcessBuilder builder(List<String> command) {
        ProcessBuilder builder =
                new ProcessBuilder(command).directory(home.toFile()).redirectErrorStream(true);
        builder.environment().remove("SSH_AUTH_SOCK");
        builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
        builder.environment().put("JAVA_TOOL_OPTIONS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -Duser.home=" + home);
        return builder;
    }

    private Run finish(ProcessBuilder builder, String input) throws Exception {
        Path output = Files.createTempFile(home, "output", ".txt");
        Process client = builder.redirectOutput(output.toFile()).start();
        try {
            try (OutputStream keyboard = client.getOutputStream()) {
                keyboard.write(input.getBytes(UTF_8));
            }
            assertThat(client.waitFor(Packages.PATIENCE.toSeconds(), TimeUnit.SECONDS))
                    .as("%s", builder.command())
                    .isTrue();
            // Karaf hangs up after each command, and OpenSSH sometimes says so.
            String said =
                    new String(Files.readAllBytes(output), UTF_8).replaceAll("Connection to \\S+ closed.*\\R", "");
            return new Run(client.exitValue(), said);
        } finally {
            client.destroyForcibly();
            Files.delete(output);
        }
    }
}
