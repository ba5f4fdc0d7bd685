package tetra.ss.osgi;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;
import static org.ops4j.pax.exam.CoreOptions.bundle;
import static org.ops4j.pax.exam.CoreOptions.frameworkProperty;
import static org.ops4j.pax.exam.CoreOptions.junitBundles;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.ref.WeakReference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Hashtable;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import javax.inject.Inject;
import org.apache.felix.service.command.CommandProcessor;
import org.apache.felix.service.command.CommandSession;
import org.junit.After;
import org.junit.Before;
import org.junit.Rule;
import org.junit.rules.TemporaryFolder;
import org.junit.runner.RunWith;
import org.ops4j.pax.exam.Configuration;
import org.ops4j.pax.exam.Option;
import org.ops4j.pax.exam.junit.PaxExam;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.FrameworkListener;
import org.osgi.framework.wiring.BundleWiring;
import org.osgi.framework.wiring.FrameworkWiring;
import org.osgi.service.cm.ConfigurationAdmin;
import org.osgi.service.component.runtime.ServiceComponentRuntime;
import org.osgi.service.component.runtime.dto.ComponentConfigurationDTO;
import tetra.ss.api.operations.Status;

/** A fresh framework for each test, running the distribution's own jars, with no service installed. */
@RunWith(PaxExam.class)
public abstract class RunningSwitch {
    private static final Path HOME = Path.of(System.getProperty("tetra.ss.home"));
    private static final Duration PATIENCE = Duration.ofSeconds(60);

    @Rule
    public final TemporaryFolder data = new TemporaryFolder();

    /** The fault counters that a test means to raise. */
    protected final Set<String> expectedFaults = new HashSet<>();

    @Inject
    protected BundleContext context;

    /** Has signed {@code licences/all.licence} in the data folder. */
    Vendor vendor;

    @Configuration
    public static Option[] bundles() throws IOException {
        List<Option> options = new ArrayList<>(List.of(
                junitBundles(),
                frameworkProperty("org.ops4j.pax.logging.DefaultServiceLog.level")
                        .value("WARN"),
                frameworkProperty("gosh.args").value("--nointeractive")));
        try (Stream<Path> jars = Files.list(HOME.resolve("bundles"))) {
            // Pax Exam brings SLF4J. Ours start once they are configured.
            jars.sorted()
                    .filter(jar -> !jar.getFileName().toString().startsWith("slf4j"))
                    .forEach(jar -> options.add(bundle(jar.toUri().toString())
                            .start(!jar.getFileName().toString().startsWith("tetra.ss."))));
        }
        return options.toArray(Option[]::new);
    }

    @Before
    public void startSwitch() throws Exception {
        configure("store", Map.of("file", data.getRoot() + "/store.db"));
        // Limits that a slow machine cannot reach: tests that want them move the lab's clock.
        configure(
                "core",
                Map.of(
                        "auditKeyFile",
                        data.getRoot() + "/audit.key",
                        "holdMillis",
                        60_000,
                        "radioRequestsPerSecond",
                        0,
                        "hangMillis",
                        60_000,
                        "requestTimeoutMillis",
                        120_000));
        vendor = new Vendor();
        Path trust = Files.writeString(data.newFile("trust.pem").toPath(), vendor.publicKey());
        Path licences = data.newFolder("licences").toPath();
        Files.writeString(licences.resolve("all.licence"), vendor.licence("9999-12-31", "feature: all"));
        configure("licence", Map.of("folder", licences.toString(), "trust", trust.toString()));
        configure(
                "deployer", Map.of("home", data.getRoot() + "/deployer", "watchedFolder", data.getRoot() + "/deploy"));
        configure("commands", Map.of("operator", "9001"));
        for (String service : List.of("al", "dl", "as")) {
            configure(service, Map.of("provisionalPdus", true));
        }
        for (Bundle bundle : ours()) {
            bundle.start();
        }
        run("lab:settle");
    }

    @After
    public void checkComponentsAndStop() throws Exception {
        ServiceComponentRuntime runtime = service(ServiceComponentRuntime.class);
        List<String> failures = runtime.getComponentDescriptionDTOs().stream()
                .flatMap(component -> runtime.getComponentConfigurationDTOs(component).stream())
                .filter(state -> state.state == ComponentConfigurationDTO.FAILED_ACTIVATION)
                .map(state -> state.failure)
                .toList();
        Set<String> faults = new TreeSet<>(service(Status.class).counters().keySet());
        faults.removeIf(counter -> !counter.startsWith("faults.") || expectedFaults.contains(counter));
        for (Bundle bundle : ours()) {
            bundle.stop();
        }
        assertEquals(Set.of(), faults);
        assertEquals(List.of(), failures);
    }

    /** Installs and starts one of the distribution's services. */
    protected Bundle install(String service) throws BundleException {
        Bundle bundle = context.installBundle(
                HOME.resolve("services/tetra.ss." + service + ".jar").toUri().toString());
        bundle.start();
        return bundle;
    }

    protected Bundle bundleNamed(String suffix) {
        return ours().stream()
                .filter(bundle -> bundle.getSymbolicName().equals("tetra.ss." + suffix))
                .findFirst()
                .orElseThrow();
    }

    protected <T> T service(Class<T> type) {
        return context.getService(context.getServiceReference(type));
    }

    /** Replaces the settings of {@code tetra.ss.NAME}. */
    protected void configure(String name, Map<String, Object> settings) throws IOException {
        service(ConfigurationAdmin.class)
                .getConfiguration("tetra.ss." + name, "?")
                .update(new Hashtable<>(settings));
    }

    /** Runs Gogo commands, and returns the last one's result as text. */
    protected String run(String... commands) throws Exception {
        try (CommandSession session = service(CommandProcessor.class)
                .createSession(
                        InputStream.nullInputStream(),
                        OutputStream.nullOutputStream(),
                        OutputStream.nullOutputStream())) {
            Object result = null;
            for (String command : commands) {
                result = session.execute(command);
            }
            return Objects.toString(result, "");
        }
    }

    /** Asserts that one of a radio's lines has all the texts. */
    protected static void assertHeard(String transcript, int radio, String... texts) {
        assertTrue(
                radio + " should hear " + List.of(texts) + " in:\n" + transcript,
                transcript
                        .lines()
                        .anyMatch(line -> line.startsWith(radio + " <- ")
                                && Stream.of(texts).allMatch(line::contains)));
    }

    /** Polls for what happens on another thread. */
    protected static void eventually(String what, Callable<Boolean> condition) throws Exception {
        Instant limit = Instant.now().plus(PATIENCE);
        while (!condition.call()) {
            assertTrue("never: " + what, Instant.now().isBefore(limit));
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(10));
        }
    }

    protected static WeakReference<ClassLoader> loaderOf(Bundle bundle) {
        return new WeakReference<>(bundle.adapt(BundleWiring.class).getClassLoader());
    }

    protected void refresh() throws InterruptedException {
        CountDownLatch done = new CountDownLatch(1);
        FrameworkListener listener = event -> done.countDown();
        context.getBundle(0).adapt(FrameworkWiring.class).refreshBundles(null, listener);
        assertTrue(done.await(PATIENCE.toSeconds(), TimeUnit.SECONDS));
    }

    protected static void assertCollected(WeakReference<ClassLoader> loader) throws Exception {
        eventually("the old class loader is collected", () -> {
            RecordCache.displace();
            System.gc();
            return loader.get() == null;
        });
    }

    private List<Bundle> ours() {
        return Stream.of(context.getBundles())
                .filter(bundle -> String.valueOf(bundle.getSymbolicName()).startsWith("tetra.ss."))
                .toList();
    }
}
