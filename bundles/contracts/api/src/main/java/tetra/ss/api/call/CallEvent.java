package tetra.ss.api.call;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.cmce.UplinkFacility;
import tetra.ss.codec.cmce.element.ClirControl;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.identity.ShortNumber;

/**
 * Something that the switch is about to do with a call, reported before it sends the PDUs that go with it. Immutable.
 */
public final class CallEvent {
    /** What is happening, and which PDUs take the decision's additions. Later releases may add kinds. */
    public enum Kind {
        /** A U-SETUP arrived. Additions for the caller go in D-CALL PROCEEDING, or in D-RELEASE on a rejection. */
        SET_UP,
        /** D-SETUP is about to go to the called user or group, or would if the {@link CalledState} allowed it. */
        OFFER,
        /** D-CONNECT is about to go to the caller, and D-CONNECT ACKNOWLEDGE to a called user. */
        CONNECT,
        /** The floor goes to the call's talker, by D-TX GRANTED or D-TX INTERRUPT. */
        GRANT,
        /** The floor is free: D-TX CEASED. */
        CEASE,
        /** D-SETUP is about to go to the subject, who joins a running group call. A rejection keeps only them out. */
        LATE_ENTRY,
        /** The subject restores the call after a move: D-CALL RESTORE. A rejection releases only them. */
        RESTORE,
        /** The subject, a group's member or an attached listener, has left a call that goes on. */
        LEAVE,
        /** The basic service or the duplex mode has changed: D-INFO. */
        MODIFY,
        /** A connected call has passed to a new called party, as after a dispatcher's authorization: D-INFO. */
        TRANSFER,
        /** Facility elements arrived in a PDU that is no event by itself. Additions go in D-INFO. */
        INFO,
        /** The call ends: D-RELEASE. Report it once for every call that was set up, rejected ones too. */
        RELEASE,
        /** The subject, who is the called user, has sent U-ALERT. Additions for the caller go in D-ALERT. */
        ALERT,
        /** The call lacks a channel. Additions for the caller go in D-INFO, or in D-RELEASE on a rejection. */
        CONGESTION,
        /** The subject has put the call on hold. Additions for each user go in D-INFO. */
        HOLD,
        /** The subject has taken a held call up again. Additions for each user go in D-INFO. */
        RETRIEVE;

        /**
         * Tells whether every switch reports this kind, and every service knows it. The others come with a switch's
         * optional abilities, and go only to a service that declares them.
         */
        public boolean isBasic() {
            return compareTo(RELEASE) <= 0;
        }

        /** Tells whether a decision can reject such an event. */
        public boolean canBeRejected() {
            return this == SET_UP
                    || this == OFFER
                    || this == CONNECT
                    || this == LATE_ENTRY
                    || this == RESTORE
                    || this == CONGESTION;
        }
    }

    /**
     * What the switch knows of the called user at an offer. Services see a user as free who is busy only with being
     * listened to, since that call gives way.
     */
    public enum CalledState {
        FREE,
        BUSY,
        NO_REPLY,
        NOT_REACHABLE
    }

    /** What few events have, so that the others share one. It is never changed once an event holds it. */
    private static final class Details {
        private static final Details NONE = new Details();

        private CalledState calledState = CalledState.FREE;
        private int bitBudget = Integer.MAX_VALUE;
        private DisconnectCause cause = DisconnectCause.UNKNOWN;
        private Optional<ShortNumber> shortNumber = Optional.empty();
        private boolean joining;
        private ClirControl clirControl = ClirControl.DEFAULT;
        private List<Set<Long>> channelHolders = List.of();

        private Details copy() {
            Details copy = new Details();
            copy.calledState = calledState;
            copy.bitBudget = bitBudget;
            copy.cause = cause;
            copy.shortNumber = shortNumber;
            copy.joining = joining;
            copy.clirControl = clirControl;
            copy.channelHolders = channelHolders;
            return copy;
        }
    }

    private final Kind kind;
    private final Call call;
    private final @Nullable Requester subject;
    private final List<UplinkFacility> facilities;
    private final Details details;

    private CallEvent(
            Kind kind, Call call, @Nullable Requester subject, List<UplinkFacility> facilities, Details details) {
        this.kind = requireNonNull(kind, "kind");
        this.call = requireNonNull(call, "call");
        this.subject = subject;
        this.facilities = facilities;
        this.details = details;
    }

    /** Returns an event with no subject, no Facility elements and no bit budget. */
    public static CallEvent of(Kind kind, Call call) {
        return new CallEvent(kind, call, null, List.of(), Details.NONE);
    }

    /** Names the user whose PDU or arrival caused the event, with the Facility elements that they sent. */
    public CallEvent by(Requester user, List<UplinkFacility> sent) {
        return new CallEvent(kind, call, requireNonNull(user, "user"), List.copyOf(sent), details);
    }

    /** Says what the switch knows of the called user. */
    public CallEvent withCalledState(CalledState state) {
        return with(copy -> copy.calledState = requireNonNull(state, "calledState"));
    }

    /** Limits the bits that Facility elements may add to each PDU, their headers included. The rest follow later. */
    public CallEvent withBitBudget(int bits) {
        if (bits < 0) {
            throw new IllegalArgumentException("bit budget " + bits + " is negative");
        }
        return with(copy -> copy.bitBudget = bits);
    }

    /** Says why the call is released. */
    public CallEvent withCause(DisconnectCause reason) {
        return with(copy -> copy.cause = requireNonNull(reason, "cause"));
    }

    /**
     * Says that the U-SETUP named a short number. The called party is what the switch has for that number or, if it has
     * nothing, {@link Party#nobody}: then the call goes on only if the decision changes it.
     */
    public CallEvent withShortNumber(ShortNumber dialled) {
        return with(copy -> copy.shortNumber = Optional.of(dialled));
    }

    /** Says that a late entrant has called the group themselves, so that their additions go in D-CONNECT. */
    public CallEvent asJoining() {
        return with(copy -> copy.joining = true);
    }

    /** Gives the CLIR control of the U-SETUP. The caller's presentation still shows what the switch makes of it. */
    public CallEvent withClirControl(ClirControl asked) {
        return with(copy -> copy.clirControl = requireNonNull(asked, "clirControl"));
    }

    /** Gives, for each site where the call lacks a channel, the ids of the calls that have one there. */
    public CallEvent withChannelHolders(List<Set<Long>> bySite) {
        return with(
                copy -> copy.channelHolders = bySite.stream().map(Set::copyOf).toList());
    }

    /** Returns the same event about a changed call. */
    public CallEvent withCall(Call changed) {
        return new CallEvent(kind, changed, subject, facilities, details);
    }

    public Kind kind() {
        return kind;
    }

    public Call call() {
        return call;
    }

    /** Returns the user whose PDU or arrival caused the event. */
    public Optional<Requester> subject() {
        return Optional.ofNullable(subject);
    }

    /** Returns the Facility elements that the subject sent. */
    public List<UplinkFacility> facilities() {
        return facilities;
    }

    public CalledState calledState() {
        return details.calledState;
    }

    public int bitBudget() {
        return details.bitBudget;
    }

    public DisconnectCause cause() {
        return details.cause;
    }

    /** Returns the short number that the caller dialled, at a set-up. */
    public Optional<ShortNumber> shortNumber() {
        return details.shortNumber;
    }

    /** Tells whether a late entrant gets D-CONNECT, and not D-SETUP. */
    public boolean isJoining() {
        return details.joining;
    }

    /** Returns what the caller asked to be done with their identity, at a set-up. */
    public ClirControl clirControl() {
        return details.clirControl;
    }

    /** Returns the calls that could give way, at a congestion. The call can go on once one of each set has ended. */
    public List<Set<Long>> channelHolders() {
        return details.channelHolders;
    }

    /**
     * Tells whether this offer only asks where else the call may go, because the called user did not answer or has
     * refused it as busy. Its decision can divert or reject the call, and no D-SETUP goes to that user.
     */
    public boolean isFailedOffer() {
        return kind == Kind.OFFER
                && (calledState() == CalledState.NO_REPLY || (calledState() == CalledState.BUSY && subject != null));
    }

    /**
     * Tells whether nothing in the event itself asks for a service. It has no Facility element, short number or CLIR
     * control, and the called user is free. The call is an ordinary one below the pre-emptive priorities, with no
     * emergency, hidden party, diversion or option.
     */
    public boolean isPlain() {
        return facilities.isEmpty()
                && details.calledState == CalledState.FREE
                && details.shortNumber.isEmpty()
                && details.clirControl == ClirControl.DEFAULT
                && call.isPlain();
    }

    @Override
    public String toString() {
        return kind + " of " + call;
    }

    private CallEvent with(Consumer<Details> change) {
        Details changed = details.copy();
        change.accept(changed);
        return new CallEvent(kind, call, subject, facilities, changed);
    }
}
