package tetra.ss.core.registry;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toUnmodifiableSet;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import tetra.ss.api.call.Place;
import tetra.ss.api.service.Descriptor;

/**
 * What core rejects while a service cannot decide, as {@link Descriptor#rejectingWhileFaulty} asks. It is stored, since
 * the fault may be that the service does not start.
 *
 * @param table lists the parties whose calls are rejected
 * @param messages whether their short messages are too
 */
public record RejectionRule(String service, String table, boolean messages, Set<Place> places) {
    private static final String FORMAT = "\1";
    private static final int FIXED_LINES = 4;

    static Optional<RejectionRule> of(Descriptor descriptor) {
        boolean messages = descriptor.has(Descriptor.Trait.ROUTES_SHORT_MESSAGES);
        return descriptor
                .rejectedWhileFaulty()
                .map(table -> new RejectionRule(descriptor.name(), table, messages, descriptor.places()));
    }

    /** Empty for a row of another format. */
    static Optional<RejectionRule> parse(String row) {
        List<String> lines = row.lines().toList();
        if (lines.size() < FIXED_LINES || !lines.get(0).equals(FORMAT)) {
            return Optional.empty();
        }
        List<String> names = lines.subList(FIXED_LINES, lines.size());
        Set<Place> places = Stream.of(Place.values())
                .filter(place -> names.contains(place.name()))
                .collect(toUnmodifiableSet());
        return Optional.of(new RejectionRule(lines.get(1), lines.get(2), Boolean.parseBoolean(lines.get(3)), places));
    }

    String asRow() {
        return Stream.concat(
                        Stream.of(FORMAT, service, table, Boolean.toString(messages)),
                        places.stream().sorted().map(Place::name))
                .collect(joining("\n"));
    }
}
