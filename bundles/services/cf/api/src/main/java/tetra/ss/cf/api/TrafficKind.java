package tetra.ss.cf.api;

/** What is forwarded. */
public enum TrafficKind {
    SPEECH,
    DATA,
    /** Short data and status messages, which are forwarded only unconditionally. */
    SHORT_DATA
}
