package tetra.ss.osgi;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.reflect.InvocationTargetException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Dictionary;
import java.util.Hashtable;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.ServiceLoader;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.jar.Attributes;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleEvent;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.ServiceReference;
import org.osgi.framework.SynchronousBundleListener;
import org.osgi.framework.launch.Framework;
import org.osgi.framework.launch.FrameworkFactory;
import tetra.ss.osgi.vendor.BasicSwitch;
import tetra.ss.osgi.vendor.SwitchAdapter;

/**
 * A vendor's switch with release 0.1.0 in it, driven from outside through Gogo. Pax Exam cannot do that: its probe is
 * wired to the contracts, and would be refreshed with them.
 */
final class VendorFramework implements AutoCloseable {
    static final int KILLED = 99;
    private static final List<String> RELEASED = List.of(
            "codec",
            "api",
            "tpi.api",
            "dl.api",
            "store",
            "licence",
            "core",
            "commands",
            "health",
            "deployer",
            "tpi",
            "dl");
    private static final String LIBRARIES = "(org\\.osgi|slf4j|sqlite|postgresql"
            + "|org\\.apache\\.felix\\.(scr|configadmin|metatype|healthcheck|gogo)).*";

    private static final Map<Integer, String> EVENTS = Map.of(
            BundleEvent.INSTALLED,
            "INSTALLED",
            BundleEvent.UPDATED,
            "UPDATED",
            BundleEvent.UNINSTALLED,
            "UNINSTALLED",
            BundleEvent.STARTED,
            "STARTED",
            BundleEvent.STOPPED,
            "STOPPED");

    private final Path folder;
    private final Framework framework;

    /** Starts the framework that is kept in a folder, or an empty one. */
    VendorFramework(Path folder) throws BundleException {
        // Felix reads this once for the whole JVM, and Pax Exam may need it later.
        System.setProperty("java.protocol.handler.pkgs", "org.ops4j.pax.url");
        this.folder = folder;
        framework = ServiceLoader.load(FrameworkFactory.class)
                .findFirst()
                .orElseThrow()
                .newFramework(Map.of(
                        Constants.FRAMEWORK_STORAGE,
                        folder.resolve("framework").toString(),
                        "gosh.args",
                        "--nointeractive",
                        Constants.FRAMEWORK_BOOTDELEGATION,
                        "jdk.internal.reflect",
                        "felix.bootdelegation.implicit",
                        "false",
                        "osgi.context.bootdelegation",
                        "false",
                        "eclipse.stateSaveDelayInterval",
                        "0"));
        framework.start();
    }

    /** Takes a folder, the bundle event at which to kill the process (in words, or as {@code #NUMBER}), and commands. It is killed after those at the latest. */
    public static void main(String[] arguments) throws Exception {
        VendorFramework running = new VendorFramework(Path.of(arguments[0]));
        running.awaitServices();
        AtomicInteger count = new AtomicInteger();
        running.context().addBundleListener((SynchronousBundleListener) event -> {
            String what = EVENTS.get(event.getType()) + " " + event.getBundle().getSymbolicName();
            if (EVENTS.containsKey(event.getType())
                    && !what.contains(" trial.")
                    && List.of(what, "#" + count.incrementAndGet()).contains(arguments[1])) {
                System.err.println("killed at " + what);
                Runtime.getRuntime().halt(KILLED);
            }
        });
        try {
            running.run(List.of(arguments).subList(2, arguments.length).toArray(String[]::new));
        } catch (Exception e) {
            e.printStackTrace();
            Runtime.getRuntime().halt(1);
        }
        Runtime.getRuntime().halt(0);
    }

    /** Installs release 0.1.0 with its shipped settings, on the libraries of today's distribution. */
    void installRelease010() throws Exception {
        List<Bundle> bundles = new ArrayList<>();
        try (Stream<Path> jars = Files.list(Build.HOME.resolve("bundles"))) {
            for (Path jar : jars.filter(one -> one.getFileName().toString().matches(LIBRARIES))
                    .toList()) {
                bundles.add(context().installBundle(jar.toUri().toString()));
            }
        }
        start(bundles);
        Vendor vendor = new Vendor();
        Path licences = Files.createDirectories(folder.resolve("licences"));
        Files.writeString(licences.resolve("all.licence"), vendor.licence("9999-12-31", "feature: all"));
        Path trust = Files.writeString(folder.resolve("trust.pem"), vendor.publicKey());
        configure("licence", Map.of("folder", licences.toString(), "trust", trust.toString()));
        configure("store", Map.of("file", folder + "/store.db"));
        // Limits that a loaded machine cannot reach.
        configure(
                "core",
                Map.of(
                        "auditKeyFile",
                        folder + "/audit.key",
                        "hangMillis",
                        60_000,
                        "requestTimeoutMillis",
                        120_000,
                        "holdMillis",
                        60_000));
        configure(
                "deployer",
                Map.of(
                        "home",
                        folder + "/deployer",
                        "watchedFolder",
                        "",
                        "activationSeconds",
                        60,
                        "probationSeconds",
                        3_600));
        configure("commands", Map.of("operator", "9001"));
        bundles.add(install("vendor.switch", BasicSwitch.class, ""));
        bundles.add(install(
                "vendor.adapter",
                SwitchAdapter.class,
                ",tetra.ss.api.call,tetra.ss.api.host,tetra.ss.codec.bits,tetra.ss.codec.cmce,"
                        + "tetra.ss.codec.cmce.element,tetra.ss.codec.identity,tetra.ss.codec.ss"));
        for (String name : RELEASED) {
            bundles.add(context().installBundle(Build.released(name).toUri().toString()));
        }
        start(bundles);
        awaitServices();
    }

    BundleContext context() {
        return framework.getBundleContext();
    }

    void awaitServices() throws Exception {
        RunningSwitch.eventually("TPI and DL are active", () -> {
            try {
                return run("ss:status").matches("(?s).*dl active.*tpi active.*")
                        && !run("ss:history").isEmpty();
            } catch (IllegalArgumentException | IllegalStateException notYet) {
                return false;
            }
        });
    }

    /** Returns each of our bundles as {@code NAME VERSION}, with a question mark if it is not active. */
    List<String> ours() {
        return Stream.of(context().getBundles())
                .filter(bundle -> String.valueOf(bundle.getSymbolicName()).contains("tetra.ss."))
                .map(bundle -> bundle.getSymbolicName().replaceFirst("^tetra.ss.", "") + " " + bundle.getVersion()
                        + (bundle.getState() == Bundle.ACTIVE ? "" : "?"))
                .sorted()
                .toList();
    }

    /** Runs commands, and returns what the last one printed and returned. */
    String run(String... commands) throws Exception {
        String said = "";
        for (String command : commands) {
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            String api = "org.apache.felix.service.command.";
            ServiceReference<?> gogo = context().getAllServiceReferences(api + "CommandProcessor", null)[0];
            Class<?> type = gogo.getBundle().loadClass(api + "CommandSession");
            try (AutoCloseable session = (AutoCloseable) gogo.getBundle()
                    .loadClass(api + "CommandProcessor")
                    .getMethod("createSession", InputStream.class, OutputStream.class, OutputStream.class)
                    .invoke(context().getService(gogo), InputStream.nullInputStream(), out, out)) {
                Object result = type.getMethod("execute", CharSequence.class).invoke(session, command);
                said = (out.toString(UTF_8) + Objects.toString(result, "")).strip();
            } catch (InvocationTargetException e) {
                throw e.getCause() instanceof Exception cause ? cause : e;
            }
        }
        return said;
    }

    void configure(String name, Map<String, Object> settings) throws Exception {
        String api = "org.osgi.service.cm.";
        ServiceReference<?> admin = context().getAllServiceReferences(api + "ConfigurationAdmin", null)[0];
        Object configuration = admin.getBundle()
                .loadClass(api + "ConfigurationAdmin")
                .getMethod("getConfiguration", String.class, String.class)
                .invoke(context().getService(admin), "tetra.ss." + name, "?");
        admin.getBundle()
                .loadClass(api + "Configuration")
                .getMethod("update", Dictionary.class)
                .invoke(configuration, new Hashtable<>(settings));
    }

    @Override
    public void close() throws BundleException, InterruptedException {
        framework.stop();
        framework.waitForStop(0);
    }

    private static void start(List<Bundle> bundles) throws BundleException {
        for (Bundle bundle : bundles) {
            if (bundle.getHeaders().get(Constants.FRAGMENT_HOST) == null) {
                bundle.start();
            }
        }
    }

    private Bundle install(String name, Class<?> activator, String imports) throws IOException, BundleException {
        Manifest manifest = new Manifest();
        Attributes headers = manifest.getMainAttributes();
        headers.put(Attributes.Name.MANIFEST_VERSION, "1.0");
        headers.putValue(Constants.BUNDLE_MANIFESTVERSION, "2");
        headers.putValue(Constants.BUNDLE_SYMBOLICNAME, name);
        headers.putValue(Constants.BUNDLE_ACTIVATOR, activator.getName());
        headers.putValue(Constants.IMPORT_PACKAGE, "org.osgi.framework" + imports);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (JarOutputStream jar = new JarOutputStream(bytes, manifest);
                InputStream code = activator.getResourceAsStream(activator.getSimpleName() + ".class")) {
            jar.putNextEntry(new JarEntry(activator.getName().replace('.', '/') + ".class"));
            code.transferTo(jar);
        }
        return context().installBundle(name, new ByteArrayInputStream(bytes.toByteArray()));
    }
}
