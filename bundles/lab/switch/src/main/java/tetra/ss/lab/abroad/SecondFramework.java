package tetra.ss.lab.abroad;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.AbstractMap;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceReference;
import org.osgi.framework.launch.Framework;
import org.osgi.framework.launch.FrameworkFactory;
import org.osgi.service.cm.ConfigurationAdmin;
import tetra.ss.api.host.Directory;
import tetra.ss.codec.identity.Tsi;

/**
 * A Felix framework for the second network, with its own core, store, services and ISI bundles. It takes the classes of
 * the contracts from the first, so that one lab can be the host of both.
 */
final class SecondFramework implements AutoCloseable {
    private static final int STOP_MILLIS = 30_000;
    private static final Pattern INSTALLED = Pattern.compile(
            "(?!tetra\\.ss\\.).*|tetra\\.ss\\.(codec|(\\w+\\.)?api|store|handover|core|commands|isiss|sip)\\.jar");
    private static final Pattern STARTED = Pattern.compile("tetra\\.ss\\..*|org\\.apache\\.felix\\.(scr|configadmin)");

    /** Each shared family of packages, and a class of the bundle that has it. */
    private static final Map<String, Class<?>> SHARED = Map.of(
            "tetra.ss.api.",
            Directory.class,
            "tetra.ss.codec.",
            Tsi.class,
            "org.osgi.service.cm.",
            ConfigurationAdmin.class);

    /** Felix asks it first for every class of every bundle. */
    private static final class Contracts extends ClassLoader {
        Contracts() {
            super(getPlatformClassLoader());
        }

        @Override
        protected Class<?> findClass(String name) throws ClassNotFoundException {
            for (Map.Entry<String, Class<?>> shared : SHARED.entrySet()) {
                if (name.startsWith(shared.getKey())) {
                    return shared.getValue().getClassLoader().loadClass(name);
                }
            }
            throw new ClassNotFoundException(name);
        }
    }

    private final URLClassLoader felix;
    private final Framework framework;

    /** Starts Declarative Services and Configuration Admin, and installs the rest of the distribution in that folder. */
    SecondFramework(BundleContext first, Path home, Path storage) throws BundleException, IOException {
        if (!Files.isDirectory(home.resolve("services"))) {
            throw new IOException("the system property tetra.ss.home does not name the stand-alone distribution");
        }
        Contracts contracts = new Contracts();
        Map<String, Object> properties = Map.of(
                Constants.FRAMEWORK_STORAGE,
                storage.toString(),
                Constants.FRAMEWORK_STORAGE_CLEAN,
                Constants.FRAMEWORK_STORAGE_CLEAN_ONFIRSTINIT,
                Constants.FRAMEWORK_SYSTEMPACKAGES_EXTRA,
                "org.osgi.service.metatype;version=1.4.1",
                "felix.bootdelegation.implicit",
                "false",
                "felix.service.urlhandlers",
                "false",
                "felix.bootdelegation.classloaders",
                new AbstractMap<Bundle, ClassLoader>() {
                    @Override
                    public ClassLoader get(Object anyBundle) {
                        return contracts;
                    }

                    @Override
                    public Set<Map.Entry<Bundle, ClassLoader>> entrySet() {
                        return Set.of();
                    }
                });
        @SuppressWarnings("unchecked") // Felix takes objects where the specification has strings
        Map<String, String> untyped = (Map<String, String>) (Map<String, ?>) properties;
        // Under another framework, Felix comes from the distribution.
        felix = new URLClassLoader(
                new URL[] {
                    home.resolve("lib/org.apache.felix.framework.jar").toUri().toURL()
                },
                first.getBundle(0).getClass().getClassLoader());
        framework = ServiceLoader.load(FrameworkFactory.class, felix).stream()
                .filter(factory -> factory.type().getName().startsWith("org.apache.felix."))
                .findFirst()
                .orElseThrow()
                .get()
                .newFramework(untyped);
        framework.start();
        try (Stream<Path> base = Files.list(home.resolve("bundles"));
                Stream<Path> services = Files.list(home.resolve("services"))) {
            for (Path jar : Stream.concat(
                            base.filter(file -> INSTALLED
                                    .matcher(file.getFileName().toString())
                                    .matches()),
                            services)
                    .sorted()
                    .toList()) {
                context().installBundle("reference:" + jar.toUri());
            }
        }
        start(false);
    }

    BundleContext context() {
        return framework.getBundleContext();
    }

    /** The system bundle may see other copies of the contracts, so it must not filter by what it can load. */
    <T> T service(Class<T> type) {
        try {
            ServiceReference<?>[] found = context().getAllServiceReferences(type.getName(), null);
            if (found == null) {
                throw new IllegalStateException("the second network has no " + type.getSimpleName());
            }
            return type.cast(context().getService(found[0]));
        } catch (InvalidSyntaxException e) {
            throw new IllegalStateException(e);
        }
    }

    void startProduct() throws BundleException {
        start(true);
    }

    @Override
    public void close() {
        try (felix) {
            framework.stop();
            framework.waitForStop(STOP_MILLIS);
        } catch (BundleException | IOException e) {
            throw new IllegalStateException("the second network did not stop", e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void start(boolean ours) throws BundleException {
        for (Bundle bundle : context().getBundles()) {
            String name = String.valueOf(bundle.getSymbolicName());
            if (STARTED.matcher(name).matches() && name.startsWith("tetra.ss.") == ours) {
                bundle.start();
            }
        }
    }
}
