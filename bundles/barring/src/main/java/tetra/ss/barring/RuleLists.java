package tetra.ss.barring;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import tetra.ss.api.barring.CallBarring.Service;
import tetra.ss.api.barring.NumberRange;
import tetra.ss.api.barring.Rule;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.barring.pdu.BarringLayouts.Lists;
import tetra.ss.barring.pdu.BarringLayouts.Scope;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.ExternalNumber;
import tetra.ss.codec.ss.Repeated;

/**
 * Turns a rule into the lists of PDUs, and back. A PDU's list holds some entries or one range, so a rule may take several
 * PDUs. An empty list of barred entries means all of them, unless it adds an exception.
 *
 * @param home the network of a bare SSI
 */
record RuleLists(Mni home) {
    /** Three lists of this many of the longest entries still fit a D-FACILITY. */
    private static final int MAX_PER_LIST = 6;

    Rule ofIdentities(Lists<Address> lists, boolean replaces) {
        return new Rule(
                barsAll(lists, replaces),
                ranges(lists.barred()),
                ranges(lists.exceptions()),
                groups(lists),
                List.of(),
                List.of());
    }

    Rule ofNumbers(Lists<ExternalNumber> lists, boolean replaces) {
        List<NumberRange> barred = barsAll(lists, replaces) ? List.of(NumberRange.ALL) : numbers(lists.barred());
        return new Rule(false, List.of(), List.of(), groups(lists), barred, numbers(lists.exceptions()));
    }

    /** Returns nothing if the rule bars no identity. */
    List<Lists<Address>> identitiesOf(Rule rule) {
        return Rules.barsIdentities(rule)
                ? inParts(
                        addresses(IdentityRange.covering(rule.closedGroups())),
                        addresses(rule.barred()),
                        addresses(rule.except()))
                : List.of();
    }

    /** Returns nothing if the rule names no external number. */
    List<Lists<ExternalNumber>> numbersOf(Rule rule) {
        return rule.numbers().isEmpty() && rule.exceptNumbers().isEmpty()
                ? List.of()
                : inParts(List.of(), digits(rule.numbers()), digits(rule.exceptNumbers()));
    }

    List<Repeated<Address>> addresses(List<IdentityRange> ranges) {
        return split(
                ranges,
                range -> range.network().tsi(range.first()).seenFrom(home),
                range -> range.network().tsi(range.last()).seenFrom(home));
    }

    static Set<Service> servicesIn(List<Scope> scopes) {
        Set<Service> services = EnumSet.noneOf(Service.class);
        scopes.forEach(scope -> services.addAll(
                scope == Scope.ALL ? List.of(Service.values()) : List.of(Service.valueOf(scope.name()))));
        return services;
    }

    static List<Scope> scopesOf(Set<Service> services) {
        return services.size() == Service.values().length
                ? List.of(Scope.ALL)
                : services.stream()
                        .map(service -> Scope.valueOf(service.name()))
                        .toList();
    }

    static <T> Lists<T> empty() {
        return new Lists<>(Repeated.list(List.of()), Repeated.list(List.of()), Repeated.list(List.of()));
    }

    private static boolean barsAll(Lists<?> lists, boolean replaces) {
        return lists.barred().elements().isEmpty() && (replaces || lists.equals(empty()));
    }

    private List<IdentityRange> ranges(Repeated<Address> listed) {
        List<Tsi> entries = listed.elements().stream()
                .map(address -> address.resolve(home).orElseThrow())
                .toList();
        if (!listed.isRange()) {
            return IdentityRange.covering(entries);
        }
        if (!entries.get(0).mni().equals(entries.get(1).mni())) {
            throw new IllegalArgumentException("a range spans two networks");
        }
        return List.of(new IdentityRange(
                entries.get(0).mni(), entries.get(0).ssi(), entries.get(1).ssi()));
    }

    /** One more than a rule may have is enough to have a long range refused. */
    private List<Tsi> groups(Lists<?> lists) {
        return ranges(lists.closedGroups()).stream()
                .flatMap(range -> range.asList().stream().limit(Rule.MAX_ENTRIES + 1))
                .toList();
    }

    private static List<NumberRange> numbers(Repeated<ExternalNumber> listed) {
        List<String> entries =
                listed.elements().stream().map(ExternalNumber::digits).toList();
        return listed.isRange()
                ? List.of(new NumberRange(entries.get(0), entries.get(1)))
                : entries.stream()
                        .map(digits -> new NumberRange(digits, digits))
                        .toList();
    }

    private static List<Repeated<ExternalNumber>> digits(List<NumberRange> ranges) {
        return split(ranges, range -> new ExternalNumber(range.first()), range -> new ExternalNumber(range.last()));
    }

    private static <R, T> List<Repeated<T>> split(List<R> ranges, Function<R, T> first, Function<R, T> last) {
        List<Repeated<T>> lists = new ArrayList<>();
        List<T> singles = new ArrayList<>();
        for (R range : ranges) {
            if (first.apply(range).equals(last.apply(range))) {
                singles.add(first.apply(range));
            } else {
                lists.add(Repeated.range(first.apply(range), last.apply(range)));
            }
        }
        for (int at = 0; at < singles.size(); at += MAX_PER_LIST) {
            lists.add(Repeated.list(singles.subList(at, Math.min(singles.size(), at + MAX_PER_LIST))));
        }
        return lists;
    }

    private static <T> List<Lists<T>> inParts(
            List<Repeated<Address>> closed, List<Repeated<T>> barred, List<Repeated<T>> except) {
        int parts = Math.max(Math.max(1, closed.size()), Math.max(barred.size(), except.size()));
        return IntStream.range(0, parts)
                .mapToObj(at -> new Lists<>(part(closed, at), part(barred, at), part(except, at)))
                .toList();
    }

    private static <T> Repeated<T> part(List<Repeated<T>> lists, int at) {
        return at < lists.size() ? lists.get(at) : Repeated.list(List.of());
    }
}
