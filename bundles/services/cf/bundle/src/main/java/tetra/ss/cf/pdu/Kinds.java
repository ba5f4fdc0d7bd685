package tetra.ss.cf.pdu;

import static tetra.ss.kit.pdu.Elements.uint;

import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tetra.ss.cf.api.Condition;
import tetra.ss.cf.api.Scope;
import tetra.ss.cf.api.TrafficKind;
import tetra.ss.kit.pdu.Element;

/** Any pairs of a condition and a kind of traffic: four bits each for speech, data and short data, as on the air. */
public record Kinds(int bits) {
    public static final Kinds NONE = new Kinds(0);
    /** What a user can have. */
    public static final Kinds OF_USERS = new Kinds(0xFF1);
    /** What a group can have (EN 300 392-3-13, 4.3.7 to 4.3.10). */
    public static final Kinds OF_GROUPS = new Kinds(0x111);

    public static final Element<Kinds> ELEMENT = Element.of(
            "forwarding_types",
            f -> new Kinds(f.type1(uint("forwarding_types_for_speech", 4), kinds -> kinds.bits >> 8) << 8
                    | f.type1(uint("forwarding_types_for_data", 4), kinds -> (kinds.bits >> 4) & 0xF) << 4
                    | f.type1(uint("forwarding_types_for_short_data", 4), kinds -> kinds.bits & 0xF)));

    public static Kinds of(Condition condition, TrafficKind traffic) {
        int bit = switch (condition) {
            case UNCONDITIONAL -> 1;
            case BUSY -> 2;
            case NO_REPLY -> 4;
            case NOT_REACHABLE -> 8;
        };
        return new Kinds(
                switch (traffic) {
                    case SPEECH -> bit << 8;
                    case DATA -> bit << 4;
                    case SHORT_DATA -> bit;
                });
    }

    /** Where the scope leaves something open, it stands only for what a user can have. */
    public static Kinds of(Scope scope) {
        Kinds all = NONE;
        for (Condition condition : scope.conditions().isEmpty() ? Set.of(Condition.values()) : scope.conditions()) {
            for (TrafficKind traffic : scope.traffic().isEmpty() ? Set.of(TrafficKind.values()) : scope.traffic()) {
                all = all.plus(of(condition, traffic));
            }
        }
        return scope.conditions().isEmpty() || scope.traffic().isEmpty() ? all.within(OF_USERS) : all;
    }

    public Kinds plus(Kinds other) {
        return new Kinds(bits | other.bits);
    }

    public Kinds minus(Kinds other) {
        return new Kinds(bits & ~other.bits);
    }

    public Kinds within(Kinds other) {
        return new Kinds(bits & other.bits);
    }

    public boolean isEmpty() {
        return bits == 0;
    }

    public boolean overlaps(Kinds other) {
        return (bits & other.bits) != 0;
    }

    public boolean covers(Kinds other) {
        return other.minus(this).isEmpty();
    }

    public Set<TrafficKind> trafficUnder(Condition condition) {
        return Stream.of(TrafficKind.values())
                .filter(traffic -> overlaps(of(condition, traffic)))
                .collect(Collectors.toSet());
    }
}
