package tetra.ss.barring;

import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.stream.Stream;
import tetra.ss.api.barring.BarringResult;
import tetra.ss.api.barring.CallBarring.Service;
import tetra.ss.api.barring.NumberRange;
import tetra.ss.api.barring.Rule;
import tetra.ss.api.call.Party;
import tetra.ss.api.host.Directory;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.barring.pdu.BarringLayouts.Cause;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.ExternalNumber;

/** What a rule means, and how two add up. */
final class Rules {
    private Rules() {}

    /** Returns why a rule bars the other party of a call, if it does. */
    static Optional<Cause> verdict(Rule rule, Party other, Directory directory) {
        String digits = other.externalNumber().map(ExternalNumber::digits).orElse(null);
        if (digits != null && any(rule.exceptNumbers(), NumberRange::contains, digits)) {
            return Optional.empty();
        }
        if (digits != null && any(rule.numbers(), NumberRange::contains, digits)) {
            return Optional.of(Cause.ADDRESS_BARRED);
        }
        Tsi identity = other.identity();
        boolean barred = (rule.everyone() || any(rule.barred(), IdentityRange::contains, identity))
                && !any(rule.except(), IdentityRange::contains, identity)
                && !any(
                        rule.closedGroups(),
                        (group, user) -> group.equals(user) || directory.isMember(user, group),
                        identity);
        return barred ? Optional.of(causeOf(rule)) : Optional.empty();
    }

    /** Adds one rule to another. A new bar also covers what was an exception, since the later word counts. */
    static Rule sum(Rule old, Rule added) {
        List<IdentityRange> except = added.everyone() ? List.of() : old.except();
        for (IdentityRange barred : added.barred()) {
            except = except.stream().flatMap(range -> without(range, barred)).toList();
        }
        List<NumberRange> exceptNumbers = old.exceptNumbers().stream()
                .filter(kept ->
                        !added.everyone() && added.numbers().stream().noneMatch(barred -> overlap(barred, kept)))
                .toList();
        return new Rule(
                old.everyone() || added.everyone(),
                both(old.barred(), added.barred()),
                both(except, added.except()),
                both(added.everyone() ? List.of() : old.closedGroups(), added.closedGroups()),
                both(old.numbers(), added.numbers()),
                both(exceptNumbers, added.exceptNumbers()));
    }

    static Rule withoutIdentities(Rule rule) {
        List<NumberRange> exceptNumbers = rule.numbers().isEmpty() ? List.of() : rule.exceptNumbers();
        return new Rule(false, List.of(), List.of(), List.of(), rule.numbers(), exceptNumbers);
    }

    static Rule withoutNumbers(Rule rule) {
        return barsIdentities(rule)
                ? new Rule(rule.everyone(), rule.barred(), rule.except(), rule.closedGroups(), List.of(), List.of())
                : Rule.NONE;
    }

    /** Takes away the exceptions that are made for this party alone. A bar on it stays. */
    static Rule withoutExceptionFor(Rule rule, Tsi party) {
        IdentityRange alone = new IdentityRange(party.mni(), party.ssi(), party.ssi());
        return new Rule(
                rule.everyone(),
                rule.barred(),
                rule.except().stream().filter(range -> !range.equals(alone)).toList(),
                rule.closedGroups().stream()
                        .filter(group -> !group.equals(party))
                        .toList(),
                rule.numbers(),
                rule.exceptNumbers());
    }

    static boolean barsIdentities(Rule rule) {
        return rule.everyone() || !rule.barred().isEmpty();
    }

    /** Returns why a rule cannot be stored, if it cannot. */
    static Optional<BarringResult> flawOf(Rule rule) {
        int entries = Stream.of(rule.barred(), rule.except(), rule.closedGroups(), rule.numbers(), rule.exceptNumbers())
                .mapToInt(List::size)
                .sum();
        if (entries > Rule.MAX_ENTRIES) {
            return Optional.of(BarringResult.Failure.TOO_MANY_ENTRIES);
        }
        return entries > 0 && !barsIdentities(rule) && rule.numbers().isEmpty()
                ? Optional.of(BarringResult.Failure.NOTHING_BARRED)
                : Optional.empty();
    }

    /** Returns each rule once, with the services that have it, in their order. */
    static Map<Rule, Set<Service>> grouped(Map<Service, Rule> rules) {
        Map<Rule, Set<Service>> grouped = new LinkedHashMap<>();
        new TreeMap<>(rules)
                .forEach((service, rule) -> grouped.computeIfAbsent(rule, unused -> EnumSet.noneOf(Service.class))
                        .add(service));
        return grouped;
    }

    /** No stream, since this is on the call path. */
    private static <T, V> boolean any(List<T> entries, BiPredicate<T, V> holds, V value) {
        for (int at = 0; at < entries.size(); at++) {
            if (holds.test(entries.get(at), value)) {
                return true;
            }
        }
        return false;
    }

    private static boolean overlap(NumberRange one, NumberRange other) {
        return one.contains(other.first())
                || one.contains(other.last())
                || other.contains(one.first())
                || other.contains(one.last());
    }

    private static Cause causeOf(Rule rule) {
        if (!rule.closedGroups().isEmpty()) {
            return Cause.OUTSIDE_CLOSED_GROUP;
        }
        return rule.everyone() && rule.except().isEmpty() ? Cause.SERVICE_BARRED : Cause.ADDRESS_BARRED;
    }

    private static Stream<IdentityRange> without(IdentityRange range, IdentityRange cut) {
        if (!range.network().equals(cut.network())) {
            return Stream.of(range);
        }
        Stream.Builder<IdentityRange> rest = Stream.builder();
        if (range.first() < cut.first()) {
            rest.add(new IdentityRange(range.network(), range.first(), Math.min(range.last(), cut.first() - 1)));
        }
        if (range.last() > cut.last()) {
            rest.add(new IdentityRange(range.network(), Math.max(range.first(), cut.last() + 1), range.last()));
        }
        return rest.build();
    }

    private static <T> List<T> both(List<T> first, List<T> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }
}
