package tetra.ss.api.call;

import static java.util.Objects.requireNonNull;

/**
 * One step by which a call or message was sent on from the party that it was for. Immutable.
 *
 * @param from the party that it was for until then
 */
public record Diversion(Party from, Reason reason) {
    /** The most that one call or message can have. Core ends one that is diverted more often. */
    public static final int MAX_COUNT = 16;

    /** Why. Later releases may add reasons. */
    public enum Reason {
        UNCONDITIONAL,
        BUSY,
        NO_REPLY,
        NOT_REACHABLE,
        /** A dispatcher has taken the call. */
        DISPATCHER,
        /** The called user has passed a connected call on. */
        TRANSFER,
        /** A service changed the called party at an offer, and gave no reason. */
        OTHER
    }

    public Diversion {
        requireNonNull(from, "from");
        requireNonNull(reason, "reason");
    }

    /** Names nobody, so that it can be logged. */
    @Override
    public String toString() {
        return "diversion: " + reason;
    }
}
