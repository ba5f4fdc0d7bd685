package tetra.ss.osgi;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.Before;
import org.junit.Test;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.service.ServiceRuntime;
import tetra.ss.api.store.Store;
import tetra.ss.codec.identity.Mni;

public class DeployerIT extends DeployingSwitch {
    @Before
    public void installTpi() throws Exception {
        install("tpi");
        run("tpi:define 1001 Anna");
    }

    @Test
    public void badJarsAreRefusedBeforeAnythingStops() throws Exception {
        List<String> stopped = recordStops();
        int bundles = context.getBundles().length;
        Path good = Build.of("tpi", "9.2.0").in(root());
        byte[] bytes = Files.readAllBytes(good);

        assertHas(run(deployOf(good) + " dry-run"), "passes every check");
        assertHas(run(deployOf(Build.shipped("tpi"))), "installed already");
        assertEquals("no history", run("ss:history"));

        assertRefused(
                deployOf(Files.write(root().resolve("cut.jar"), Arrays.copyOf(bytes, bytes.length / 2))),
                "not a whole jar");
        bytes[bytes.length / 2] ^= 1;
        assertRefused(deployOf(Files.write(root().resolve("flipped.jar"), bytes)), "not a whole jar");
        assertRefused(deployOf(root().resolve("absent.jar")), "no such file");
        assertRefused(deployOf(data.newFolder().toPath()), "holds no release, jar or kar");
        assertRefused(Build.of("tpi", "9.2.0").header("Bundle-SymbolicName", old -> "../x"), "not a bundle");
        assertRefused(Build.of("tpi", "two"), "invalid version");
        assertRefused(Build.of("tpi", "9.2.0").without("OSGI-INF/tetra.ss.tpi.Tpi.xml"), "it lacks OSGI-INF");
        assertRefused(
                Build.of("tpi", "9.2.0").header("Import-Package", old -> old + ",com.example.absent"),
                "com.example.absent");
        assertRefused(Build.of("tpi", "9.2.0").header("Fragment-Host", old -> "tetra.ss.core"), "a fragment");
        assertHas(run(deployOf(Build.of("tpi.api", "9.2.0").in(root())) + " dry-run"), "refresh tetra.ss.tpi");
        assertRefused("ss:undeploy deployer", "cannot remove itself");
        assertRefused("ss:undeploy api", "it would refresh");
        assertRefused("ss:rollback tpi", "no earlier version");
        assertRefused("ss:undeploy nothing", "there is no bundle");
        assertRefused(deployOf(good) + " dryrun", "is not an option");

        assertEquals(List.of(), stopped);
        assertEquals(bundles, context.getBundles().length);
        assertHas(run("ss:history tpi"), "deploy tetra.ss.tpi 0.2.0 -> 9.2.0: refused: it does not resolve");
        assertHeard(askForName(1001), 9001, "Anna");
    }

    @Test
    public void anUpgradeIsCommittedAfterItsProbationAndEachRollbackGoesFurtherBack() throws Exception {
        assertHas(deploy(Build.of("tpi", "9.2.0")), "on probation");
        assertEquals(List.of(SHIPPED, "9.2.0*"), versionsOf("tpi"));
        run("lab:advance 60");
        eventually("it is committed", () -> versionsOf("tpi").equals(List.of("9.2.0*")));

        deploy(Build.of("tpi", "9.3.0"));
        assertHas(run("ss:rollback tpi"), "9.2.0 -> 9.3.0: rolled back: by the operator");
        deploy(Build.of("tpi", "9.4.0"));
        run("ss:commit tpi", "ss:rollback tpi", "ss:commit tpi");
        assertEquals(List.of("9.2.0*"), versionsOf("tpi"));
        run("ss:rollback tetra.ss.tpi", "ss:commit tpi");
        assertEquals(List.of(SHIPPED + "*"), versionsOf("tpi"));

        run("ss:undeploy tpi", "lab:advance 60");
        assertHeard(askForName(1001), 9001, "TPI NOT SUPPORTED");
        run("ss:rollback tpi");
        assertHeard(askForName(1001), 9001, "Anna");
    }

    @Test
    public void aVersionWhoseComponentCannotBeLoadedIsNotKeptEvenWithNoOldOneRunning() throws Exception {
        bundleNamed("tpi").stop();
        assertRefused(Build.of("tpi", "9.2.0").without("tetra/ss/tpi/Tpi.class"), "cannot be loaded");
        assertEquals(1, versionsOf("tpi").size());
        assertEquals(SHIPPED, bundleNamed("tpi").getVersion().toString());
    }

    @Test
    public void rollbacksGoOnPastAVersionThatWasDeployedTwice() throws Exception {
        Path twice = Build.of("tpi", "9.2.0").in(root());
        for (Path jar : List.of(twice, Build.of("tpi", "9.3.0").in(root()), twice)) {
            run(deployOf(jar), "ss:commit tpi");
        }
        for (String version : List.of("9.3.0", "9.2.0", SHIPPED)) {
            run("ss:rollback tpi", "ss:commit tpi");
            assertEquals(List.of(version + "*"), versionsOf("tpi"));
        }
    }

    @Test
    public void coreAndTheStoreCannotBeUndeployed() throws Exception {
        assertRefused("ss:undeploy store", "nothing runs without it");
        assertRefused("ss:undeploy core", "nothing runs without it");
    }

    @Test
    public void aVersionThatFailsToStartNeverTakesOver() throws Exception {
        configureDeployer(Map.of("activationSeconds", 1));
        List<String> stopped = recordStops();

        assertRefused(Build.tpiThatFailsToStart("9.2.0"), "no start today");
        assertRefused(
                Build.of("tpi", "9.3.0").header("Bundle-Activator", old -> "com.example.Absent"),
                "rolled back: it did not start");
        assertRefused(Build.of("tpi", "9.4.0").header("Service-Component", old -> ""), "nothing provides service tpi");
        assertRefused(
                Build.of("tpi", "9.5.0")
                        .atStartOf(
                                "Profiles",
                                "Profiles(Kit",
                                "try { new java.util.concurrent.CountDownLatch(1).await(); } catch (InterruptedException e) { throw new IllegalStateException(e); }"),
                "took more than 1 s");

        assertFalse(stopped.contains("tetra.ss.tpi " + SHIPPED));
        assertEquals(List.of(SHIPPED + "*"), versionsOf("tpi"));
        assertHeard(askForName(1001), 9001, "Anna");
    }

    @Test
    public void aVersionThatThrowsOnRequestsIsRolledBackByItself() throws Exception {
        expectedFaults.add("faults.tpi");
        deploy(Build.tpiThatThrows("9.2.0"));

        String refusal = askForName(1001);
        assertHeard(refusal, 9001, "TPI INTERROGATE ACK");
        assertFalse(refusal.contains("Anna"));
        eventually("it is rolled back", () -> versionsOf("tpi").equals(List.of(SHIPPED + "*")));
        assertHeard(askForName(1001), 9001, "Anna");
        assertHas(run("ss:history"), "rolled back: it threw or hung {faults.tpi=1}");
        assertHas(run("(ss:health deployments)"), "The earlier version runs; deploy a corrected one");

        deploy(Build.of("tpi", "9.3.0"));
        assertHas(run("ss:commit tpi"), "committed");
    }

    @Test
    public void aStateFormatChangesInTwoStepsWithAWayBackFromEach() throws Exception {
        Path writes2 = Build.tpiWithFormat2("9.3.0", 2).in(root());
        assertRefused(deployOf(writes2), "could not be rolled back");

        deploy(Build.tpiWithFormat2("9.2.0", 1));
        run(deployOf(writes2), "tpi:define 1002 Bo", "ss:commit tpi");
        assertEquals(
                2,
                service(Store.class)
                        .table("tpi.names")
                        .get(new Mni(901, 1).tsi(1002).packed())
                        .orElseThrow()[0]);
        assertHeard(askForName(1001), 9001, "\"Anna\"");

        run("ss:rollback tpi", "ss:commit tpi");
        assertHeard(askForName(1002), 9001, "\"Bo\"");
        assertRefused("ss:rollback tpi", "cannot read the state of tpi, which has format [1, 2]");

        run("tpi:define 1002 Bo", "ss:rollback tpi", "ss:commit tpi");
        assertHeard(askForName(1002), 9001, "\"Bo\"");
        assertHas(run(deployOf(writes2) + " one-way"), "0.2.0 -> 9.3.0: committed");
    }

    @Test
    public void liveStateCountsAsStateToo() throws Exception {
        ServiceContext tpi = service(ServiceRuntime.class).contextOf("tpi");
        tpi.perform(Requester.trusted(new Mni(901, 1).tsi(9001)), Action.INTERROGATION, () -> {
                    tpi.live("calls").put(1, new byte[] {7});
                    return completedFuture(true);
                })
                .toCompletableFuture()
                .join();

        assertRefused(Build.of("tpi", "9.2.0"), "which has format [1, 7]");
    }

    @Test
    public void anotherBuildOfTheSameVersionReplacesItAndCanBeRolledBack() throws Exception {
        assertRefused(Build.tpiThatFailsToStart(SHIPPED), "rolled back");
        assertHeard(askForName(1001), 9001, "Anna");

        deploy(Build.of("tpi", SHIPPED).with("note.txt", new byte[1]));
        assertTrue(bundleNamed("tpi").getEntry("note.txt") != null);
        run("ss:rollback tpi");
        assertEquals(null, bundleNamed("tpi").getEntry("note.txt"));
        assertHeard(askForName(1001), 9001, "Anna");
    }

    @Test
    public void theWatchedFolderRefusesHalfAJarAndTakesItOnceItIsWhole() throws Exception {
        byte[] whole = Files.readAllBytes(Build.of("tpi", "9.2.0").in(root()));
        Path dropped = Files.createDirectories(root().resolve("deploy")).resolve("tpi.jar");
        Path note = root().resolve("deploy/tpi.jar.refused");

        Files.write(dropped, Arrays.copyOf(whole, 1_000));
        eventually(
                "it is refused",
                () -> Files.exists(note) && Files.readString(note).contains("not a whole jar"));
        assertEquals(List.of(SHIPPED + "*"), versionsOf("tpi"));

        Files.write(dropped, whole);
        eventually("it is taken", () -> !Files.exists(dropped) && !Files.exists(note));
        assertEquals(List.of(SHIPPED, "9.2.0*"), versionsOf("tpi"));
        eventually(
                "it is on record",
                () -> run("audit:search permission ss.deploy")
                        .contains("watched folder, tpi.jar: deploy tetra.ss.tpi"));
    }

    private void assertRefused(Build build, String why) throws IOException {
        assertRefused(deployOf(build.in(root())), why);
    }
}
