package tetra.ss.deployer.karaf;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceReference;
import org.osgi.framework.ServiceRegistration;
import org.osgi.util.tracker.ServiceTracker;
import tetra.ss.deployer.disk.AtomicFiles;

/**
 * Tells of each feature repository that Karaf adds. {@code kar:install} does that on its own thread, after it has
 * unpacked the kar and before it installs anything, so the listener can act first.
 */
public final class RepositoryWatch extends ServiceTracker<Object, ServiceRegistration<?>> {
    /** Is told on the thread that adds the repository. */
    public interface Listener {
        /** Takes the folder in which Karaf has unpacked the kar, or empty if the repository is not from one. */
        void added(Optional<Path> kar);
    }

    private final Listener listener;

    public RepositoryWatch(BundleContext context, Listener listener) {
        super(context, FeaturesService.TYPE, null);
        this.listener = listener;
    }

    @Override
    public @Nullable ServiceRegistration<?> addingService(ServiceReference<Object> reference) {
        Object service = context.getService(reference);
        if (service == null) {
            return null;
        }
        FeaturesService karaf = FeaturesService.of(service);
        Class<?> type = karaf.type("FeaturesListener");
        Object proxy = Proxy.newProxyInstance(
                karaf.loader(), new Class<?>[] {type}, (self, method, arguments) -> switch (method.getName()) {
                    case "equals" -> self == requireNonNull(arguments)[0];
                    case "hashCode" -> System.identityHashCode(self);
                    case "toString" -> "the tetra-ss deployer";
                    case "repositoryEvent" -> {
                        handle(karaf, requireNonNull(arguments)[0]);
                        yield null;
                    }
                    default -> null;
                });
        return context.registerService(type.getName(), proxy, null);
    }

    @Override
    public void removedService(ServiceReference<Object> reference, ServiceRegistration<?> registration) {
        registration.unregister();
        context.ungetService(reference);
    }

    private void handle(FeaturesService karaf, Object event) throws IOException {
        if (karaf.get(event, "RepositoryEvent", "isReplay").equals(false)
                && karaf.get(event, "RepositoryEvent", "getType").toString().equals("RepositoryAdded")) {
            Object repository = karaf.get(event, "RepositoryEvent", "getRepository");
            listener.added(karOf(karaf.get(repository, "Repository", "getURI").toString()));
        }
    }

    /** Karaf lists a kar's repositories in a file of the kar's folder. */
    private Optional<Path> karOf(String repository) throws IOException {
        Path kars = Path.of(context.getProperty("karaf.data"), "kar");
        if (Files.isDirectory(kars)) {
            for (Path kar : AtomicFiles.list(kars)) {
                Path list = kar.resolve("features.cfg");
                if (Files.isRegularFile(list) && Files.readAllLines(list).contains(repository)) {
                    return Optional.of(kar);
                }
            }
        }
        return Optional.empty();
    }
}
