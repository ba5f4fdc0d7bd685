package tetra.ss.console;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.Dictionary;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Constants;
import org.osgi.framework.ServiceReference;
import org.osgi.framework.wiring.BundleRevision;
import tetra.ss.console.view.Contracts;
import tetra.ss.console.view.InstalledBundle;

/** The service registry for one request. Nothing is kept longer, so any bundle may come and go between two. */
final class Registry implements Contracts, AutoCloseable {
    private final BundleContext bundle;
    private final List<ServiceReference<?>> taken = new ArrayList<>();

    Registry(BundleContext bundle) {
        this.bundle = bundle;
    }

    @Override
    public <T> Optional<T> find(Class<T> contract) {
        ServiceReference<T> reference = bundle.getServiceReference(contract);
        T service = reference == null ? null : bundle.getService(reference);
        if (service != null) {
            taken.add(reference);
        }
        return Optional.ofNullable(service);
    }

    @Override
    public List<InstalledBundle> bundles() {
        return Stream.of(bundle.getBundles())
                .sorted(Comparator.reverseOrder())
                .map(Registry::describe)
                .toList();
    }

    private static InstalledBundle describe(Bundle installed) {
        Dictionary<String, String> headers = installed.getHeaders();
        InstalledBundle.State state = switch (installed.getState()) {
            case Bundle.ACTIVE, Bundle.STARTING -> InstalledBundle.State.STARTED;
            case Bundle.INSTALLED -> InstalledBundle.State.UNRESOLVED;
            default -> InstalledBundle.State.STOPPED;
        };
        return new InstalledBundle(
                String.valueOf(installed.getSymbolicName()),
                installed.getVersion().toString(),
                Optional.ofNullable(headers.get(Constants.BUNDLE_DESCRIPTION)),
                state,
                contractsOf(installed));
    }

    private static Set<String> contractsOf(Bundle installed) {
        return Stream.ofNullable(installed.adapt(BundleRevision.class))
                .flatMap(revision -> revision.getDeclaredCapabilities("osgi.service").stream())
                .flatMap(service -> service.getAttributes().get(Constants.OBJECTCLASS) instanceof List<?> names
                        ? names.stream()
                        : Stream.empty())
                .map(String::valueOf)
                .collect(Collectors.toUnmodifiableSet());
    }

    @Override
    public void close() {
        try {
            taken.forEach(bundle::ungetService);
        } catch (IllegalStateException expected) {
            // This bundle has stopped, and the framework has released them.
        }
    }
}
