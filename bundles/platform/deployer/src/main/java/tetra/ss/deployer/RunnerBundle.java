package tetra.ss.deployer;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.jar.Attributes;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.startlevel.BundleStartLevel;
import tetra.ss.deployer.disk.AtomicFiles;
import tetra.ss.deployer.swap.StepRunner;

/** The deployer's side of the temporary bundle in which {@link StepRunner} runs. It is installed while a step is open. */
record RunnerBundle(BundleContext context, Bundle bundle) {
    private static final String LOCATION = "tetra-ss-step";

    static Optional<RunnerBundle> find(BundleContext context) {
        return Optional.ofNullable(context.getBundle(LOCATION)).map(bundle -> new RunnerBundle(context, bundle));
    }

    /** Makes it from the deployer's own classes, and starts it. */
    static RunnerBundle install(BundleContext context) throws IOException, BundleException {
        Manifest manifest = new Manifest();
        Attributes headers = manifest.getMainAttributes();
        headers.put(Attributes.Name.MANIFEST_VERSION, "1.0");
        headers.putValue(Constants.BUNDLE_MANIFESTVERSION, "2");
        headers.putValue(Constants.BUNDLE_SYMBOLICNAME, "tetra.ss.step");
        headers.putValue(Constants.BUNDLE_ACTIVATOR, StepRunner.class.getName());
        headers.putValue(
                Constants.IMPORT_PACKAGE, "org.osgi.framework,org.osgi.framework.startlevel,org.osgi.framework.wiring");
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (JarOutputStream jar = new JarOutputStream(bytes, manifest)) {
            copy(context.getBundle(), StepRunner.class.getPackageName(), "*.class", jar);
            copy(context.getBundle(), AtomicFiles.class.getPackageName(), "AtomicFiles.class", jar);
        }
        Bundle bundle = context.installBundle(LOCATION, new ByteArrayInputStream(bytes.toByteArray()));
        bundle.adapt(BundleStartLevel.class).setStartLevel(1);
        bundle.start();
        return new RunnerBundle(context, bundle);
    }

    /** Tells whether it has nothing to do. One that has not been started yet may have a crash to mend. */
    boolean isIdle() {
        return List.of(false)
                .equals(new ServiceLookup(context).ask(bundle, BooleanSupplier.class, BooleanSupplier::getAsBoolean));
    }

    /** Sets it to work on what its file says. The work may stop the deployer, so wait for it without a lock. */
    @SuppressWarnings("unchecked")
    CompletableFuture<String> run() throws BundleException {
        bundle.start();
        return (CompletableFuture<String>) new ServiceLookup(context)
                .ask(bundle, Supplier.class, Supplier::get)
                .get(0);
    }

    @SuppressWarnings("JdkObsolete") // the framework gives an Enumeration
    private static void copy(Bundle from, String packageName, String files, JarOutputStream jar) throws IOException {
        String folder = packageName.replace('.', '/');
        for (URL entry : Collections.list(requireNonNull(from.findEntries(folder, files, false)))) {
            jar.putNextEntry(new JarEntry(entry.getPath().substring(1)));
            try (InputStream in = entry.openStream()) {
                in.transferTo(jar);
            }
        }
    }
}
