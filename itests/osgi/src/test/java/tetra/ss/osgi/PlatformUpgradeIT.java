package tetra.ss.osgi;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.lang.ref.WeakReference;
import java.util.Hashtable;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import org.junit.Before;
import org.junit.Test;
import org.osgi.framework.Bundle;
import org.osgi.framework.ServiceEvent;
import org.osgi.framework.ServiceRegistration;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.audit.AuditRecord;
import tetra.ss.api.handover.Handover;
import tetra.ss.api.host.SupplementaryServices;
import tetra.ss.api.licence.Entitlements;
import tetra.ss.api.service.ServiceRuntime;
import tetra.ss.api.store.Store;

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
    public void listeningEndsOnRecordWhenNoCoreComes() throws Exception {
        bundleNamed("core").stop();
        assertEquals("", run("lab:advance 10"));

        String heard = run("lab:advance 5");

        assertHeard(heard, 1001, "D-RELEASE");
        assertHeard(heard, 9001, "D-RELEASE");
        assertFalse(heard, heard.contains("1003 <-") || heard.contains("1004 <-"));
        eventually("the ends are in the store, though no core runs", () -> endsInTheStore("no core took over") == 3);
        eventually("the switch is told", () -> comingsAndGoings.size() == 1);
        bundleNamed("core").start();
        // The switch reports the call to the new core, so its watch applies again.
        assertHeard(run("lab:heard"), 9001, "DL INFORM");
        assertFalse(run("audit:search kind ended").contains("cleanly"));
    }

    @Test
    public void listeningOutlivesTheHandoverBundleOnlyWhereThatIsExpected() throws Exception {
        Bundle handover = bundleNamed("handover");
        WeakReference<ClassLoader> old = loaderOf(handover);
        ServiceRegistration<?> expected = context.registerService(
                Object.class, new Object(), new Hashtable<>(Map.of(Handover.PROPERTY, "expected")));
        handover.update();
        refresh();
        expected.unregister();

        assertEquals("", run("lab:heard"));
        assertHeard(run("lab:talk 1004 pre-emptive"), 9001, "INFO TALKING ITSI");
        assertEquals(0, endsInTheStore(""));
        assertCollected(old);

        handover.stop();
        assertEquals(3, endsInTheStore("core stopped"));
        handover.start();
        assertHeard(run("lab:heard"), 1001, "D-RELEASE");
    }

    @Test
    public void listeningEndsBeforeACoreStartsThatTakesNothingOver() throws Exception {
        Manifest manifest = new Manifest(new ByteArrayInputStream("""
                Manifest-Version: 1.0
                Bundle-ManifestVersion: 2
                Bundle-SymbolicName: tetra.ss.core
                Bundle-Version: 0.1.0
                """.getBytes(UTF_8)));
        ByteArrayOutputStream jar = new ByteArrayOutputStream();
        new JarOutputStream(jar, manifest).close();
        Bundle core = bundleNamed("core");
        core.stop();

        Bundle older = context.installBundle("older", new ByteArrayInputStream(jar.toByteArray()));
        older.start();

        assertEquals(3, endsInTheStore("the next core takes nothing over"));
        assertEquals(1, comingsAndGoings.size());
        older.uninstall();
        core.start();
        assertHeard(run("lab:heard"), 1001, "D-RELEASE");
    }

    @Test
    public void aCoreThatFailsToStartIsReplacedByTheOldOneAndNobodyIsCutOff() throws Exception {
        assertRefused(
                deployOf(Build.of("core", "9.2.0")
                        .header("Bundle-Activator", old -> "com.example.Absent")
                        .in(root())),
                "rolled back");

        assertEquals("", run("lab:heard"));
        assertHeard(run("al:end 1001", "lab:heard"), 1001, "D-RELEASE");
        assertEquals(List.of(), comingsAndGoings);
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

    private long endsInTheStore(String reason) {
        return service(Store.class).journal("audit").read(1, Integer.MAX_VALUE).values().stream()
                .map(line -> AuditRecord.parse(line).event())
                .filter(event ->
                        event.kind() == AuditEvent.Kind.ENDED && event.detail().endsWith(reason))
                .count();
    }
}
