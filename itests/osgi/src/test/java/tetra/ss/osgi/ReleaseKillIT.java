package tetra.ss.osgi;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;
import static tetra.ss.osgi.DeployingSwitch.assertHas;

import java.nio.file.Path;
import java.util.List;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

/**
 * Kills the process in the step from release 0.1.0 to today's, and in its rollback. With {@code -Dtetra.killEvery=N}
 * it also does so at every Nth bundle event, which takes some minutes.
 */
public class ReleaseKillIT {
    @Rule
    public final TemporaryFolder folder = new TemporaryFolder();

    @Test
    public void afterAKillBeforeTheCommitTheOldReleaseRuns() throws Exception {
        Path root = folder.getRoot().toPath();
        List<String> old;
        try (VendorFramework vendor = new VendorFramework(root)) {
            ReleaseIT.prepare(vendor);
            old = vendor.ours();
        }
        String deploy = DeployingSwitch.deployOf(Build.HOME);
        int stride = Integer.getInteger("tetra.killEvery", 0);
        for (int event = 1; stride > 0 && kill(root, "#" + event, deploy, "ss:rollback release"); event += stride) {
            assertRuns(root, old);
        }
        // The new contracts and core are in, and the other bundles are still the old ones.
        assertTrue(kill(root, "UPDATED tetra.ss.core", deploy));
        assertHas(assertRuns(root, old), "rolled back: the switch stopped in mid-change");
        // On probation.
        kill(root, "never", deploy);
        assertRuns(root, old);
    }

    /** Returns the history. */
    private static String assertRuns(Path root, List<String> bundles) throws Exception {
        try (VendorFramework vendor = new VendorFramework(root)) {
            vendor.awaitServices();
            assertEquals(bundles, vendor.ours());
            assertHas(vendor.run("switch:call", "switch:talk 1"), ReleaseIT.ANNA);
            return vendor.run("ss:history");
        }
    }

    /** Returns whether the process was killed before its commands had ended. */
    private static boolean kill(Path root, String when, String... commands) throws Exception {
        ProcessBuilder command = new ProcessBuilder(
                System.getProperty("java.home") + "/bin/java",
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Djava.io.tmpdir=" + root,
                "-Dtetra.ss.home=" + Build.HOME,
                "-cp",
                System.getProperty("java.class.path"),
                VendorFramework.class.getName(),
                root.toString(),
                when);
        command.command().addAll(List.of(commands));
        Process process = command.redirectErrorStream(true).start();
        String said = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertTrue(said, process.waitFor() == VendorFramework.KILLED || process.exitValue() == 0);
        System.out.println(when + ": " + said.lines().reduce("", (earlier, last) -> last));
        return process.exitValue() == VendorFramework.KILLED;
    }
}
