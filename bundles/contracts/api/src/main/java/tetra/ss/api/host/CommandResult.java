package tetra.ss.api.host;

/** What came of a command. Nothing has changed unless it is {@link #DONE}. Later releases may add results. */
public enum CommandResult {
    DONE,
    /** There is no such call, user or group. */
    NOT_FOUND,
    /** The call, user or group is not in a state that allows it. */
    NOT_POSSIBLE,
    /** The user is in another call. */
    BUSY,
    /** There is no channel, or no room in a table. */
    CONGESTION,
    /** From core alone: the switch lacks the ability. */
    NOT_SUPPORTED,
    /** From core alone: the asker lacks a grant. */
    NOT_AUTHORIZED,
    /** From core alone: the audit trail could not be written, or the switch threw or did not answer in time. */
    FAILED
}
