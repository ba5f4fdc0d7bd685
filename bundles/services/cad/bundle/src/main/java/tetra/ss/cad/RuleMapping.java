package tetra.ss.cad;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.host.Directory;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.cad.api.CallDirection;
import tetra.ss.cad.api.Restriction;
import tetra.ss.cad.pdu.CadLayouts;
import tetra.ss.cad.pdu.CadLayouts.Destination;
import tetra.ss.cad.pdu.CadLayouts.Rule;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.ExternalNumber;
import tetra.ss.codec.ss.Repeated;

/** Turns a PDU's rule into restrictions, and back. What one cannot say in the other is an {@link IllegalArgumentException}. */
final class RuleMapping {
    static final Rule NONE = new Rule(
            false, false, Set.of(), Set.of(), Optional.empty(), Optional.empty(), Optional.empty(), Optional.empty());

    private final Directory directory;

    RuleMapping(Directory directory) {
        this.directory = directory;
    }

    Edit activation(CadLayouts.Activation pdu) {
        try {
            return Edit.activating(dispatchers(pdu.dispatchers()));
        } catch (IllegalArgumentException invalid) {
            throw new RefusedException(Refusal.RANGE_NOT_SUPPORTED, "too many dispatchers, or no rising range");
        }
    }

    Edit definition(CadLayouts.Definition pdu) {
        return before -> Stream.of(CallDirection.values())
                .flatMap(direction ->
                        changed(
                                direction,
                                before.stream()
                                        .filter(each -> each.direction() == direction)
                                        .findFirst(),
                                pdu)
                                .stream())
                .toList();
    }

    Rule ruleOf(Restriction restriction, Tsi reader) {
        boolean outgoing = restriction.direction() == CallDirection.OUTGOING;
        if (!outgoing && !restriction.numbers().isEmpty()) {
            throw new IllegalArgumentException("a source cannot be an external number");
        }
        Repeated<Address> parties = repeated(restriction).map(each -> directory.addressFor(reader, each));
        List<Destination> destinations = Stream.concat(
                        parties.elements().stream()
                                .map(each -> new Destination(Optional.of(each), 0, Optional.empty())),
                        restriction.numbers().stream()
                                .map(each ->
                                        new Destination(Optional.empty(), 0, Optional.of(new ExternalNumber(each)))))
                .toList();
        return new Rule(
                !restriction.deactivated(),
                !restriction.direct(),
                outgoing ? Set.of() : restriction.traffic(),
                outgoing ? restriction.traffic() : Set.of(),
                Optional.of(Repeated.list(restriction.dispatchers()).map(each -> directory.addressFor(reader, each))),
                outgoing ? Optional.empty() : unlessEmpty(parties),
                outgoing ? unlessEmpty(new Repeated<>(parties.isRange(), destinations)) : Optional.empty(),
                unlessEmpty(Repeated.list(restriction.areas())));
    }

    /** A change of "these" concerns the directions for which the rule names a basic service. */
    private Optional<Restriction> changed(
            CallDirection direction, Optional<Restriction> before, CadLayouts.Definition pdu) {
        Rule rule = pdu.rule();
        boolean outgoing = direction == CallDirection.OUTGOING;
        Set<Traffic> traffic = outgoing ? rule.asCaller() : rule.asCalled();
        boolean replaces = pdu.mode() == CadLayouts.Mode.REPLACE;
        if (pdu.mode() == CadLayouts.Mode.DELETE_ALL || traffic.isEmpty()) {
            return before.filter(kept -> !replaces && pdu.mode() != CadLayouts.Mode.DELETE_ALL);
        }
        List<Tsi> dispatchers = dispatchers(rule.dispatchers());
        Optional<Repeated<Destination>> destinations = rule.destinations().filter(given -> outgoing);
        List<IdentityRange> parties = ranges(outgoing ? destinations.map(RuleMapping::identities) : rule.sources());
        List<String> numbers = elements(destinations).stream()
                .flatMap(each -> each.number().stream())
                .map(ExternalNumber::digits)
                .toList();
        List<Integer> areas = areas(rule.areas().filter(given -> outgoing));
        if (pdu.mode() == CadLayouts.Mode.DELETE_THESE) {
            boolean namesNothing =
                    Stream.of(dispatchers, parties, numbers, areas).allMatch(List::isEmpty);
            return before.filter(kept -> !namesNothing)
                    .flatMap(kept -> Restrictions.without(kept, dispatchers, parties, numbers, areas));
        }
        Optional<Restriction> kept = before.filter(old -> !replaces);
        // Adding an entry to a restriction of all calls must not narrow it to that entry.
        boolean all = kept.filter(Restriction::coversAllParties).isPresent();
        return Optional.of(new Restriction(
                direction,
                union(kept.map(Restriction::dispatchers), dispatchers),
                Set.copyOf(union(kept.map(Restriction::traffic), traffic)),
                all ? List.of() : union(kept.map(Restriction::parties), parties),
                all ? List.of() : union(kept.map(Restriction::numbers), numbers),
                all ? List.of() : union(kept.map(Restriction::areas), areas),
                !rule.onRequest(),
                !rule.activated()));
    }

    private List<Tsi> dispatchers(Optional<Repeated<Address>> listed) {
        List<Tsi> all = expanded(ranges(listed));
        if (all.size() > Restriction.MAX_ENTRIES) {
            throw new IllegalArgumentException("too many dispatchers");
        }
        return all;
    }

    private List<IdentityRange> ranges(Optional<Repeated<Address>> listed) {
        List<Tsi> all = elements(listed).stream()
                .flatMap(each -> each.resolve(directory.network()).stream())
                .toList();
        if (listed.filter(Repeated::isRange).isEmpty()) {
            return all.stream()
                    .map(each -> new IdentityRange(each.mni(), each.ssi(), each.ssi()))
                    .toList();
        }
        if (!all.get(0).mni().equals(all.get(1).mni())) {
            throw new IllegalArgumentException("a range spans two networks");
        }
        return List.of(
                new IdentityRange(all.get(0).mni(), all.get(0).ssi(), all.get(1).ssi()));
    }

    private static Repeated<Tsi> repeated(Restriction restriction) {
        List<IdentityRange> ranges = restriction.parties();
        if (ranges.size() == 1
                && ranges.get(0).last() > ranges.get(0).first()
                && restriction.numbers().isEmpty()) {
            IdentityRange only = ranges.get(0);
            return Repeated.range(
                    only.network().tsi(only.first()), only.network().tsi(only.last()));
        }
        return Repeated.list(expanded(ranges));
    }

    /** Stops at one more than a list holds, since a range may be a whole network. */
    private static List<Tsi> expanded(List<IdentityRange> ranges) {
        return ranges.stream()
                .flatMap(range -> range.asList().stream().limit(Repeated.MAX_LIST + 1))
                .toList();
    }

    private static Repeated<Address> identities(Repeated<Destination> all) {
        return new Repeated<>(
                all.isRange(),
                all.elements().stream()
                        .flatMap(each -> each.identity().stream())
                        .toList());
    }

    private static List<Integer> areas(Optional<Repeated<Integer>> listed) {
        List<Integer> given = elements(listed);
        if (listed.filter(Repeated::isRange).isEmpty()) {
            return given;
        }
        if (given.get(0) > given.get(1)) {
            throw new IllegalArgumentException("a range of areas must rise");
        }
        return IntStream.rangeClosed(given.get(0), given.get(1)).boxed().toList();
    }

    private static <T> List<T> elements(Optional<Repeated<T>> listed) {
        return listed.map(Repeated::elements).orElse(List.of());
    }

    private static <T> Optional<Repeated<T>> unlessEmpty(Repeated<T> listed) {
        return listed.elements().isEmpty() ? Optional.empty() : Optional.of(listed);
    }

    private static <T> List<T> union(Optional<Collection<T>> kept, Collection<T> added) {
        return Stream.concat(kept.stream().flatMap(Collection::stream), added.stream())
                .distinct()
                .toList();
    }
}
