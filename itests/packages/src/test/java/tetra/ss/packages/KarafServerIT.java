package tetra.ss.packages;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/** One Karaf, installed as the guide says over the files that release 0.1.0 left, and used over SSH. */
@Tag("karaf")
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class KarafServerIT {
    private static final Path RELEASED = Packages.FOLDER.resolve("../../../cnf/releases/0.1.0/data");

    @TempDir
    static Path folder;

    private static Guide guide;
    private static Karaf karaf;

    @BeforeAll
    static void install() throws Exception {
        guide = new Guide(Packages.unpackInto(folder));
        karaf = new Karaf(folder);
        guide.setUp(karaf.home());
        Path old = Files.createDirectories(karaf.home().resolve("data/tetra-ss"));
        for (String file : List.of("store.db", "audit.key")) {
            Files.copy(RELEASED.resolve(file), old.resolve(file));
        }
        karaf.start();
        installKars();
        assertThat(karaf.run(guide.firstSteps())).contains("9001 tpi.manage", "1001: \"Anna\"", "service tpi active");
    }

    @AfterAll
    static void stop() {
        karaf.close();
    }

    @Test
    void aScriptPrintsEachResultAndEndsAtItsFirstFailure() throws Exception {
        Karaf.Run run = karaf.batch(
                "bob",
                "ss:grant 1002 tpi.mange 1002\ntpi:define 1002 007\ntpi:interrogate 1002\ntpi:define 3000 X\nss:user\n");

        assertThat(run.status()).isEqualTo(1);
        assertThat(run.said())
                .containsSubsequence("warning: ", "1002: \"007\"", "3000: ")
                .doesNotContain("acting as", "usage");
        assertThat(karaf.run("tpi:define 1003 null", "x = tpi:interrogate 1003", "echo got $x", "ss:status | grep tpi"))
                .startsWith("1003: \"null\"")
                .hasLineCount(3)
                .contains("got 1003", "version");
        assertThat(karaf.run("tpi:define 1003 Jürgen", "tpi:interrogate 1003")).contains("Jürgen");
        assertThat(karaf.log()).as("the log names no subscriber").doesNotContain("3000: ");
    }

    @Test
    void everyCommandGivesItsUsage() throws Exception {
        List<String> names = karaf.run("ss:help")
                .lines()
                .filter(line -> line.matches("\\w+:.*"))
                .map(line -> line.split(" ", 2)[0])
                .distinct()
                .toList();
        assertThat(names).contains("ss:import", "ss:deploy", "ss:licence", "ss:health", "audit:search", "tpi:define");

        assertThat(karaf.run(names.stream().map(name -> name + " --help").collect(Collectors.joining("\n"))))
                .containsSubsequence(names);
        assertFails("alice", "ss:import names", "usage: ss:import KIND");
        assertFails("alice", "tpi:define Anna 1001", "usage: tpi:define IDS");
        assertThat(karaf.run("tpi:activate 1001 SPEECH Name", "ss:export NAMES"))
                .contains("1001,Anna");
        assertFails("alice", "ss:export names dry-run", "usage: ss:export");
        assertFails("alice", "ss:backup Dry-Run", "is not an option in this place");
        assertThat(karaf.home()).isDirectoryNotContaining("regex:(?i).*dry-run");
    }

    @Test
    void aCriticalHealthFails() throws Exception {
        Path licence = karaf.home().resolve("etc/tetra-ss/licences/trial.licence");
        Path copy = Files.copy(licence, folder.resolve("trial.licence"));
        karaf.run("ss:health licences", "ss:licence REMOVE trial.licence");
        try {
            karaf.await("ss:health licences", "CRITICAL");
            assertFails("vera", "ss:health", "licences CRITICAL");
        } finally {
            karaf.run("ss:licence add " + copy);
        }
        karaf.await("ss:status", "service tpi active");
    }

    @Test
    void rolesHoldForOurCommandsAndForAServiceThatIsDeployedLater() throws Exception {
        karaf.run("ss:deploy " + guide.home().resolve("examples/tetra.ss.example.jar"), "ss:commit example");
        karaf.await("curfew:lift --help", "curfew:lift SSI");

        assertThat(karaf.ssh("vera", "ss:status").said()).contains("service tpi active");
        assertThat(karaf.ssh("max", "curfew:lift --help").status()).isZero();
        for (String command : List.of(
                "ss:grant 9001 dl.listen all",
                "ss:deploy x.jar",
                "grant",
                "audit:search",
                "audit:rotate",
                "ss:forget 1001",
                "curfew:lift 1001")) {
            assertFails("vera", command, "Command not found");
        }
        assertFails("max", "ss:grant 9001 dl.listen all", "Command not found");
        assertThat(karaf.run("audit:search permission ss.deploy"))
                .contains("ss:deploy tetra.ss.example.jar: ordered; by karaf:alice");
    }

    @Test
    void theTrailNamesEachPersonAndEachFailedLogin() throws Exception {
        Path names = Files.writeString(folder.resolve("names.csv"), "ssi,name\n1005,Eva\n");
        Path backup = folder.resolve("backup.zip");
        karaf.ssh(
                "bob",
                "USER = alice\nss:grant 1004 tpi.manage 1004\nss:revoke 1004 tpi.manage\nss:import names " + names);
        karaf.ssh("max", "tpi:define 1004 Dora");
        karaf.run("ss:backup " + backup, "ss:restore " + backup);
        assertThat(karaf.ssh("bob", "a slip", "ss:status").status()).isNotZero();

        karaf.await("audit:search permission ss.login", "; by karaf:bob");
        assertThat(karaf.run("audit:search | grep --color=never karaf:"))
                .containsPattern("granted.*1004.*; by karaf:bob")
                .containsPattern("revoked.*1004.*; by karaf:bob")
                .containsPattern("tpi.change.*1005.*ss:import; by karaf:bob")
                .containsPattern("tpi.change.*1004.*tpi:define; by karaf:max")
                .containsPattern("restore.*; by karaf:alice")
                .containsPattern("login failed from 127.0.0.1:\\d+; by karaf:bob");
    }

    @Test
    void eachLoginCanActAsItsOwnIdentity() throws Exception {
        Path settings = karaf.home().resolve("etc/tetra.ss.commands.cfg");
        Files.writeString(settings, "operator = 9001\nlogins = alice=1001, bob=1002\n");
        try {
            karaf.await("ss:user", "acting as 1001");
            assertFails("bob", "tpi:define 1001 Bob", "not authorized");
            assertFails("max", "tpi:define 1001 Max", "gives your login no identity");
        } finally {
            Files.writeString(settings, "operator = 9001\n");
            karaf.await("ss:user", "acting as 9001");
        }
    }

    @Test
    @Order(Integer.MAX_VALUE)
    void aCleanStartLosesNothingOnEitherDatabase() throws Exception {
        assertThat(karaf.home().resolve("tetra-ss-data/audit.key"))
                .hasSameBinaryContentAs(RELEASED.resolve("audit.key"));
        karaf.run("ss:deploy " + guide.home().resolve("bundles/tetra.ss.as.api.jar"));
        try (Postgres postgres = new Postgres()) {
            Path store = karaf.home().resolve("etc/tetra.ss.store.cfg");
            Files.writeString(store, "url = " + postgres.url() + "\n");
            karaf.await("ss:grants", "no grants");
            karaf.await("ss:status", "service tpi active");
            karaf.run("ss:grant 9001 tpi.manage all", "ss:grant 9001 audit.read all", "tpi:define 1001 Shared");
            String node = karaf.run("audit:nodes");
            karaf.stop();
            Path inReach = Files.writeString(karaf.home().resolve("data/tetra-ss/in-reach"), "");
            // The other way to clean, which follows links.
            karaf.append("etc/system.properties", "karaf.clean.all = true");

            karaf.start("clean");
            installKars();

            assertThat(inReach).doesNotExist();
            assertThat(karaf.run("audit:nodes")).isEqualTo(node);
            assertThat(karaf.run("tpi:interrogate 1001", "audit:search", "ss:history"))
                    .contains("\"Shared\"", "tpi:define; by karaf:alice", "tetra.ss.as.api");
            karaf.await("ss:health core", "core OK");
            assertThat(karaf.home().resolve("tetra-ss-data")).isDirectoryContaining("glob:**checkpoint*");

            Files.writeString(store, "url =\n");
            karaf.await("tpi:interrogate 1001", "\"Anna\"");
            karaf.await("ss:health core", "core OK");
            assertThat(karaf.run("audit:search")).contains("tpi:define; by karaf:alice");
        }
    }

    private static void installKars() throws Exception {
        karaf.run(
                "KARS = " + Packages.FOLDER,
                "TETRA = " + guide.home(),
                guide.blocks("In Karaf").get(0));
        karaf.await("ss:status", "service tpi active");
    }

    private static void assertFails(String login, String command, String text) throws Exception {
        Karaf.Run run = karaf.ssh(login, command);
        assertThat(run.said()).contains(text);
        assertThat(run.status()).as(command).isEqualTo(1);
    }
}
