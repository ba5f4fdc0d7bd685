package tetra.ss.osgi;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;
import static tetra.ss.osgi.DeployingSwitch.SHIPPED;
import static tetra.ss.osgi.DeployingSwitch.assertHas;
import static tetra.ss.osgi.DeployingSwitch.deployOf;
import static tetra.ss.osgi.RunningSwitch.eventually;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import org.junit.After;
import org.junit.Before;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;
import org.osgi.framework.BundleEvent;
import org.osgi.framework.SynchronousBundleListener;
import tetra.ss.osgi.vendor.SwitchAdapter;

/** Release 0.1.0, in a vendor's switch with a call up, becomes today's by the procedure in {@code docs/upgrading.md}. */
public class ReleaseIT {
    /** EN 300 392-9 table 17: scheme 1, 32 bits, "Anna". */
    static final String ANNA = "0000001 00100000 01000001 01101110 01101110 01100001".replace(" ", "");

    private static final String SESSIONS = "audit:search about 1001 kind ended";
    private static final String MONITORED = "{1=[1001, 1002, 9001]}";
    private static final String UNMONITORED = "{1=[1001, 1002]}";

    @Rule
    public final TemporaryFolder folder = new TemporaryFolder();

    private final Set<String> stopped = new ConcurrentSkipListSet<>();
    private Path root;
    private VendorFramework vendor;

    /** Fills the store, and takes the procedure's first step. */
    static void prepare(VendorFramework vendor) throws Exception {
        vendor.installRelease010();
        for (String permission : List.of("tpi.manage", "dl.listen", "audit.read")) {
            vendor.run("ss:grant 9001 " + permission + " all");
        }
        vendor.run("tpi:define 1001 Anna", "tpi:activate 2001", "dl:activate 1001", "switch:call");
        eventually("the call is monitored", () -> vendor.run("switch:calls").equals(MONITORED));
        vendor.run("update tetra.ss.deployer " + Build.shipped("deployer").toUri());
        vendor.awaitServices();
    }

    @Before
    public void startRelease010() throws Exception {
        root = folder.getRoot().toPath();
        vendor = new VendorFramework(root);
        prepare(vendor);
        vendor.context().addBundleListener((SynchronousBundleListener) event -> {
            if (event.getType() == BundleEvent.STOPPING) {
                stopped.add(event.getBundle().getSymbolicName());
            }
        });
    }

    @After
    public void stop() throws Exception {
        vendor.close();
    }

    @Test
    public void release010BecomesTodaysAndGoesBackWithItsCallAndItsData() throws Exception {
        List<String> before = vendor.ours();
        String plan = vendor.run(deployOf(Build.HOME) + " dry-run");
        assertHas(plan, "replace tetra.ss.codec 0.1.0 -> " + SHIPPED);
        assertHas(plan, "refresh tetra.ss.deployer\n  refresh vendor.adapter\n");
        assertFalse(plan, plan.contains("vendor.switch"));
        assertEquals(Set.of(), stopped);
        assertEquals(before, vendor.ours());
        assertEquals(MONITORED, vendor.run("switch:calls"));

        assertHas(vendor.run(deployOf(Build.HOME)), "on probation");
        assertHas(vendor.run("switch:talk 1"), ANNA);
        Path away = Files.move(root.resolve("deployer/jars"), root.resolve("away"));
        assertThrows(IllegalStateException.class, () -> vendor.run("ss:rollback release"));
        assertRefused(deployOf(Build.HOME), "could not be rolled back", "is gone");
        assertHas(vendor.run("(ss:health deployments)"), "CRITICAL");
        Files.move(away, root.resolve("deployer/jars"));
        assertHas(vendor.run("ss:rollback release"), "rolled back: by the operator");
        assertEquals(before, vendor.ours());
        assertServes();

        vendor.run(deployOf(Build.HOME), "ss:commit release");
        List<String> after = vendor.ours();
        assertEquals(
                before.stream().map(old -> old.replace("0.1.0", SHIPPED)).toList(),
                after.stream().filter(one -> !one.startsWith("handover")).toList());
        assertServes();
        assertFalse(vendor.run("(ss:health)"), vendor.run("(ss:health)").contains("CRITICAL"));
        assertHas(vendor.run("ss:history core"), "deploy tetra.ss.core 0.1.0 -> " + SHIPPED + ": committed");
        assertHas(vendor.run(deployOf(Build.HOME)), "nothing to do");

        // Any bundle of the step stands for all of it.
        assertHas(vendor.run("ss:rollback tpi", "ss:commit tpi"), "rollback step 3");
        assertEquals(before, vendor.ours());
        assertServes();

        assertHas(vendor.run(deployOf(Build.HOME) + " add as.api"), "on probation");
        assertTrue(vendor.ours().toString(), vendor.ours().contains("as.api " + SHIPPED));
        assertEquals(
                Set.of("vendor.adapter"),
                Set.copyOf(stopped.stream()
                        .filter(name -> !name.contains("tetra.ss."))
                        .toList()));

        vendor.close();
        vendor = new VendorFramework(root);
        vendor.awaitServices();
        assertTrue(vendor.ours().toString(), vendor.ours().containsAll(after));
        assertHas(vendor.run("ss:history core"), "committed: healthy until an orderly stop");
        assertHas(vendor.run("switch:call", "switch:talk 1"), ANNA);

        vendor.run("ss:grant 9001 audit.manage all", "audit:rotate");
        assertRefused("ss:rollback release", "tetra.ss.core 0.1.0 cannot work with the state of core.audit");
    }

    @Test
    public void aProbationDoesNotGoBackToAReleaseThatCouldNotGoOnWithTheTrail() throws Exception {
        String cause = "tetra.ss.core 0.1.0 cannot work with the state of core.audit";
        assertHas(vendor.run(deployOf(Build.HOME) + " " + quoted(Build.tpiThatThrows("9.0.0"))), "on probation");
        vendor.run("ss:grant 9001 audit.manage all", "audit:rotate");
        assertRefused("ss:rollback release", cause);

        assertThrows(RuntimeException.class, () -> vendor.run("tpi:interrogate 1001"));
        eventually("it stays", () -> vendor.run("ss:history core").contains("committed: despite a fault"));
        assertHas(vendor.run("ss:health deployments"), cause);
    }

    @Test
    public void aSetThatHoldsTheCodecAndTheDeployerStandsOrFallsAsAWhole() throws Exception {
        Files.createFile(vendor.context()
                .getBundle("vendor.adapter")
                .getDataFile(SwitchAdapter.REPORTS)
                .toPath());
        vendor.run(deployOf(Build.HOME), "ss:commit release");
        eventually(
                "the watch applies to the reported call",
                () -> vendor.run("switch:calls").equals(MONITORED));
        String sessions = vendor.run(SESSIONS);
        List<String> before = vendor.ours();
        String set = deployOf(Build.of("codec", "9.0.0").in(root)) + " \""
                + Build.of("deployer", "9.0.0").in(root) + "\" ";

        stopped.clear();
        Path narrow = Build.of("codec", "9.0.0")
                .header("Export-Package", old -> old.replace("tetra.ss.codec.identity", "gone"))
                .in(root);
        assertRefused(deployOf(narrow), "does not resolve", "tetra.ss.codec.identity");
        assertEquals(Set.of(), stopped);

        assertRefused(
                set + quoted(Build.tpiThatFailsToStart("9.0.0")), "rolled back: it did not start", "no start today");
        assertEquals(before, vendor.ours());
        assertHas(vendor.run("ss:health deployments"), "WARN");

        assertHas(vendor.run(set + quoted(Build.tpiThatThrows("9.0.0"))), "3 bundles: on probation");
        assertThrows(RuntimeException.class, () -> vendor.run("tpi:interrogate 1001"));
        eventually("all are rolled back", () -> vendor.ours().equals(before));
        assertHas(vendor.run("ss:history codec"), "rolled back: it threw or hung {faults.tpi=1}");

        assertHas(vendor.run(set, "ss:commit release"), "committed");
        assertTrue(vendor.ours().toString(), vendor.ours().containsAll(List.of("codec 9.0.0", "deployer 9.0.0")));
        assertHas(vendor.run("switch:talk 1"), ANNA);
        assertHas(vendor.run(deployOf(Build.HOME)), "keep tetra.ss.codec 9.0.0; the release has " + SHIPPED);

        Path home = root.resolve("another home");
        vendor.configure("deployer", Map.of("home", home.toString(), "watchedFolder", "", "activationSeconds", 60));
        eventually("the history has moved", () -> !Files.exists(root.resolve("deployer/history.tsv")));
        vendor.run("ss:rollback release", "ss:commit release");
        assertEquals(before, vendor.ours());
        assertHas(Files.readString(home.resolve("history.tsv")), "ROLLBACK\ttetra.ss.codec");

        // Through all six changes of the codec.
        assertEquals(MONITORED, vendor.run("switch:calls"));
        assertEquals(sessions, vendor.run(SESSIONS));
        vendor.run("switch:hangup 1");
        assertFalse(sessions.equals(vendor.run(SESSIONS)));
    }

    /** The call that began on release 0.1.0 is up, and names, grants, watches and the trail are whole. */
    private void assertServes() throws Exception {
        assertHas(vendor.run("switch:talk 1"), ANNA);
        assertEquals(UNMONITORED, vendor.run("switch:calls"));
        String next = vendor.run("switch:call");
        eventually("the watch holds", () -> vendor.run("switch:calls").contains(next + "=[1001, 1002, 9001]"));
        vendor.run("switch:hangup " + next);
        assertHas(vendor.run(SESSIONS), "dl.listen");
    }

    private String quoted(Build build) throws Exception {
        return "\"" + build.in(root) + "\"";
    }

    private void assertRefused(String command, String... why) {
        String said = assertThrows(IllegalArgumentException.class, () -> vendor.run(command))
                .getMessage();
        List.of(why).forEach(part -> assertHas(said, part));
    }
}
