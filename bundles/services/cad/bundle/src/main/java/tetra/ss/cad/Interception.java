package tetra.ss.cad;

import static tetra.ss.kit.pdu.Elements.codes;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.Party;
import tetra.ss.cad.api.CallDirection;
import tetra.ss.cad.api.InterceptedCall;
import tetra.ss.cad.api.InterceptedCall.Reason;
import tetra.ss.cad.api.InterceptedCall.State;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.ExternalNumber;
import tetra.ss.kit.pdu.Element;
import tetra.ss.kit.pdu.Elements;
import tetra.ss.kit.state.Format;

/**
 * What is kept of an intercepted call.
 *
 * @param diversions how many the call had when it was caught, which tells whom it was for
 * @param goesOnUnanswered the setting at that time, since barring was skipped or not on the strength of it
 * @param actor the dispatcher who has taken or decided it
 */
record Interception(
        State state,
        CallDirection direction,
        Reason reason,
        List<Tsi> dispatchers,
        int diversions,
        Instant since,
        boolean goesOnUnanswered,
        Optional<Tsi> actor) {
    static final Element<Reason> REASON =
            codes("reason", 2, Reason.SERVICE, Reason.DESTINATION, Reason.SOURCE, Reason.AREA);

    private static final Element<State> STATE = codes(
            "state", 3, State.WAITING, State.TAKEN, State.ACCEPTED, State.REJECTED, State.UNANSWERED, State.CANCELLED);
    private static final Element<Instant> TIME = Elements.list("since", 2, Elements.uint("half", 24))
            .map(
                    halves -> Instant.ofEpochMilli((long) halves.get(0) << 24 | halves.get(1)),
                    time -> List.of((int) (time.toEpochMilli() >>> 24), (int) (time.toEpochMilli() & 0xFFFFFF)));

    static final Format<Interception> FORMAT = Format.of(
            1,
            Element.<Interception>of(
                    "interception",
                    f -> new Interception(
                            f.type1(STATE, Interception::state),
                            f.type1(Restrictions.DIRECTION, Interception::direction),
                            f.type1(REASON, Interception::reason),
                            f.type1(Restrictions.listOf(Restrictions.TSI), Interception::dispatchers),
                            f.type1(Elements.uint("diversions", Byte.SIZE), Interception::diversions),
                            f.type1(TIME, Interception::since),
                            f.type1(Elements.flag("goes_on"), Interception::goesOnUnanswered),
                            f.type1(Elements.when("acted", Restrictions.TSI), Interception::actor))));

    Interception in(State next, Optional<Tsi> by) {
        return new Interception(next, direction, reason, dispatchers, diversions, since, goesOnUnanswered, by);
    }

    boolean isUndecided() {
        return state == State.WAITING || state == State.TAKEN;
    }

    /** Returns the party that the call was for when it was caught. */
    Party target(Call call) {
        return call.diversions().size() > diversions
                ? call.diversions().get(diversions).from()
                : call.called();
    }

    Tsi restricted(Call call) {
        return (direction == CallDirection.OUTGOING ? call.caller() : target(call)).identity();
    }

    InterceptedCall describe(Call call) {
        return describe(call, target(call));
    }

    InterceptedCall describe(Call call, Party target) {
        return new InterceptedCall(
                call.id(),
                call.airIdentifier(),
                state,
                direction,
                reason,
                call.caller().identity(),
                call.caller().externalNumber().map(ExternalNumber::digits),
                target.identity(),
                target.externalNumber().map(ExternalNumber::digits),
                Restrictions.trafficOf(call),
                call.areaSelection(),
                call.priority(),
                dispatchers,
                since);
    }
}
