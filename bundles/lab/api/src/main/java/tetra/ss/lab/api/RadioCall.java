package tetra.ss.lab.api;

import tetra.ss.codec.cmce.element.Duplex;

/**
 * A call as one radio knows it. Immutable.
 *
 * @param id the call identifier that its PDUs carry
 */
public record RadioCall(int id, State state, boolean isGroupCall, Duplex duplex) {
    /** What the call is to this radio. */
    public enum State {
        /** Its own call has yet to connect. */
        CALLING,
        RINGING,
        /** It was offered while the radio was busy, and has not been answered. */
        WAITING,
        CONNECTED,
        /** This radio has put it on hold. */
        HELD,
        /** The radio is attached to it as a listener. */
        LISTENING
    }
}
