package tetra.ss.cli.lab;

import java.io.IOException;
import java.io.PrintStream;
import java.io.Reader;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.cm.ConfigurationAdmin;
import org.osgi.service.cm.ManagedService;
import tetra.ss.codec.text.Printable;
import tetra.ss.console.access.Login;
import tetra.ss.console.access.PasswordHash;
import tetra.ss.lab.network.SparePorts;

/** Adds the web console to a running lab, for this run alone. */
final class LabConsole {
    private static final String OURS = "tetra.ss.console";
    static final String LOGGING = "org.ops4j.pax.logging.pax-logging-api";
    private static final String HOST = "org.apache.felix.http.host";
    private static final String PORT = "org.osgi.service.http.port";
    private static final String HTTP_RUNTIME = "org.osgi.service.servlet.runtime.HttpServiceRuntime";
    /** Ends the location of each bundle installed here. */
    static final String MARK = "#lab-console";

    private static final int LAST_PORT = 65_535;
    private static final int PASSWORD_BYTES = 16;
    /** 128 random bits cannot be guessed, so stretching them would only slow the start. */
    private static final int ROUNDS = 1_000;

    private final Path folder = Distribution.home().resolve("console");
    private final Map<String, String> properties = new HashMap<>();
    private final Map<Login, String> passwords = new LinkedHashMap<>();

    /** Refuses a port that is taken, before anything has started. */
    LabConsole(ConsoleOptions options) throws IOException {
        Properties shipped = new Properties();
        try (Reader text = Files.newBufferedReader(folder.resolve("framework.properties"))) {
            shipped.load(text);
        }
        shipped.stringPropertyNames().forEach(name -> properties.put(name, shipped.getProperty(name)));
        properties.put(
                PORT,
                Integer.toString(freePort(shipped.getProperty(HOST), options.port, "the console", "--console-port")));
        addLogin(options.admin, Login.Role.ADMIN);
        options.viewers.stream()
                .distinct()
                .filter(viewer -> !viewer.equals(options.admin))
                .forEach(viewer -> addLogin(viewer, Login.Role.VIEWER));
    }

    /** Takes out what an earlier run left in the data folder, before the framework could start it unguarded. */
    static void removeFrom(BundleContext framework) throws BundleException {
        for (Bundle bundle : framework.getBundles()) {
            if (bundle.getLocation().endsWith(MARK)
                    || List.of(OURS, LabApi.BUNDLE).contains(String.valueOf(bundle.getSymbolicName()))) {
                bundle.uninstall();
            }
        }
    }

    Map<String, String> frameworkProperties() {
        return properties;
    }

    /** Returns when the console answers, having printed its address and the passwords. */
    void start(BundleContext framework, PrintStream out) throws IOException, BundleException {
        String[] logins = passwords.keySet().stream().map(Login::line).toArray(String[]::new);
        framework
                .getService(framework.getServiceReference(ConfigurationAdmin.class))
                .getConfiguration(OURS, "?")
                .update(FrameworkUtil.asDictionary(Map.of("logins", logins)));
        List<Bundle> bundles = new ArrayList<>();
        for (Path jar : Distribution.jars(folder)) {
            bundles.add(framework.installBundle(jar.toUri() + MARK));
        }
        // Until its bundle has started, Pax Logging prints everything.
        bundles.sort(Comparator.comparing(bundle -> !LOGGING.equals(bundle.getSymbolicName())));
        for (Bundle bundle : bundles) {
            bundle.start(Bundle.START_TRANSIENT);
        }
        awaitConfigurations(framework);
        if (!isListening(framework)) {
            throw new IllegalArgumentException("the console could not listen on port " + properties.get(PORT));
        }
        out.println(
                "console http://" + properties.get(HOST) + ":" + properties.get(PORT) + "/system/console/tetra-ss/");
        passwords.forEach((login, password) -> out.println("login " + login.name() + " password " + password));
    }

    private void addLogin(String identity, Login.Role role) {
        byte[] random = new byte[PASSWORD_BYTES];
        new SecureRandom().nextBytes(random);
        String password = HexFormat.of().formatHex(random);
        try {
            passwords.put(new Login(identity, identity, role, PasswordHash.of(password, ROUNDS)), password);
        } catch (IllegalArgumentException e) {
            throw new WrongUsage(Printable.excerpt(identity) + " is not an identity such as 9001 or 901-1-9001");
        }
    }

    static int freePort(String host, int wanted, String user, String option) {
        if (wanted < 0 || wanted > LAST_PORT) {
            throw new WrongUsage("A port is 0 to " + LAST_PORT + ", not " + wanted);
        }
        try (ServerSocket probe = new ServerSocket()) {
            probe.bind(new InetSocketAddress(host, wanted == 0 ? SparePorts.next() : wanted));
            return probe.getLocalPort();
        } catch (IOException e) {
            throw new IllegalArgumentException(
                    user + " cannot use port " + wanted + " (" + e.getMessage() + "); choose another with " + option,
                    e);
        }
    }

    /**
     * The Web Console withdraws its pages for a moment when Configuration Admin first calls it. Those calls are made in
     * turn, so they are over once a later one arrives.
     */
    private static void awaitConfigurations(BundleContext framework) {
        CompletableFuture<Void> called = new CompletableFuture<>();
        ServiceRegistration<ManagedService> last = framework.registerService(
                ManagedService.class,
                values -> called.complete(null),
                FrameworkUtil.asDictionary(Map.of(Constants.SERVICE_PID, OURS + ".started")));
        called.orTimeout(1, TimeUnit.MINUTES).join();
        last.unregister();
    }

    private static boolean isListening(BundleContext framework) {
        try {
            return framework.getAllServiceReferences(HTTP_RUNTIME, null) != null;
        } catch (InvalidSyntaxException e) {
            throw new IllegalStateException(e);
        }
    }
}
