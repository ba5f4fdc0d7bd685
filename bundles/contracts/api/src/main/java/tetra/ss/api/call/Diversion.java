package tetra.ss.api.call;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.stream.IntStream;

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
        OTHER;

        /** Tells whether it is one of the four kinds of call forwarding. */
        public boolean isForwarding() {
            return this == UNCONDITIONAL || this == BUSY || this == NO_REPLY || this == NOT_REACHABLE;
        }
    }

    /** One step of call forwarding, with the party that it led to. Immutable. */
    public record Forwarding(Party from, Party to) {}

    public Diversion {
        requireNonNull(from, "from");
        requireNonNull(reason, "reason");
    }

    /** Returns the steps of a call that were call forwarding, oldest first. */
    public static List<Forwarding> forwardingsOf(Call call) {
        List<Diversion> steps = call.diversions();
        return IntStream.range(0, steps.size())
                .filter(at -> steps.get(at).reason().isForwarding())
                .mapToObj(at -> new Forwarding(
                        steps.get(at).from(),
                        at + 1 < steps.size() ? steps.get(at + 1).from() : call.called()))
                .toList();
    }

    /** Names nobody, so that it can be logged. */
    @Override
    public String toString() {
        return "diversion: " + reason;
    }
}
