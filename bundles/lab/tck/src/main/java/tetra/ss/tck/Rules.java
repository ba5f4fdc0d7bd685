package tetra.ss.tck;

import java.util.List;
import java.util.stream.Stream;
import tetra.ss.codec.text.Printable;

/** Every rule, in the order in which a vendor would come to them. */
final class Rules {
    /** Those of the basic interfaces. */
    static final List<Rule> BASIC = Stream.of(
                    DirectoryRules.ALL,
                    FacilityRules.ALL,
                    EventRules.ALL,
                    DecisionRules.ALL,
                    WaitingRules.ALL,
                    AbsenceRules.ALL,
                    ChangeRules.ALL,
                    MobilityRules.ALL,
                    SiteRules.ALL,
                    ControlRules.ALL,
                    ListenerRules.ALL,
                    IsiRules.ALL)
            .flatMap(List::stream)
            .toList();

    /** Those of duplex, modification and the optional abilities. */
    static final List<Rule> FURTHER = Stream.of(
                    ServiceChangeRules.ALL,
                    RoutingRules.ALL,
                    HoldingRules.ALL,
                    PreemptionRules.ALL,
                    JoiningRules.ALL,
                    GroupRules.ALL,
                    ReportRules.ALL,
                    SwitchOverRules.ALL)
            .flatMap(List::stream)
            .toList();

    static final List<Rule> ALL =
            Stream.concat(BASIC.stream(), FURTHER.stream()).toList();

    private Rules() {}

    /** Reads a comma-separated list of ids; an empty one means all. */
    static List<Rule> named(String ids) {
        return ids.isBlank()
                ? ALL
                : Stream.of(ids.split(",", -1))
                        .map(String::strip)
                        .map(Rules::withId)
                        .toList();
    }

    static Rule withId(String id) {
        return ALL.stream()
                .filter(rule -> rule.id().equalsIgnoreCase(id))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("there is no rule " + Printable.excerpt(id)));
    }
}
