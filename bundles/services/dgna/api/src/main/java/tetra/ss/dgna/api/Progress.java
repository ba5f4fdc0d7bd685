package tetra.ss.dgna.api;

/** How far one radio's assignment has come. Later releases may add values. */
public enum Progress {
    /** It is stored, and the switch has not taken it yet. */
    PENDING,
    /** The switch has it. The radio has not answered: it is out of reach, or its turn has not come. */
    UNACKNOWLEDGED,
    ACKNOWLEDGED,
    /** The radio has the group, but did not attach as it was told to. */
    NOT_ATTACHED,
    /** The answer came from a radio that had not authenticated, so it proves nothing. */
    NOT_AUTHENTICATED,
    /** The radio refused. After each of the three refusals it is no member in the switch. */
    REFUSED,
    REFUSED_FOR_SECURITY,
    REFUSED_NO_ROOM,
    /** Whoever assigned it had no grant by the time that it reached the switch, or the group itself may listen. */
    NOT_AUTHORIZED,
    /** The group was taken away, and the radio has not acknowledged that. */
    DEASSIGNING
}
