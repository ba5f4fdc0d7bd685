package tetra.ss.al.api;

/** The results of an invocation (draft prETS 300 392-12-21, 5.2.2). */
public enum InvocationResult {
    ACCEPTED,
    /** The affected user does not subscribe, or their radio cannot do it. */
    NOT_SUPPORTED,
    NOT_AUTHORIZED,
    AFFECTED_USER_BUSY,
    /** The call goes on, but without the second listener. */
    SECOND_PARTY_NOT_INCLUDED,
    UNKNOWN_IDENTITY,
    PARAMETERS_NOT_VALID,
    INSUFFICIENT_INFORMATION,
    /** The radio is out of reach, or the licence's limit is reached. */
    ANY_REASON,
    /** The audit trail cannot be written. A PDU says {@link #ANY_REASON}. */
    NOT_RECORDED
}
