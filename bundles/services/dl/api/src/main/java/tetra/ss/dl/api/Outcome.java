package tetra.ss.dl.api;

/** What came of a request. Later releases may add failures. */
public enum Outcome {
    DONE,
    /** The switch could not do it. */
    ANY_REASON,
    NOT_AUTHORIZED,
    UNKNOWN_IDENTITY,
    RANGE_NOT_SUPPORTED,
    INVALID_CONTENTS,
    NOT_SUBSCRIBED,
    /** The licence's limit on watches is reached, or it lacks intrusion or forced release. */
    NOT_LICENSED,
    /** The call has ended, or was never open to this monitor. */
    NO_SUCH_CALL,
    /** Only a monitor who is hearing a call can break into it. */
    NOT_MONITORING,
    /** Nobody may break into an emergency or release it. */
    EMERGENCY_CALL,
    /** The store or the audit trail cannot be written. A PDU says {@link #ANY_REASON}. */
    NOT_RECORDED
}
