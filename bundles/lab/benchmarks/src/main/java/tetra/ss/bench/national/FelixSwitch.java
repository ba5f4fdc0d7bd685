package tetra.ss.bench.national;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.apache.felix.framework.Felix;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceReference;
import org.osgi.framework.launch.Framework;
import org.osgi.service.cm.ConfigurationAdmin;
import tetra.ss.api.host.CallControl;
import tetra.ss.api.host.Directory;
import tetra.ss.api.host.Downlink;
import tetra.ss.api.host.Sites;
import tetra.ss.api.host.SupplementaryServices;
import tetra.ss.api.operations.Status;
import tetra.ss.cli.lab.Gogo;
import tetra.ss.licence.file.Keys;
import tetra.ss.licence.file.LicenceFile;
import tetra.ss.licence.file.Terms;

/** The distribution's bundles in Felix, with the benchmark in the lab's place as the switch. */
final class FelixSwitch implements AutoCloseable {
    static final Path HOME = Path.of(System.getProperty("tetra.ss.home", "."));
    // Gogo replaces the standard streams with its own, which must not be given back to it.
    private static final PrintStream ERR = System.err;
    /** The micro version of the newest copy of a jar. */
    static final AtomicInteger VERSIONS = new AtomicInteger();

    private static final int PATIENCE_SECONDS = 120;

    private final Exchange exchange = new Exchange();
    private final List<String> services;
    private final Framework framework;
    private final Gogo shell;

    FelixSwitch(Path data, Country country, Installed installed) throws Exception {
        this(data, country, installed, (recipient, pdu) -> {}, false);
    }

    FelixSwitch(Path data, Country country, Installed installed, Downlink downlink) throws Exception {
        this(data, country, installed, downlink, false);
    }

    private FelixSwitch(Path data, Country country, Installed installed, Downlink downlink, boolean asShipped)
            throws Exception {
        services = installed.names();
        List<Path> jars = new ArrayList<>();
        StringJoiner shared = new StringJoiner(",").add("org.osgi.service.cm;version=1.6.1");
        for (Path jar : shippedJars()) {
            Optional<String> contract = contractOf(jar);
            contract.ifPresentOrElse(shared::add, () -> jars.add(jar));
        }
        framework = new Felix(Map.of(
                Constants.FRAMEWORK_STORAGE,
                data.resolve("framework").toString(),
                Constants.FRAMEWORK_STORAGE_CLEAN,
                Constants.FRAMEWORK_STORAGE_CLEAN_ONFIRSTINIT,
                Constants.FRAMEWORK_SYSTEMPACKAGES_EXTRA,
                shared.toString(),
                "felix.bootdelegation.implicit",
                "false",
                "gosh.args",
                "--nointeractive"));
        framework.start();
        BundleContext context = framework.getBundleContext();
        start(jars.stream().filter(jar -> !isOurs(jar)).toList());
        configure(data.toAbsolutePath(), asShipped);
        context.registerService(Directory.class, country, null);
        context.registerService(Sites.class, country, null);
        context.registerService(CallControl.class, exchange, null);
        context.registerService(Downlink.class, downlink, null);
        if (installed == Installed.ALL) {
            Abilities.register(context);
        }
        start(jars.stream().filter(FelixSwitch::isOurs).toList());
        shell = new Gogo(context, ERR, ERR);
        awaitServices();
    }

    /** Starts every service, with the shipped value of every setting but the paths and the operator. */
    static FelixSwitch asShipped(Path data, Country country, Downlink downlink) throws Exception {
        return new FelixSwitch(data, country, Installed.ALL, downlink, true);
    }

    static Path jarOf(String bundle) {
        String name = "tetra.ss." + bundle + ".jar";
        Path service = HOME.resolve("services").resolve(name);
        return Files.exists(service) ? service : HOME.resolve("bundles").resolve(name);
    }

    /** Returns a copy of a service's jar, with a higher version than any before it. */
    static Path newVersionOf(Path folder, String service) throws IOException {
        int version = VERSIONS.incrementAndGet();
        Path copy = Files.copy(jarOf(service), folder.resolve(version + ".jar"));
        try (FileSystem jar = FileSystems.newFileSystem(copy)) {
            Path manifest = jar.getPath(JarFile.MANIFEST_NAME);
            Files.writeString(
                    manifest,
                    Files.readString(manifest).replaceFirst("Bundle-Version: .*", "Bundle-Version: 99.0." + version));
        }
        return copy;
    }

    /** Finds it even if it is also registered under a private class, of which the class path has another copy. */
    <T> T service(Class<T> type) {
        return find(type).orElseThrow(() -> new IllegalStateException("there is no " + type.getName()));
    }

    <T> Optional<T> find(Class<T> type) {
        BundleContext context = framework.getBundleContext();
        try {
            ServiceReference<?>[] found = context.getAllServiceReferences(type.getName(), null);
            return Optional.ofNullable(found).map(all -> type.cast(context.getService(Collections.max(List.of(all)))));
        } catch (InvalidSyntaxException e) {
            throw new IllegalStateException("there is no filter", e);
        }
    }

    <T> void register(Class<T> type, T service) {
        framework.getBundleContext().registerService(type, service, null);
    }

    Bundle bundleOf(String service) {
        return Stream.of(framework.getBundleContext().getBundles())
                .filter(bundle -> bundle.getSymbolicName().equals("tetra.ss." + service))
                .findFirst()
                .orElseThrow();
    }

    List<String> services() {
        return services;
    }

    Exchange exchange() {
        return exchange;
    }

    String run(String command) throws Gogo.Failure {
        return shell.execute(command).orElse("");
    }

    /** Upgrades a bundle as an operator does. */
    void deploy(String bundle, Path jar) throws Gogo.Failure, InterruptedException, TimeoutException {
        run("ss:deploy '" + jar + "'");
        run("ss:commit " + bundle);
        awaitActive();
    }

    void awaitServices() throws InterruptedException, TimeoutException {
        awaitActive();
        service(SupplementaryServices.class).idle().toCompletableFuture().join();
    }

    /** Does not wait for core to be idle, which under traffic it may never be. */
    void awaitActive() throws InterruptedException, TimeoutException {
        long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(PATIENCE_SECONDS);
        while (framework.getBundleContext().getServiceReference(Status.class) == null
                || !services.stream()
                        .allMatch(name -> service(Status.class).services().get(name) == Status.State.ACTIVE)) {
            if (System.nanoTime() - deadline > 0) {
                throw new TimeoutException("the services did not start");
            }
            TimeUnit.MILLISECONDS.sleep(1);
        }
    }

    @Override
    public void close() throws BundleException, InterruptedException {
        framework.stop();
        framework.waitForStop(TimeUnit.SECONDS.toMillis(PATIENCE_SECONDS));
    }

    private void start(List<Path> jars) throws BundleException {
        List<Bundle> bundles = new ArrayList<>();
        for (Path jar : jars) {
            bundles.add(framework.getBundleContext().installBundle(jar.toUri().toString()));
        }
        for (Bundle bundle : bundles) {
            if (bundle.getHeaders().get(Constants.FRAGMENT_HOST) == null) {
                bundle.start();
            }
        }
    }

    private void configure(Path data, boolean asShipped) throws IOException {
        KeyPair vendor = Keys.generate();
        Terms everything = new Terms(
                "bench",
                Country.NETWORK,
                Optional.empty(),
                Terms.date("9999-12-31"),
                0,
                new TreeSet<>(Set.of(Terms.ALL)),
                new TreeMap<>());
        Path licences = Files.createDirectories(data.resolve("licences"));
        Files.writeString(licences.resolve("bench.licence"), LicenceFile.issue(everything, vendor.getPrivate()));
        Path trust = Files.writeString(data.resolve("trust.pem"), Keys.pem(vendor.getPublic()));
        set("licence", Map.of("folder", licences, "trust", trust));
        set("store", Map.of("file", data.resolve("store.db")));
        // On a busy machine a stall must show in the figures, and not have a service passed over.
        Path key = data.resolve("audit.key");
        set("core", asShipped ? Map.of("auditKeyFile", key) : Map.of("auditKeyFile", key, "hangMillis", 10_000));
        set("deployer", Map.of("home", data.resolve("deployer"), "watchedFolder", ""));
        set("commands", Map.of("operator", Country.OPERATOR.identity().ssi()));
        for (String service : asShipped ? List.<String>of() : List.of("as", "al", "dl")) {
            set(service, Map.of("provisionalPdus", true));
        }
    }

    private void set(String name, Map<String, Object> settings) throws IOException {
        Map<String, String> text = new HashMap<>();
        settings.forEach((key, value) -> text.put(key, value.toString()));
        service(ConfigurationAdmin.class)
                .getConfiguration("tetra.ss." + name, "?")
                .update(FrameworkUtil.asDictionary(text));
    }

    private List<Path> shippedJars() throws IOException {
        try (Stream<Path> base = Files.list(HOME.resolve("bundles"))) {
            return Stream.concat(base.sorted(), services.stream().map(FelixSwitch::jarOf))
                    .filter(jar -> !jar.getFileName().toString().startsWith("tetra.ss.lab."))
                    .toList();
        }
    }

    /** The contracts come from the class path, as a platform's own packages do, so that the benchmark can call them. */
    private static Optional<String> contractOf(Path jar) throws IOException {
        try (JarFile file = new JarFile(jar.toFile())) {
            return Optional.ofNullable(file.getManifest().getMainAttributes().getValue(Constants.EXPORT_PACKAGE))
                    .filter(exports -> isOurs(jar));
        }
    }

    private static boolean isOurs(Path jar) {
        return jar.getFileName().toString().startsWith("tetra.ss.");
    }
}
