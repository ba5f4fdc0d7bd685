package tetra.ss.core.registry;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toUnmodifiableSet;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import tetra.ss.api.call.Place;
import tetra.ss.api.service.Descriptor;
import tetra.ss.api.service.RejectedParties;
import tetra.ss.codec.ss.ExternalNumber;

/**
 * What core rejects while a service cannot decide, as {@link Descriptor#rejectingWhileFaulty} asks. It is stored, since
 * the fault may be that the service does not start.
 *
 * @param bundle the symbolic name of the service's bundle, or empty if it is not known
 * @param messages whether the parties' short messages are rejected too
 */
public record RejectionRule(
        String service, String bundle, RejectedParties parties, boolean messages, Set<Place> places) {
    private static final String FORMAT = "\1";
    private static final int FIXED_LINES = 4;
    private static final String BUNDLE = "bundle ";
    private static final String GROUPS = "groups ";
    private static final String EXEMPT = "exempt ";

    static Optional<RejectionRule> of(Descriptor descriptor, String bundle) {
        boolean messages = descriptor.has(Descriptor.Trait.ROUTES_SHORT_MESSAGES);
        return descriptor
                .rejectedWhileFaulty()
                .map(parties -> new RejectionRule(descriptor.name(), bundle, parties, messages, descriptor.places()));
    }

    /** Empty for a row of another format. */
    static Optional<RejectionRule> parse(String row) {
        List<String> lines = row.lines().toList();
        if (lines.size() < FIXED_LINES || !lines.get(0).equals(FORMAT)) {
            return Optional.empty();
        }
        List<String> rest = lines.subList(FIXED_LINES, lines.size());
        Set<Place> places = Stream.of(Place.values())
                .filter(place -> rest.contains(place.name()))
                .collect(toUnmodifiableSet());
        RejectedParties parties = new RejectedParties(
                lines.get(2),
                after(GROUPS, rest).findFirst(),
                after(EXEMPT, rest).map(ExternalNumber::new).collect(toUnmodifiableSet()));
        String bundle = after(BUNDLE, rest).findFirst().orElse("");
        return Optional.of(
                new RejectionRule(lines.get(1), bundle, parties, Boolean.parseBoolean(lines.get(3)), places));
    }

    /** Forwarding a call counts as making one (EN 300 392-10-18, 4.3.6 to 4.3.9). */
    boolean coversForwarding() {
        return places.contains(Place.OUTGOING_BOC);
    }

    String asRow() {
        return Stream.of(
                        Stream.of(FORMAT, service, parties.table(), Boolean.toString(messages), BUNDLE + bundle),
                        places.stream().sorted().map(Place::name),
                        parties.groupTable().stream().map(table -> GROUPS + table),
                        parties.exemptNumbers().stream()
                                .map(number -> EXEMPT + number.digits())
                                .sorted())
                .flatMap(Function.identity())
                .collect(joining("\n"));
    }

    private static Stream<String> after(String prefix, List<String> lines) {
        return lines.stream().filter(line -> line.startsWith(prefix)).map(line -> line.substring(prefix.length()));
    }
}
