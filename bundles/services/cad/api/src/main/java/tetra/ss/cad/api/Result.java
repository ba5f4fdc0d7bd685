package tetra.ss.cad.api;

import java.util.List;

/** What came of a request for one user or group. Immutable. */
public sealed interface Result {
    /** What is set now: at most one restriction for each direction. Immutable. */
    record Profile(List<Restriction> restrictions) implements Result {
        public Profile {
            restrictions = List.copyOf(restrictions);
        }
    }

    /** Why nothing was changed or shown. */
    enum Failure implements Result {
        ANY_REASON,
        NOT_AUTHORIZED,
        UNKNOWN_IDENTITY,
        NOT_SUBSCRIBED,
        RANGE_NOT_SUPPORTED,
        INVALID_REQUEST,
        /** A dispatcher is a group, or does not exist. */
        INVALID_DISPATCHER,
        /** There is no restriction to activate. */
        NOT_DEFINED,
        GROUPS_MAKE_NO_CALLS
    }
}
