package tetra.ss.priority;

import static tetra.ss.kit.pdu.Elements.uint;
import static tetra.ss.kit.pdu.Elements.when;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.priority.Limits;
import tetra.ss.kit.pdu.Element;
import tetra.ss.kit.state.Format;
import tetra.ss.priority.pdu.PriorityLayouts.Scope;
import tetra.ss.priority.pdu.PriorityLayouts.Value;

/** What is stored for a user or group. */
public record Priorities(Optional<Limits> speech, Optional<Limits> data) {
    static final Priorities NONE = new Priorities(Optional.empty(), Optional.empty());

    // Constants, since a row is read at each call of its party.
    private static final Element<Integer> PRIORITY = uint("priority", 4);
    private static final Element<Optional<Integer>> ANY_PRIORITY = when("has_priority", PRIORITY);
    private static final Element<Optional<Limits>> LIMITS = when(
            "defined",
            Element.of(
                    "limits",
                    f -> new Limits(
                            f.type1(ANY_PRIORITY, Limits::low),
                            f.type1(PRIORITY, Limits::high),
                            f.type1(ANY_PRIORITY, Limits::nonMembers))));

    static final Format<Priorities> FORMAT = Format.of(
            1,
            Element.of(
                    "priorities",
                    f -> new Priorities(f.type1(LIMITS, Priorities::speech), f.type1(LIMITS, Priorities::data))));

    public Optional<Limits> of(Traffic traffic) {
        return traffic == Traffic.SPEECH ? speech : data;
    }

    Stream<Limits> all() {
        return Stream.concat(speech.stream(), data.stream());
    }

    Priorities with(Map<Traffic, Optional<Limits>> changed) {
        return new Priorities(changed.getOrDefault(Traffic.SPEECH, speech), changed.getOrDefault(Traffic.DATA, data));
    }

    Optional<Priorities> asRow() {
        return equals(NONE) ? Optional.empty() : Optional.of(this);
    }

    /** Tells whether limits are stored, but they allow nothing. */
    boolean isWithdrawn() {
        return speech.equals(Optional.of(Limits.upTo(0))) && data.equals(speech);
    }

    /** Returns what a PDU says of these kinds of call: one value, if they agree. */
    List<Value> values(List<Traffic> kinds) {
        return kinds.size() > 1 && speech.equals(data)
                ? List.of(value(Scope.ALL, speech))
                : kinds.stream().map(kind -> value(Scope.of(kind), of(kind))).toList();
    }

    List<Traffic> defined() {
        return Stream.of(Traffic.values()).filter(kind -> of(kind).isPresent()).toList();
    }

    private static Value value(Scope scope, Optional<Limits> limits) {
        return new Value(
                scope, limits.map(Limits::high), limits.flatMap(Limits::low), limits.flatMap(Limits::nonMembers));
    }
}
