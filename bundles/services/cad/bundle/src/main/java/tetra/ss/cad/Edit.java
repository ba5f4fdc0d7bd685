package tetra.ss.cad;

import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import tetra.ss.cad.api.CallDirection;
import tetra.ss.cad.api.Restriction;
import tetra.ss.codec.identity.Tsi;

/** A change to one party's restrictions. */
@FunctionalInterface
interface Edit {
    /** Returns the new restrictions, or throws an {@link IllegalArgumentException} if they would not be valid. */
    List<Restriction> apply(List<Restriction> before);

    /** Replaces the restrictions of some directions. */
    record Replacing(Set<CallDirection> directions, List<Restriction> by) implements Edit {
        @Override
        public List<Restriction> apply(List<Restriction> before) {
            return Stream.concat(before.stream().filter(each -> !directions.contains(each.direction())), by.stream())
                    .sorted(Comparator.comparing(Restriction::direction))
                    .toList();
        }
    }

    /** Activates or deactivates. Any dispatchers given replace the present ones. */
    record Activating(boolean active, List<Tsi> dispatchers) implements Edit {
        @Override
        public List<Restriction> apply(List<Restriction> before) {
            return before.stream()
                    .map(each -> new Restriction(
                            each.direction(),
                            dispatchers.isEmpty() ? each.dispatchers() : dispatchers,
                            each.traffic(),
                            each.parties(),
                            each.numbers(),
                            each.areas(),
                            each.direct(),
                            !active))
                    .toList();
        }
    }

    static Edit defining(Restriction restriction) {
        return new Replacing(Set.of(restriction.direction()), List.of(restriction));
    }

    static Edit removing(Set<CallDirection> directions) {
        return new Replacing(directions.isEmpty() ? Set.of(CallDirection.values()) : Set.copyOf(directions), List.of());
    }

    static Edit activating(List<Tsi> dispatchers) {
        return new Activating(true, dispatchers);
    }

    static Edit deactivating() {
        return new Activating(false, List.of());
    }
}
