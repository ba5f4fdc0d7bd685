package tetra.ss.ci.api;

/** A mode of CLIR or COLR, from the weakest to the strongest. */
public enum Restriction {
    /** Temporary mode: the user is named, unless they ask otherwise in a call. */
    OFF,
    /** Temporary mode: the user is hidden, unless they ask otherwise in a call. */
    DEFAULT,
    /** The user is hidden, whatever they ask. */
    PERMANENT
}
