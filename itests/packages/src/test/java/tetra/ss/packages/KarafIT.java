package tetra.ss.packages;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.Map;
import java.util.jar.JarFile;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Stock Karaf with no Maven repository, no SSH, no JMX and no shutdown port, driven through its own console. */
class KarafIT {
    private static final String BOOTED = "KAR Name";

    @TempDir
    Path folder;

    private Path karaf;

    @Test
    void eachKarInstallsOfflineAndItsCommandsWork() throws Exception {
        unpackKaraf();
        Path home = Packages.unpackInto(folder);
        issueLicence(home);
        Files.writeString(karaf.resolve("etc/tetra.ss.commands.cfg"), "operator = 9001\n");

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
                "ss:status");

        assertThat(said)
                .doesNotContain("Error executing", "Command not found", "faults.")
                .contains("tetra.ss.isiss.Entity")
                .contains(
                        "tpi OK: version 9.0.0",
                        "metrics-port OK",
                        "set up 1002 to 1001",
                        "1002 to 1001, priority",
                        "no peers",
                        "connected calls")
                .containsPattern("Active.*tetra.ss.sip")
                .contains("mnemonic=\"Anna\"", "1004 <- D-SETUP", "9001 <- D-SETUP", "-> 9.0.0: committed")
                .contains("service al active", "service as active", "service dl active", "service tpi active");
        assertThat(console("ss:history", "bundle:list -s | grep tetra.ss.tpi", "tpi:interrogate 1001"))
                .containsPattern("Active.*9\\.0\\.0.*tetra.ss.tpi")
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
                "\nkaraf.shutdown.port = -1\nkaraf.delay.console = true\n",
                StandardOpenOption.APPEND);
        Files.writeString(
                karaf.resolve("etc/org.ops4j.pax.url.mvn.cfg"),
                "\norg.ops4j.pax.url.mvn.offline = true\norg.ops4j.pax.url.mvn.repositories =\norg.ops4j.pax.url.mvn.localRepository = "
                        + folder.resolve("empty") + "\n",
                StandardOpenOption.APPEND);
    }

    private String console(String... commands) throws Exception {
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
                    type(keyboard, String.join("\n", commands) + "\nsystem:shutdown -f");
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
