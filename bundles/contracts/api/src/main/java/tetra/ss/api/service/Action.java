package tetra.ss.api.service;

/**
 * What a request asks for. Core derives the checks of EN 300 392-9 table 28 from it. Later releases may add actions.
 */
public enum Action {
    /** Activation or deactivation. */
    ACTIVATION,
    DEFINITION,
    INTERROGATION,
    /** Invocation as part of a call event, whose outcome the call waits for. */
    INVOCATION,
    /** Any other use of the service. */
    OPERATION,
    /** Ending something. It is served without a licence. */
    TERMINATION
}
