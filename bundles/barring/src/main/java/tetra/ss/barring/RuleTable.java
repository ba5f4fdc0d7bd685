package tetra.ss.barring;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.barring.CallBarring.Service;
import tetra.ss.api.barring.Rule;
import tetra.ss.api.host.Directory;
import tetra.ss.api.service.RejectedParties;
import tetra.ss.api.service.When;
import tetra.ss.api.store.Change;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.ExternalNumber;
import tetra.ss.kit.Kit;
import tetra.ss.kit.state.StoredTable;

/** The rules of users and groups. A party for whom nothing is barred has no row. */
final class RuleTable {
    private final Directory directory;
    private final StoredTable<Map<Service, Rule>> parties;

    /** For outgoing calls, the groups' rules stand apart, so that a call costs nothing more while there are none. */
    private final StoredTable<Map<Service, Rule>> groups;

    private long groupsVersion = -1;
    private boolean anyGroup;
    /** Listed only for a switch that cannot name a user's groups. */
    private @Nullable List<Tsi> listedGroups;

    RuleTable(Kit kit, RuleText text, boolean groupsBindMembers) {
        directory = kit.context().directory();
        parties = declare(kit, "barrings", text);
        groups = groupsBindMembers ? declare(kit, "group-barrings", text) : parties;
    }

    Map<Service, Rule> of(Tsi party) {
        return tableOf(party).get(party).orElse(Map.of());
    }

    Stream<Tsi> parties() {
        return groups.equals(parties) ? parties.parties() : Stream.concat(parties.parties(), groups.parties());
    }

    /** Returns the changes that set a party's rules, which fail if another change comes first. */
    List<Change> set(Tsi party, Map<Service, Rule> rules) {
        StoredTable<Map<Service, Rule>> table = tableOf(party);
        return List.of(
                table.raw().expect(party.packed(), table.raw().get(party.packed())),
                table.set(party, Optional.of(rules).filter(some -> !some.isEmpty())));
    }

    /** Returns when {@link #binding} can give the caller, or else the called party, a rule. */
    When whenBound(boolean caller) {
        When own = caller ? When.callerIn(parties.name()) : When.calledIn(parties.name());
        return groups.equals(parties) ? own : own.or(When.anyIn(groups.name()));
    }

    /** Returns everyone whom {@link #binding} can give a rule. */
    RejectedParties rejected(Set<ExternalNumber> exempt) {
        return new RejectedParties(
                parties.name(), groups.equals(parties) ? Optional.empty() : Optional.of(groups.name()), exempt);
    }

    /** Returns the rules that bind one end of a call: its own, and perhaps its groups'. Only on core's thread. */
    List<Map<Service, Rule>> binding(Tsi party) {
        Map<Service, Rule> own = parties.get(party).orElse(null);
        List<Map<Service, Rule>> found = own == null ? List.of() : List.of(own);
        if (groups.equals(parties) || !anyGroupHasRules()) {
            return found;
        }
        found = with(found, party);
        Set<Tsi> memberOf = directory.groupsOf(party).orElse(null);
        if (memberOf != null) {
            for (Tsi group : memberOf.size() > 1 ? new TreeSet<>(memberOf) : memberOf) {
                found = with(found, group);
            }
            return found;
        }
        if (listedGroups == null) {
            listedGroups = groups.parties().sorted().toList();
        }
        for (Tsi group : listedGroups) {
            found = directory.isMember(party, group) ? with(found, group) : found;
        }
        return found;
    }

    private List<Map<Service, Rule>> with(List<Map<Service, Rule>> found, Tsi group) {
        Map<Service, Rule> rules = groups.get(group).orElse(null);
        return rules == null
                ? found
                : Stream.concat(found.stream(), Stream.of(rules)).toList();
    }

    private boolean anyGroupHasRules() {
        long version = groups.raw().version();
        if (version != groupsVersion) {
            anyGroup = groups.raw().keys().findAny().isPresent();
            listedGroups = null;
            groupsVersion = version;
        }
        return anyGroup;
    }

    private StoredTable<Map<Service, Rule>> tableOf(Tsi party) {
        return directory.kindOf(party) == Directory.Kind.GROUP ? groups : parties;
    }

    private static StoredTable<Map<Service, Rule>> declare(Kit kit, String name, RuleText text) {
        return kit.migrating(name, RuleFormat.FORMAT)
                .requiring(rules -> rules.values().stream()
                        .allMatch(rule -> Rules.flawOf(rule).isEmpty()))
                .shown(rules -> text.write(rules))
                .naming((rules, radio) -> {
                    Map<Service, Rule> rest = new TreeMap<>(rules);
                    rest.replaceAll((service, rule) -> Rules.withoutExceptionFor(rule, radio));
                    return Optional.of(rest);
                });
    }
}
