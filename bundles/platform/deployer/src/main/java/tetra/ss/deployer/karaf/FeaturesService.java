package tetra.ss.deployer.karaf;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceReference;

/**
 * Karaf's features service, through reflection. An import of its package would keep the deployer from resolving
 * elsewhere, and an optional one would let Karaf refresh it.
 */
record FeaturesService(ClassLoader loader, Object service) {
    static final String PACKAGE = "org.apache.karaf.features.";
    static final String TYPE = PACKAGE + "FeaturesService";

    static Optional<FeaturesService> find(BundleContext context) {
        ServiceReference<?> reference = context.getServiceReference(TYPE);
        return Optional.ofNullable(reference == null ? null : context.getService(reference))
                .map(FeaturesService::of);
    }

    static FeaturesService of(Object service) {
        return new FeaturesService(service.getClass().getClassLoader(), service);
    }

    /** Returns the address of each bundle of each known feature, as the feature's file has it. */
    List<String> bundleAddresses() {
        List<String> addresses = new ArrayList<>();
        for (Object repository : (Object[]) get(service, "FeaturesService", "listRepositories")) {
            for (Object feature : (Object[]) get(repository, "Repository", "getFeatures")) {
                for (Object bundle : (List<?>) get(feature, "Feature", "getBundles")) {
                    String original =
                            get(bundle, "BundleInfo", "getOriginalLocation").toString();
                    addresses.add(
                            original.isEmpty()
                                    ? get(bundle, "BundleInfo", "getLocation").toString()
                                    : original);
                }
            }
        }
        return addresses;
    }

    /** Has Karaf read its processing file again. Only {@code refreshFeatures} does, and a simulated one changes no bundle. */
    @SuppressWarnings({"unchecked", "rawtypes"})
    void readProcessingFile() throws ReflectiveOperationException {
        Enum simulate = Enum.valueOf((Class) type("FeaturesService$Option"), "Simulate");
        type("FeaturesService").getMethod("refreshFeatures", EnumSet.class).invoke(service, EnumSet.of(simulate));
    }

    Class<?> type(String name) {
        try {
            return loader.loadClass(PACKAGE + name);
        } catch (ClassNotFoundException e) {
            throw new IllegalStateException("this Karaf has no " + name, e);
        }
    }

    /** Calls a method that takes nothing, and gives an empty text for null. */
    Object get(Object target, String type, String method) {
        try {
            return requireNonNullElse(type(type).getMethod(method).invoke(target), "");
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("Karaf's " + method + " failed", e);
        }
    }
}
