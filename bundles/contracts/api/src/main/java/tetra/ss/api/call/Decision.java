package tetra.ss.api.call;

import static java.util.Objects.requireNonNull;

import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.Notification;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.ss.SsType;

/**
 * What to do about a {@link CallEvent}. Each service builds one from {@link #GO_ON}; core joins them and hands the
 * result to the switch. Immutable.
 */
public final class Decision {
    /** Go on with the call as it is, adding nothing. */
    public static final Decision GO_ON = new Decision(null, null, Set.of(), Map.of());

    private final @Nullable Call changed;
    private final @Nullable DisconnectCause rejection;
    private final Set<Place> overridden;
    private final Map<Tsi, Additions> additions;

    private Decision(
            @Nullable Call changed,
            @Nullable DisconnectCause rejection,
            Set<Place> overridden,
            Map<Tsi, Additions> additions) {
        this.changed = changed;
        this.rejection = rejection;
        this.overridden = overridden;
        this.additions = additions;
    }

    /**
     * Returns what a switch does about an event while core is absent. An ordinary call goes on. A set-up that invokes
     * listening is refused, since it must not ring as an ordinary call (EN 300 392-9, 11.2.1), and a call in a
     * listening mode gets no further, since nobody checks its grant or keeps its record.
     */
    public static Decision withoutServices(CallEvent event) {
        boolean listening = event.call().mode() != CallMode.ORDINARY;
        if (event.kind() != CallEvent.Kind.SET_UP) {
            return listening && event.kind().canBeRejected() ? GO_ON.reject(DisconnectCause.SS_SPECIFIC) : GO_ON;
        }
        boolean invokesAl = event.facilities().stream()
                .anyMatch(facility -> facility.pdu().type().equals(SsType.AL));
        return listening || invokesAl
                ? GO_ON.tell(event.call().caller().identity(), SsPdu.notSupported(SsType.AL))
                        .reject(DisconnectCause.SS_SPECIFIC)
                : GO_ON;
    }

    /**
     * Changes the call. Its mode and its parties can change only at a set-up or an offer; a new called party diverts
     * it.
     */
    public Decision change(Call call) {
        return new Decision(requireNonNull(call, "call"), rejection, overridden, additions);
    }

    /**
     * Rejects an event that {@link CallEvent.Kind#canBeRejected can be rejected}. At any other, core drops the
     * rejection.
     */
    public Decision reject(DisconnectCause cause) {
        return new Decision(changed, requireNonNull(cause, "cause"), overridden, additions);
    }

    /** Skips a later place of table 1 for this event, as CAD does with BIC. */
    public Decision override(Place place) {
        return and(new Decision(null, null, Set.of(place), Map.of()));
    }

    /** Adds a Facility element for a user or group. */
    public Decision tell(Tsi recipient, SsPdu pdu) {
        return adding(recipient, Additions.of(pdu));
    }

    /** Sets the notification indicator for a user or group. */
    public Decision notify(Tsi recipient, Notification notification) {
        return adding(recipient, Additions.of(notification));
    }

    /** Has the switch name the transmitting party to a user or group. */
    public Decision showTalker(Tsi recipient) {
        return adding(recipient, new Additions(List.of(), List.of(), Optional.empty(), true));
    }

    /** Joins two decisions. The later change and the earlier rejection stand. */
    public Decision and(Decision later) {
        if (this == GO_ON || later == GO_ON) {
            return this == GO_ON ? later : this;
        }
        Set<Place> places = overridden;
        if (!later.overridden.isEmpty()) {
            places = EnumSet.copyOf(later.overridden);
            places.addAll(overridden);
        }
        return new Decision(
                later.changed != null ? later.changed : changed,
                rejection != null ? rejection : later.rejection,
                places,
                joined(additions, later.additions));
    }

    /**
     * Returns what the switch gets: this decision {@link #within} the event's bit budget, and without a rejection that
     * the event cannot have. Core does this for every event.
     */
    public Decision fittedTo(CallEvent event) {
        boolean stands = rejection == null || event.kind().canBeRejected();
        return (stands ? this : new Decision(changed, null, overridden, additions)).within(event.bitBudget());
    }

    /** Moves the Facility elements that exceed a bit budget to the follow-up. */
    public Decision within(int bitBudget) {
        if (additions.isEmpty() || bitBudget == Integer.MAX_VALUE) {
            return this;
        }
        Map<Tsi, Additions> fitted = new HashMap<>(additions);
        fitted.replaceAll((recipient, all) -> all.within(bitBudget));
        return new Decision(changed, rejection, overridden, fitted);
    }

    /** Returns the call that the switch must carry on with, if a service changed it. */
    public Optional<Call> changedCall() {
        return Optional.ofNullable(changed);
    }

    /**
     * Returns the cause for D-RELEASE: of the call or, at a late entry or a member's restoration, of that user alone.
     */
    public Optional<DisconnectCause> rejection() {
        return Optional.ofNullable(rejection);
    }

    /** Tells whether a place of table 1 is skipped. */
    public boolean overrides(Place place) {
        return overridden.contains(place);
    }

    /**
     * Returns what to add for a user or group. Members of a group call share the group's additions at an offer and at
     * a grant, also where one of them is addressed individually. The talker gets only their own. At other events, look
     * up each member too: the answer to a member's own Facility element is for that member.
     */
    public Additions additionsFor(Tsi recipient) {
        return additions.getOrDefault(recipient, Additions.NONE);
    }

    private Decision adding(Tsi recipient, Additions more) {
        Additions earlier = additions.size() == 1 ? additions.get(recipient) : null;
        return new Decision(
                changed,
                rejection,
                overridden,
                earlier != null ? Map.of(recipient, earlier.and(more)) : joined(additions, Map.of(recipient, more)));
    }

    private static Map<Tsi, Additions> joined(Map<Tsi, Additions> first, Map<Tsi, Additions> second) {
        if (first.isEmpty() || second.isEmpty()) {
            return first.isEmpty() ? second : first;
        }
        Map<Tsi, Additions> joined = new HashMap<>(first);
        second.forEach((recipient, more) -> joined.merge(recipient, more, Additions::and));
        return joined;
    }
}
