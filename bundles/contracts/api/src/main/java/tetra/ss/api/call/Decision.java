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
    public static final Decision GO_ON = new Decision(null, null, Set.of(), Map.of(), Waiting.NONE, Map.of());

    /** In rising order of precedence. */
    private enum Waiting {
        NONE,
        FOR_BUSY_USER,
        PARKED
    }

    private final @Nullable Call changed;
    private final @Nullable DisconnectCause rejection;
    private final Set<Place> overridden;
    private final Map<Tsi, Additions> additions;
    private final Waiting waiting;
    private final Map<Tsi, Party.Presentation> presentations;

    private Decision(
            @Nullable Call changed,
            @Nullable DisconnectCause rejection,
            Set<Place> overridden,
            Map<Tsi, Additions> additions,
            Waiting waiting,
            Map<Tsi, Party.Presentation> presentations) {
        this.changed = changed;
        this.rejection = rejection;
        this.overridden = overridden;
        this.additions = additions;
        this.waiting = waiting;
        this.presentations = presentations;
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
     * it, for which {@link Call#divertedTo} gives the reason. Core restricts a new called party's presentation as the
     * switch's directory says.
     */
    public Decision change(Call call) {
        return new Decision(requireNonNull(call, "call"), rejection, overridden, additions, waiting, presentations);
    }

    /**
     * Rejects an event that {@link CallEvent.Kind#canBeRejected can be rejected}. At any other, core drops the
     * rejection. Until an ordinary emergency call has connected, core also drops a decision that rejects it, lowers its priority, or sends it to someone out of reach.
     */
    public Decision reject(DisconnectCause cause) {
        return new Decision(changed, requireNonNull(cause, "cause"), overridden, additions, waiting, presentations);
    }

    /** Skips a later place of table 1 for this event, as CAD does with BIC. */
    public Decision override(Place place) {
        return and(new Decision(null, null, Set.of(place), Map.of(), Waiting.NONE, Map.of()));
    }

    /**
     * Parks the call at a set-up or an offer, until a command resumes, diverts or rejects it. A set-up still visits the
     * later places and services, which may reject it. An offer visits none, since it is made again. Core drops this for
     * an emergency call, a call for listening, a failed offer, and a switch that cannot park.
     */
    public Decision park() {
        return new Decision(changed, rejection, overridden, additions, Waiting.PARKED, presentations);
    }

    /**
     * Offers an individual call to its busy user, and skips forwarding on busy (table 1). Core drops this at any other
     * event, for a call for listening, a failed offer, and a switch that cannot let calls wait.
     */
    public Decision offerToBusyUser() {
        return and(new Decision(null, null, Set.of(), Map.of(), Waiting.FOR_BUSY_USER, Map.of()));
    }

    /** Returns this decision without {@link #park} and {@link #offerToBusyUser}. */
    public Decision withoutWaiting() {
        return new Decision(changed, rejection, overridden, additions, Waiting.NONE, presentations);
    }

    /**
     * Has the D-SETUP for a user or group name the caller, or not, whatever the caller's own presentation. It has no
     * effect on a call in a listening mode.
     */
    public Decision presentCaller(Tsi recipient, Party.Presentation presentation) {
        return and(new Decision(null, null, Set.of(), Map.of(), Waiting.NONE, Map.of(recipient, presentation)));
    }

    /** Adds a Facility element for a user or group. */
    public Decision tell(Tsi recipient, SsPdu pdu) {
        return adding(recipient, Additions.of(pdu));
    }

    /** Adds a Facility element for the D-INFO that follows the event's own PDU. */
    public Decision tellAfterwards(Tsi recipient, SsPdu pdu) {
        return adding(recipient, new Additions(List.of(), List.of(pdu), Optional.empty(), false));
    }

    /** Sets the notification indicator for a user or group. */
    public Decision notify(Tsi recipient, Notification notification) {
        return adding(recipient, Additions.of(notification));
    }

    /** Has the switch name the transmitting party to a user or group. */
    public Decision showTalker(Tsi recipient) {
        return adding(recipient, new Additions(List.of(), List.of(), Optional.empty(), true));
    }

    /** Likewise, and adds a Facility element that says more of them. */
    public Decision showTalker(Tsi recipient, SsPdu pdu) {
        return adding(recipient, new Additions(List.of(pdu), List.of(), Optional.empty(), true));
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
        Map<Tsi, Party.Presentation> shown = presentations;
        if (!later.presentations.isEmpty()) {
            shown = new HashMap<>(presentations);
            shown.putAll(later.presentations);
        }
        return new Decision(
                later.changed != null ? later.changed : changed,
                rejection != null ? rejection : later.rejection,
                places,
                joined(additions, later.additions),
                waiting.compareTo(later.waiting) >= 0 ? waiting : later.waiting,
                shown);
    }

    /**
     * Returns what the switch gets: this decision {@link #within} the event's bit budget, and without a rejection that
     * the event cannot have. Core does this for every event.
     */
    public Decision fittedTo(CallEvent event) {
        boolean stands = rejection == null || event.kind().canBeRejected();
        return (stands ? this : new Decision(changed, null, overridden, additions, waiting, presentations))
                .within(event.bitBudget());
    }

    /** Moves the Facility elements that exceed a bit budget to the follow-up. */
    public Decision within(int bitBudget) {
        if (additions.isEmpty() || bitBudget == Integer.MAX_VALUE) {
            return this;
        }
        Map<Tsi, Additions> fitted = new HashMap<>(additions);
        fitted.replaceAll((recipient, all) -> all.within(bitBudget));
        return new Decision(changed, rejection, overridden, fitted, waiting, presentations);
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

    /** Tells whether the switch must park the call. A rejection comes first. */
    public boolean parks() {
        return waiting == Waiting.PARKED && rejection == null;
    }

    /** Tells whether the switch must offer the call although its called user is busy. A diversion comes first. */
    public boolean offersToBusyUser() {
        return waiting == Waiting.FOR_BUSY_USER && rejection == null;
    }

    /**
     * Returns whether the D-SETUP of an offer or a late entry names the caller to a user or group; empty to follow the
     * caller's own presentation. For a group's member, look up the member and then the group.
     */
    public Optional<Party.Presentation> presentationFor(Tsi recipient) {
        return Optional.ofNullable(presentations.get(recipient));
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

    /** Returns the users and groups for whom there are additions, in no order. */
    public Set<Tsi> recipients() {
        return Set.copyOf(additions.keySet());
    }

    private Decision adding(Tsi recipient, Additions more) {
        Additions earlier = additions.size() == 1 ? additions.get(recipient) : null;
        return new Decision(
                changed,
                rejection,
                overridden,
                earlier != null ? Map.of(recipient, earlier.and(more)) : joined(additions, Map.of(recipient, more)),
                waiting,
                presentations);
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
