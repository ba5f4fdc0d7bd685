package tetra.ss.as.api;

import tetra.ss.codec.identity.Tsi;

/**
 * How far one assignment to one radio has come. Immutable.
 *
 * @param party the radio's user, or one of their groups
 */
public record AssignedArea(Tsi party, int number, State state) {
    /** Later releases may add states. */
    public enum State {
        /** Not known to have arrived. It is sent when the radio next registers. */
        PENDING,
        /** Sent to a registered radio, with no acknowledgement asked for. */
        SENT,
        ACCEPTED,
        REJECTED
    }
}
