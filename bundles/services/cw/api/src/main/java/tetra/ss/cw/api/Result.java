package tetra.ss.cw.api;

/** What came of a request for one user: their state now, or why nothing was changed or shown. */
public enum Result {
    ACTIVE,
    INACTIVE,
    ANY_REASON,
    NOT_AUTHORIZED,
    UNKNOWN_IDENTITY,
    NOT_SUBSCRIBED,
    /** Only individual calls wait, so a group has no call waiting. */
    NOT_A_USER;

    /** Tells whether the request was refused. */
    public boolean isFailure() {
        return this != ACTIVE && this != INACTIVE;
    }
}
