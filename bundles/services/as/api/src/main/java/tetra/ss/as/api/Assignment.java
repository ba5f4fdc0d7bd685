package tetra.ss.as.api;

/** Whether radios are told of a definition: the served user's, or those of a group's members. */
public enum Assignment {
    NONE,
    /** A radio that is out of reach is told when it next registers. */
    UNACKNOWLEDGED,
    /** A radio is told again each time that it registers, until it has answered. */
    ACKNOWLEDGED
}
