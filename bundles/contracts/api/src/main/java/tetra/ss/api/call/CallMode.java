package tetra.ss.api.call;

/**
 * How the switch runs a call. Release one whose mode you do not know: later releases may add modes.
 *
 * <p>In both listening modes the call is individual, simplex and has no call time-out. The floor stays with the party
 * that is listened to, and every other demand for it is refused.
 */
public enum CallMode {
    /** As the caller asked. */
    ORDINARY,
    /**
     * The called radio gets a direct D-SETUP with no calling party and no floor, and the floor in D-CONNECT
     * ACKNOWLEDGE: radios ignore a D-SETUP that grants it early. It is never told who listens.
     */
    LISTEN_TO_CALLED,
    /** The caller has asked to be listened to, and gets the floor in D-CONNECT. */
    LISTEN_TO_CALLER
}
