package tetra.ss.ci.api;

import static java.util.Objects.requireNonNull;

/** What came of a request for one user or group. Immutable. */
public sealed interface Result {
    /**
     * What is set now. Immutable.
     *
     * @param clir whether they are hidden as a caller, and so also as a talker
     * @param colr whether they are hidden as the connected party
     * @param clip whether they are told who calls
     * @param colp whether they are told who has answered
     * @param overridesClir whether they are told of a caller who is hidden
     * @param overridesColr whether they are told of a connected party who is hidden
     */
    record Profile(
            Restriction clir,
            Restriction colr,
            boolean clip,
            boolean colp,
            boolean overridesClir,
            boolean overridesColr)
            implements Result {
        /** That of a party for whom nothing is defined. It is how a basic call behaves. */
        public static final Profile BASIC = new Profile(Restriction.OFF, Restriction.OFF, true, false, false, false);

        public Profile {
            requireNonNull(clir, "clir");
            requireNonNull(colr, "colr");
        }
    }

    /** Why nothing was changed or shown. */
    enum Failure implements Result {
        ANY_REASON,
        NOT_AUTHORIZED,
        UNKNOWN_IDENTITY,
        NOT_SUBSCRIBED,
        /** A group has only CLIP and COLR. */
        NOT_FOR_GROUPS
    }
}
