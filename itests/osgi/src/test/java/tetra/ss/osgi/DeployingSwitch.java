package tetra.ss.osgi;

import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleEvent;
import org.osgi.framework.SynchronousBundleListener;

/** What the deployer's tests share. */
public abstract class DeployingSwitch extends RunningSwitch {
    static final String SHIPPED = "0.2.0";

    Path root() {
        return data.getRoot().toPath();
    }

    String deploy(Build build) throws Exception {
        return run(deployOf(build.in(root())));
    }

    static String deployOf(Path jar) {
        return "ss:deploy \"" + jar + "\"";
    }

    /** Replaces the deployer's settings, and waits until it has them. */
    void configureDeployer(Map<String, Object> settings) throws Exception {
        Path folder = root().resolve("deploy-" + UUID.randomUUID());
        Map<String, Object> all =
                new HashMap<>(Map.of("home", root() + "/deployer", "watchedFolder", folder.toString()));
        all.putAll(settings);
        configure("deployer", all);
        eventually("the deployer watches its new folder", () -> Files.exists(folder));
    }

    void assertRefused(String command, String why) {
        assertHas(
                assertThrows(IllegalArgumentException.class, () -> run(command)).getMessage(), why);
    }

    static void assertHas(String text, String part) {
        assertTrue(part + " should be in:\n" + text, text.contains(part));
    }

    /** Returns each installed version of a bundle, with a star if it runs. */
    List<String> versionsOf(String name) {
        return Stream.of(context.getBundles())
                .filter(bundle -> String.valueOf(bundle.getSymbolicName()).endsWith("tetra.ss." + name))
                .map(bundle -> bundle.getVersion() + (bundle.getState() == Bundle.ACTIVE ? "*" : ""))
                .sorted()
                .toList();
    }

    /** Returns a list that gets the name and version of each bundle that stops from now on. */
    List<String> recordStops() {
        List<String> stopped = new CopyOnWriteArrayList<>();
        context.addBundleListener((SynchronousBundleListener) event -> {
            if (event.getType() == BundleEvent.STOPPING) {
                stopped.add(event.getBundle().getSymbolicName() + " "
                        + event.getBundle().getVersion());
            }
        });
        return stopped;
    }

    /** U-FACILITY with one SS PDU of 42 bits: TPI INTERROGATE of one SSI. */
    static String tpiInterrogate(int ssi) {
        return "10000 00 0001 00000101010 000011 01001 0001 01 "
                + Integer.toBinaryString(1 << 24 | ssi).substring(1) + " 0 0";
    }

    String askForName(int ssi) throws Exception {
        return run("lab:send 9001 \"" + tpiInterrogate(ssi) + "\"");
    }
}
