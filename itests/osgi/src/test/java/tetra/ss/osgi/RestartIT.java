package tetra.ss.osgi;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import org.junit.Before;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

/** The lab as a real process, stopped or killed during a change and started again. */
public class RestartIT {
    private static final String ASK = "lab:send 9001 \"" + DeployingSwitch.tpiInterrogate(1001) + "\"";

    private record Run(int status, String said) {
        List<String> versionsOf(String name) {
            return said.lines()
                    .filter(line -> line.matches(".*[|.]tetra.ss." + name + "( .*|[|].*)"))
                    .map(line -> line.split("\\|"))
                    .map(cell -> cell[1].strip() + " " + cell[4])
                    .toList();
        }
    }

    @Rule
    public final TemporaryFolder folder = new TemporaryFolder();

    private Path root;

    @Before
    public void defineAName() throws Exception {
        root = folder.getRoot().toPath();
        assertEquals(0, lab(0, "tpi:define 1001 Anna").status());
    }

    @Test
    public void aKillAtAnyStepOfAServicesUpgradeLeavesOneVersionRunning() throws Exception {
        killAtEachStep("tpi", step -> "9.2." + step, 1);
    }

    @Test
    public void soDoesOneWhileTheStoreIsReplacedByAnotherBuildOfItsVersion() throws Exception {
        // The first two steps are the trial of the manifest, which the test above has covered.
        killAtEachStep("store", step -> DeployingSwitch.SHIPPED, 3);
    }

    @Test
    public void anUpgradeAFaultAndAnUndeployAllOutlastAnOrderlyStop() throws Exception {
        lab(0, deploy(Build.of("tpi", "9.2.0")), deploy(Build.of("core", "9.2.0")));

        Run upgraded = lab(0, "lb -s", deploy(Build.tpiThatThrows("9.3.0")), ASK);
        assertEquals(List.of("Active 9.2.0"), upgraded.versionsOf("core"));
        assertEquals(List.of("Active 9.2.0"), upgraded.versionsOf("tpi"));

        assertEquals(List.of("Active 9.2.0"), lab(0, "lb -s", "ss:undeploy tpi").versionsOf("tpi"));

        Run undeployed = lab(0, "lb -s", "ss:rollback tpi", ASK);
        assertEquals(List.of(), undeployed.versionsOf("tpi"));
        DeployingSwitch.assertHas(undeployed.said(), "Anna");
    }

    @Test
    public void leavingAServiceOutDoesNotDiscardItsUpgrade() throws Exception {
        lab(0, deploy(Build.of("tpi", "9.2.0")), "ss:commit tpi");
        Process without = new ProcessBuilder(
                        "sh", Build.HOME + "/bin/tetra-ss", "lab", "--data", root + "/data", "--without", "tpi")
                .redirectErrorStream(true)
                .start();
        without.getOutputStream().close();
        DeployingSwitch.assertHas(new String(without.getInputStream().readAllBytes(), UTF_8), "use ss:undeploy");
        assertEquals(1, without.waitFor());
        assertEquals(List.of("Active 9.2.0"), lab(0, "lb -s").versionsOf("tpi"));
    }

    /** Each run first shows what the kill before it has left. */
    private void killAtEachStep(String name, IntFunction<String> version, int first) throws Exception {
        String guillotine = "start -t " + guillotine().toUri();
        Set<String> allowed = Set.of("Active " + DeployingSwitch.SHIPPED);
        int kills = 0;
        for (int step = first; ; step++) {
            Build next = Build.of(name, version.apply(step)).with("step", new byte[step]);
            Run run = lab(step, "lb -s", ASK, guillotine, deploy(next), "ss:commit " + name, "uninstall guillotine");
            List<String> found = run.versionsOf(name);
            assertTrue(
                    "before step " + step + ":\n" + run.said(),
                    found.size() == 1
                            && allowed.containsAll(found)
                            && run.said().contains("Anna"));
            allowed = new HashSet<>(List.of(found.get(0), "Active " + version.apply(step)));
            if (run.status() != Guillotine.STATUS) {
                assertEquals(run.said(), 0, run.status());
                break;
            }
            kills++;
        }
        assertTrue("killed only " + kills + " times", kills >= 4);
    }

    private String deploy(Build build) throws IOException {
        return DeployingSwitch.deployOf(build.in(root));
    }

    private Path guillotine() throws IOException {
        Manifest manifest = new Manifest(new ByteArrayInputStream("""
                Manifest-Version: 1.0
                Bundle-ManifestVersion: 2
                Bundle-SymbolicName: guillotine
                Bundle-Activator: tetra.ss.osgi.Guillotine
                Import-Package: org.osgi.framework
                """.getBytes(UTF_8)));
        Path jar = root.resolve("guillotine.jar");
        try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar), manifest);
                InputStream code = Guillotine.class.getResourceAsStream("Guillotine.class")) {
            out.putNextEntry(new JarEntry("tetra/ss/osgi/Guillotine.class"));
            code.transferTo(out);
        }
        return jar;
    }

    private Run lab(int dieAtStep, String... script) throws Exception {
        Path file = Files.write(root.resolve("script.gosh"), List.of(script));
        ProcessBuilder command = new ProcessBuilder(
                "sh", Build.HOME + "/bin/tetra-ss", "lab", "--data", root + "/data", file.toString());
        command.environment().put("DIE_AT_STEP", Integer.toString(dieAtStep));
        command.environment().put("JAVA_OPTS", "-Djava.io.tmpdir=" + root);
        Process process = command.redirectErrorStream(true).start();
        String said = new String(process.getInputStream().readAllBytes(), UTF_8);
        return new Run(process.waitFor(), said);
    }
}
