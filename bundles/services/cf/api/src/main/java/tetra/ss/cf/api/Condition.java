package tetra.ss.cf.api;

/** When a call is forwarded, in the order of EN 300 392-9 table 1. */
public enum Condition {
    UNCONDITIONAL,
    BUSY,
    NO_REPLY,
    NOT_REACHABLE
}
