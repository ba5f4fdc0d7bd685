package tetra.ss.osgi;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertNotSame;
import static org.junit.Assert.assertTrue;

import java.io.IOException;
import java.lang.ref.WeakReference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.junit.runners.Parameterized.Parameters;
import org.ops4j.pax.exam.junit.PaxExamParameterized;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleEvent;
import org.osgi.framework.SynchronousBundleListener;

/**
 * Installs each service into a running lab, and runs the script {@code lab/src/test/upgrade.gosh} of its folder. Each line
 * is a Gogo command, such as {@code lab:expect}, or one of two steps: {@code upgrade} replaces the service's bundle, and
 * {@code needs NAME} installs another service.
 */
@RunWith(PaxExamParameterized.class)
public class ServiceUpgradeIT extends RunningSwitch {
    private static final Path SERVICES = Path.of(System.getProperty("tetra.ss.home"), "../../../../bundles/services")
            .normalize();
    private static final String SCRIPT = "lab/src/test/upgrade.gosh";

    private final String service;

    public ServiceUpgradeIT(String service) {
        this.service = service;
    }

    @Parameters(name = "{0}")
    public static List<Object[]> services() throws IOException {
        try (Stream<Path> folders = Files.list(SERVICES)) {
            return folders.filter(folder -> Files.exists(folder.resolve(SCRIPT)))
                    .sorted()
                    .map(folder -> new Object[] {folder.getFileName().toString()})
                    .toList();
        }
    }

    @Test
    public void isInstalledAndUpgradedInMidCall() throws Exception {
        List<String> lines = Files.readAllLines(SERVICES.resolve(service).resolve(SCRIPT));
        assertTrue("the script has no upgrade", lines.contains("upgrade"));
        run("lab:call 1001 2001");
        Bundle bundle = install(service);
        assertHeard(run("lab:hangup 1001"), 1002, "D-RELEASE");
        for (String line : lines) {
            if (line.equals("upgrade")) {
                upgrade(bundle);
            } else if (line.startsWith("needs ")) {
                install(line.substring("needs ".length()));
            } else if (!line.isBlank() && !line.startsWith("#")) {
                run(line);
            }
        }
    }

    private void upgrade(Bundle bundle) throws Exception {
        WeakReference<ClassLoader> old = loaderOf(bundle);
        Set<String> stopped = ConcurrentHashMap.newKeySet();
        SynchronousBundleListener listener = event -> {
            if (event.getType() == BundleEvent.STOPPING) {
                stopped.add(event.getBundle().getSymbolicName());
            }
        };
        context.addBundleListener(listener);
        bundle.update();
        refresh();
        context.removeBundleListener(listener);

        assertEquals(Set.of(bundle.getSymbolicName()), stopped);
        assertNotSame(old.get(), loaderOf(bundle).get());
        assertCollected(old);
    }
}
