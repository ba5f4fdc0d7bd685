package tetra.ss.osgi;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import java.lang.ref.WeakReference;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.junit.Before;
import org.junit.Test;
import org.osgi.framework.ServiceEvent;
import tetra.ss.api.host.SupplementaryServices;
import tetra.ss.api.licence.Entitlements;
import tetra.ss.api.service.ServiceRuntime;

/** What the host and the radios see while the bundles under the services are replaced. */
public class PlatformUpgradeIT extends DeployingSwitch {
    private final List<Long> comingsAndGoings = new CopyOnWriteArrayList<>();

    @Before
    public void listenToTwoCalls() throws Exception {
        for (String service : Interrogations.SERVICES) {
            install(service);
        }
        run(
                "tpi:define 1004 Dora",
                "tpi:activate 1003",
                "dl:activate 1003",
                "lab:call 1003 1004",
                "al:invoke 1001",
                "lab:heard");
        context.addServiceListener(
                event -> {
                    if (event.getType() != ServiceEvent.MODIFIED) {
                        comingsAndGoings.add(System.nanoTime());
                    }
                },
                "(objectClass=" + SupplementaryServices.class.getName() + ")");
    }

    @Test
    public void newCoreOrStoreEndsListeningOnRecordAndKeepsCallsAndWatches() throws Exception {
        for (String name : List.of("core", "store")) {
            WeakReference<ClassLoader> old = loaderOf(bundleNamed(name));
            comingsAndGoings.clear();
            long endedBefore = run("audit:search kind ended")
                    .lines()
                    .filter(line -> line.contains(".listen"))
                    .count();

            deploy(Build.of(name, "9.2.0"));

            String heard = run("lab:heard");
            assertHeard(heard, 1001, "D-RELEASE");
            assertHeard(heard, 9001, "D-RELEASE");
            assertFalse(heard, heard.contains("1003 <-") || heard.contains("1004 <-"));
            assertEquals(
                    endedBefore + 3,
                    run("audit:search kind ended")
                            .lines()
                            .filter(line -> line.contains(".listen"))
                            .count());
            assertEquals(2, comingsAndGoings.size());
            System.out.printf(
                    "%s: withdrawn for %d ms; the radios heard%n%s%n",
                    name, TimeUnit.NANOSECONDS.toMillis(comingsAndGoings.get(1) - comingsAndGoings.get(0)), heard);
            assertHeard(run("lab:talk 1004 pre-emptive"), 1003, "D-TX", "Dora");
            assertHeard(run("lab:hangup 1003", "lab:call 1003 1004"), 9001, "DL INFORM");
            assertHas(run("al:invoke 1001", "lab:heard", "ss:commit " + name), "committed");
            assertCollected(old);
        }
    }

    @Test
    public void aStoreThatFailsToStartIsReplacedByTheOldOne() throws Exception {
        assertRefused(
                deployOf(Build.of("store", "9.2.0")
                        .header("Bundle-Activator", old -> "com.example.Absent")
                        .in(root())),
                "rolled back");

        assertEquals(List.of(SHIPPED + "*"), versionsOf("store"));
        assertHeard(askForName(1004), 9001, "Dora");
    }

    @Test
    public void aNewLicenceBundleLeavesNoMomentUnlicensed() throws Exception {
        Entitlements asCoreSeesThem =
                service(ServiceRuntime.class).contextOf("tpi").entitlements();
        List<Boolean> seen = new CopyOnWriteArrayList<>();
        context.addServiceListener(event -> seen.add(asCoreSeesThem.allows("tpi")));
        WeakReference<ClassLoader> old = loaderOf(bundleNamed("licence"));

        deploy(Build.of("licence", "9.2.0"));
        run("ss:commit licence", "ss:rollback licence", "ss:rollback licence");

        assertTrue(seen.toString(), seen.size() > 4 && !seen.contains(false));
        assertEquals("", run("lab:heard"));
        assertEquals(List.of(), comingsAndGoings);
        assertCollected(old);
    }
}
