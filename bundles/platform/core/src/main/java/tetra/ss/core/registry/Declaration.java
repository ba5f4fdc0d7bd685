package tetra.ss.core.registry;

import static java.util.Objects.requireNonNull;

import java.util.EnumSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.service.Descriptor;
import tetra.ss.api.service.SupplementaryService;
import tetra.ss.api.service.When;
import tetra.ss.core.run.Counters;

/**
 * What a service says of itself, copied so that none of its code runs later.
 *
 * @param callEvents empty if it declares nothing
 * @param hooks when each matters in a plain event, by its kind of event or its place
 */
public record Declaration(Descriptor descriptor, Optional<Set<CallEvent.Kind>> callEvents, Map<Enum<?>, When> hooks) {
    /** Throws if the service gives no descriptor. One that fails to declare its events is asked about them all. */
    public static Declaration of(SupplementaryService service, Counters counters) {
        Descriptor descriptor = requireNonNull(service.descriptor(), "descriptor");
        try {
            return new Declaration(
                    descriptor, service.callEvents().map(Declaration::copy), hooksOf(service, descriptor));
        } catch (RuntimeException | Error e) {
            new FaultLog(descriptor.name(), counters, () -> descriptor.has(Descriptor.Trait.CONFIDENTIAL)).threw(e);
            return new Declaration(descriptor, Optional.empty(), Map.of());
        }
    }

    boolean wants(CallEvent.Kind kind) {
        return callEvents.isEmpty() ? kind.isBasic() : callEvents.get().contains(kind);
    }

    When when(Enum<?> kindOrPlace) {
        return hooks.getOrDefault(kindOrPlace, When.ALWAYS);
    }

    /** Returns the events that wait while the service is away: those declared, and those of its places in table 1. */
    Optional<Set<CallEvent.Kind>> awaitedEvents() {
        return callEvents.map(declared -> {
            Set<CallEvent.Kind> kinds = copy(declared);
            descriptor.places().forEach(place -> kinds.add(place.event()));
            return kinds;
        });
    }

    private static Map<Enum<?>, When> hooksOf(SupplementaryService service, Descriptor descriptor) {
        Map<Enum<?>, When> hooks = new HashMap<>();
        service.callEvents().orElse(Set.of()).forEach(kind -> hooks.put(kind, service.when(kind)));
        descriptor.places().forEach(place -> hooks.put(place, service.when(place)));
        return Map.copyOf(hooks);
    }

    private static Set<CallEvent.Kind> copy(Set<CallEvent.Kind> kinds) {
        Set<CallEvent.Kind> own = EnumSet.noneOf(CallEvent.Kind.class);
        own.addAll(kinds);
        return own;
    }
}
