package tetra.ss.cli.lab;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.felix.framework.Felix;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.launch.Framework;
import tetra.ss.codec.text.Printable;

/** One running lab: a Felix framework with the shipped bundles in it. */
final class LabFramework implements AutoCloseable {
    private static final int STOP_MILLIS = 30_000;

    // Gogo replaces the standard streams with its own, which must not be given back to it.
    private final PrintStream out = System.out;
    private final PrintStream err = System.err;
    private final Path data;
    private final boolean temporary;
    private final Framework framework;
    private final Thread onExit = new Thread(this::stop, "tetra-ss lab shutdown");

    private LabFramework(LabOptions options, Map<String, String> extraProperties) throws IOException {
        temporary = options.data().isEmpty();
        data = temporary
                ? Files.createTempDirectory("tetra-ss-lab")
                : Files.createDirectories(options.data().get()).toRealPath();
        Map<String, String> properties = new HashMap<>(extraProperties);
        properties.putAll(Map.of(
                Constants.FRAMEWORK_STORAGE,
                data.resolve("framework").toString(),
                // Shared with this command, which configures the lab before its bundles start.
                Constants.FRAMEWORK_SYSTEMPACKAGES_EXTRA,
                "org.osgi.service.cm;version=1.6.1,org.osgi.service.metatype;version=1.4.1",
                "felix.bootdelegation.implicit",
                "false",
                "gosh.args",
                "--nointeractive"));
        properties.put("tetra.ss.lab.production", String.valueOf(options.production()));
        framework = new Felix(properties);
    }

    static LabFramework start(Distribution shipped, LabOptions options) throws IOException, BundleException {
        return start(shipped, options, Map.of());
    }

    static LabFramework start(Distribution shipped, LabOptions options, Map<String, String> frameworkProperties)
            throws IOException, BundleException {
        for (String name : options.without()) {
            if (!shipped.services().containsKey(name)) {
                throw new WrongUsage("There is no service " + Printable.excerpt(name) + ". There are: "
                        + String.join(", ", shipped.services().keySet()));
            }
        }
        LabFramework lab = new LabFramework(options, frameworkProperties);
        Runtime.getRuntime().addShutdownHook(lab.onExit);
        try {
            lab.boot(shipped, options);
            return lab;
        } catch (IOException | BundleException | RuntimeException e) {
            lab.close();
            throw e;
        }
    }

    BundleContext context() {
        return framework.getBundleContext();
    }

    PrintStream out() {
        return out;
    }

    PrintStream err() {
        return err;
    }

    boolean isRunning() {
        return framework.getState() == Bundle.ACTIVE;
    }

    @Override
    public void close() {
        stop();
    }

    private void boot(Distribution shipped, LabOptions options) throws IOException, BundleException {
        try {
            framework.init();
        } catch (BundleException e) {
            throw new IllegalArgumentException("cannot use " + data + "; is another lab running in it?", e);
        }
        LabBundles bundles = new LabBundles(context(), data);
        bundles.install(shipped);
        bundles.startLibraries();
        LabSettings settings = new LabSettings(context());
        settings.apply(data, options.settings(), options.production());
        LabLicensing.provide(data, settings.network(), options.licence());
        bundles.leaveOut(options.without().stream()
                .map(name -> requireNonNull(shipped.services().get(name)))
                .toList());
        bundles.startProduct();
        StoreWait.await(context());
    }

    private synchronized void stop() {
        try {
            framework.stop();
            framework.waitForStop(STOP_MILLIS);
            if (temporary && Files.exists(data)) {
                try (Stream<Path> files = Files.walk(data)) {
                    for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                        Files.delete(file);
                    }
                }
            }
        } catch (BundleException | IOException e) {
            System.err.println("tetra-ss: the lab did not stop cleanly: " + e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
