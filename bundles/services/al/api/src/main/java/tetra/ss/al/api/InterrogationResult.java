package tetra.ss.al.api;

/** The results of an interrogation (draft prETS 300 392-12-21, 5.2.2). */
public enum InterrogationResult {
    INVOKED,
    NOT_INVOKED,
    NOT_AUTHORIZED,
    UNKNOWN_IDENTITY,
    PARAMETERS_NOT_VALID,
    INSUFFICIENT_INFORMATION,
    ANY_REASON
}
