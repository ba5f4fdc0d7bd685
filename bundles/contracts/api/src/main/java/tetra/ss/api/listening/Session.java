package tetra.ss.api.listening;

/** Listening that has begun, or that waits for consent or for its record. Immutable. */
public record Session(Role role, Access access, long call) {
    /** How the listener is in the call, and so what ending the session does. */
    public enum Role {
        /** The call exists for the listening, and is released with it. */
        OWNER,
        /** The listener is attached, and is detached. */
        ATTACHED,
        /** The attached listener may talk, and is silenced. */
        INTRUDER
    }
}
