package tetra.ss.barring;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import tetra.ss.api.barring.CallBarring.Service;
import tetra.ss.api.barring.Rule;
import tetra.ss.api.host.Directory;
import tetra.ss.api.store.Change;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.kit.Kit;
import tetra.ss.kit.state.StoredTable;

/** The rules of users and groups. A party for whom nothing is barred has no row. */
final class RuleTable {
    static final String PARTIES = "barrings";

    private final Directory directory;
    private final StoredTable<Map<Service, Rule>> parties;

    /** For outgoing calls, the groups' rules stand apart, so that a call costs nothing more while there are none. */
    private final StoredTable<Map<Service, Rule>> groups;

    private List<Tsi> listedGroups = List.of();
    private long listedAtVersion = -1;

    RuleTable(Kit kit, RuleText text, boolean groupsBindMembers) {
        directory = kit.context().directory();
        parties = declare(kit, PARTIES, text);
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

    /** Returns the rules that bind one end of a call: its own, and perhaps its groups'. Only on core's thread. */
    List<Map<Service, Rule>> binding(Tsi party) {
        List<Map<Service, Rule>> own = parties.get(party).map(List::of).orElse(List.of());
        if (groups.equals(parties) || groupsWithRules().isEmpty()) {
            return own;
        }
        Stream<Tsi> memberOf = directory
                .groupsOf(party)
                .map(Set::stream)
                .orElseGet(() -> listedGroups.stream().filter(group -> directory.isMember(party, group)));
        Stream<Tsi> candidates = Stream.concat(Stream.of(party), memberOf.sorted());
        return Stream.concat(own.stream(), candidates.flatMap(group -> groups.get(group).stream()))
                .toList();
    }

    private List<Tsi> groupsWithRules() {
        long version = groups.raw().version();
        if (version != listedAtVersion) {
            listedGroups = groups.parties().toList();
            listedAtVersion = version;
        }
        return listedGroups;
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
