package tetra.ss.packages;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import aQute.bnd.build.Container;
import biz.aQute.resolve.Bndrun;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The install guide in plain Felix, with the jars that it names and with those that bnd resolves. */
class FelixIT {
    @TempDir
    static Path unpacked;

    private static Guide guide;
    private static Path licensed;

    @TempDir
    Path folder;

    @BeforeAll
    static void unpack() throws Exception {
        guide = new Guide(Packages.unpackInto(unpacked));
        licensed = Files.createDirectory(unpacked.resolve("licensed"));
        guide.setUp(licensed);
    }

    @Test
    void theGuideLeadsToAFirstGrantAndAFirstName() throws Exception {
        guide.run(folder, guide.blocks("In Felix").get(0), Packages.Typist.NOBODY);
        Files.writeString(folder.resolve("script.gosh"), "tpi:define 1002 null\ntpi:interrogate 1002\nss:user\n");

        String said = start((keyboard, screen) -> {
            type(keyboard, "stop tetra.ss.tpi\nstart tetra.ss.tpi\nrefresh\nsource script.gosh\n");
            repeatUntil(keyboard, screen, "", "acting as 9001");
            Files.writeString(folder.resolve("etc/tetra.ss.commands.cfg"), "operator = 1003\n");
            repeatUntil(keyboard, screen, "ss:user", "acting as 1003");
        });

        assertThat(said).contains("1002: \"null\"").doesNotContain("Exception");
    }

    @Test
    void aPlainResolveOfOneServiceGivesAWorkingSystem() throws Exception {
        Path bundles = Files.createDirectory(folder.resolve("bundle"));
        for (Path jar : resolve("")) {
            Files.copy(jar, bundles.resolve(jar.getFileName()));
        }
        assertThat(bundles).isDirectoryNotContaining("glob:**.lab.*");
        Files.copy(guide.home().resolve("examples/tetra.ss.lab.minimal.jar"), bundles.resolve("the-adapter.jar"));

        start(Packages.Typist.NOBODY);
    }

    @Test
    void eachServiceThatOurBundlesNeedIsDeclaredByOne() throws Exception {
        String all;
        try (Stream<Path> jars = Stream.concat(
                Files.list(guide.home().resolve("bundles")),
                Files.list(guide.home().resolve("services")))) {
            all = jars.map(jar -> jar.getFileName().toString().replaceFirst("\\.jar$", ""))
                    .filter(name -> name.startsWith("tetra.ss."))
                    .map(name -> "bnd.identity;id=" + name)
                    .collect(Collectors.joining(","));
        }

        assertThat(resolve("-resolve.effective: active\n-runrequires.all: " + all))
                .anyMatch(jar -> jar.toString().contains("tetra.ss.store"));
    }

    private List<Path> resolve(String more) throws Exception {
        Path file = Files.writeString(
                folder.resolve("switch.bndrun"),
                "TETRA = " + guide.home() + "\n"
                        + guide.blocks("Resolving with bnd")
                                .get(0)
                                .replace("index.xml", "index.xml;cache=" + folder.resolve("cache"))
                        + more);
        try (Bndrun run = Bndrun.createBndrun(null, file.toFile())) {
            run.setProperty("-runbundles", run.resolve(false, false));
            assertThat(run.getErrors()).isEmpty();
            List<Path> jars = new ArrayList<>();
            for (Container bundle : run.getRunbundles()) {
                jars.add(bundle.getFile().toPath());
            }
            return jars;
        }
    }

    /** Starts Felix and takes the first steps, as the guide says. */
    private String start(Packages.Typist then) throws Exception {
        Packages.run(folder, Map.of(), Packages.Typist.NOBODY, "cp", "-R", licensed + "/etc", ".");
        String said = guide.run(folder, guide.blocks("In Felix").get(1), (keyboard, screen) -> {
            repeatUntil(keyboard, screen, "ss:status", "service tpi active");
            type(keyboard, guide.firstSteps());
            then.type(keyboard, screen);
            type(keyboard, "exit 0\n");
        });
        // Gogo reports its own exit as an interruption.
        String steps = said.substring(said.indexOf("service tpi active")).replace("InterruptedException", "");
        assertThat(steps).contains("grant 1: 9001 tpi.manage", "1001: \"Anna\"");
        return steps;
    }

    private static void repeatUntil(OutputStream keyboard, Callable<String> screen, String command, String text) {
        Awaitility.await()
                .atMost(Packages.PATIENCE)
                .pollInterval(Duration.ofMillis(250))
                .untilAsserted(() -> {
                    type(keyboard, command + "\n");
                    assertThat(screen.call()).contains(text);
                });
    }

    private static void type(OutputStream keyboard, String lines) throws IOException {
        keyboard.write(lines.getBytes(UTF_8));
        keyboard.flush();
    }
}
