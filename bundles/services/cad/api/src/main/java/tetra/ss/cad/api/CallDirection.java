package tetra.ss.cad.api;

/** Which calls of a restricted user or group are meant. */
public enum CallDirection {
    OUTGOING,
    INCOMING
}
