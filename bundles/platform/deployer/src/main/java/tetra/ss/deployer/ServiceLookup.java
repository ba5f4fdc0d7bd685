package tetra.ss.deployer;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Constants;
import org.osgi.framework.ServiceReference;
import tetra.ss.api.host.SwitchClock;
import tetra.ss.api.service.SupplementaryService;

/** Looks at registered services without binding to them, since the deployer must outlive every one. */
record ServiceLookup(BundleContext context) {
    static final String SERVICE = "service ";

    /** Returns the best service of a type, to be used briefly. */
    <T> Optional<T> find(Class<T> type) {
        ServiceReference<T> reference = context.getServiceReference(type);
        return reference == null ? Optional.empty() : use(reference, type::cast);
    }

    SwitchClock clock() {
        return find(SwitchClock.class).orElse(SwitchClock.SYSTEM);
    }

    /** Applies a function to each service of a type that a bundle has registered. */
    <T, R> List<R> ask(Bundle bundle, Class<T> type, Function<T, R> question) {
        return registeredBy(bundle)
                .filter(reference -> typesOf(reference).contains(type.getName()))
                .flatMap(reference -> use(reference, service -> question.apply(type.cast(service))).stream())
                .toList();
    }

    /** Returns the names of the supplementary services that a bundle provides. */
    List<String> namesIn(Bundle bundle) {
        return ask(
                bundle,
                SupplementaryService.class,
                service -> service.descriptor().name());
    }

    /** Returns the contracts of ours that a bundle serves, and its supplementary services as {@code service NAME}. */
    Set<String> offeredBy(Bundle bundle) {
        Set<String> offered = new TreeSet<>();
        registeredBy(bundle)
                .forEach(reference -> typesOf(reference).stream()
                        .filter(type -> type.startsWith("tetra.ss.")
                                && bundle.getEntry(type.replace('.', '/') + ".class") == null)
                        .filter(type -> use(reference, service -> true).isPresent())
                        .forEach(offered::add));
        namesIn(bundle).forEach(name -> offered.add(SERVICE + name));
        return offered;
    }

    /** Unlike the rest, this runs none of the bundle's code. */
    static boolean registers(Bundle bundle, Class<?> type) {
        return registeredBy(bundle).anyMatch(reference -> typesOf(reference).contains(type.getName()));
    }

    private <R> Optional<R> use(ServiceReference<?> reference, Function<Object, R> action) {
        Object service = context.getService(reference);
        if (service == null) {
            return Optional.empty();
        }
        try {
            return Optional.of(action.apply(service));
        } finally {
            context.ungetService(reference);
        }
    }

    private static Stream<ServiceReference<?>> registeredBy(Bundle bundle) {
        ServiceReference<?>[] references = bundle.getState() == Bundle.ACTIVE ? bundle.getRegisteredServices() : null;
        return references == null ? Stream.empty() : Stream.of(references);
    }

    private static List<String> typesOf(ServiceReference<?> reference) {
        return List.of((String[]) reference.getProperty(Constants.OBJECTCLASS));
    }
}
