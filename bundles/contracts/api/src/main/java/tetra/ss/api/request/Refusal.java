package tetra.ss.api.request;

import tetra.ss.codec.ss.FailureCause;

/** Why a request was refused as a whole. Later releases may add reasons. */
public enum Refusal {
    /** The licence does not cover the service. */
    NOT_LICENSED,
    /** The user is not authenticated, or holds no grant for the request. */
    NOT_AUTHORIZED,
    /** The request is cut, overlong or contradicts itself. */
    INVALID,
    /** The request names more identities than the limit allows, or a range that cannot be served. */
    RANGE_NOT_SUPPORTED,
    /** A queue or table is full. Nothing was done; try again later. */
    BUSY,
    /** The service, the store or the switch failed, or took too long. A change may or may not have been made. */
    FAILED;

    /** Returns the generic cause that an answer gives for it (EN 300 392-9, table 23). */
    public FailureCause cause() {
        return switch (this) {
            case NOT_AUTHORIZED -> FailureCause.NOT_AUTHORIZED;
            case INVALID -> FailureCause.INVALID_PDU;
            case RANGE_NOT_SUPPORTED -> FailureCause.RANGE_NOT_SUPPORTED;
            default -> FailureCause.ANY_REASON;
        };
    }
}
