package tetra.ss.hold.api;

import java.util.List;

/** What came of a request for one user. Immutable. */
public sealed interface Result {
    /** The call with this id has been held or retrieved. Immutable. */
    record Done(long call) implements Result {}

    /**
     * How many calls a user may hold, and which they do. Immutable.
     *
     * @param held the ids of the calls, the one held longest first
     */
    record Status(int limit, List<Long> held) implements Result {
        public Status {
            held = List.copyOf(held);
        }
    }

    /** Why nothing was changed or shown. */
    enum Failure implements Result {
        ANY_REASON,
        NOT_AUTHORIZED,
        UNKNOWN_IDENTITY,
        NOT_SUBSCRIBED,
        NOT_A_USER,
        /** A limit is not from 0 to {@link CallHold#MAX_LIMIT}. */
        INVALID_LIMIT,
        /** The user has no such connected individual call or, for a retrieval, does not hold it. */
        NO_SUCH_CALL,
        ALREADY_HELD,
        TOO_MANY_HELD,
        /** The call to be held, or the one that the user would have to leave, is an emergency call. */
        EMERGENCY_CALL,
        /** The user is in another call, which cannot be put on hold. */
        BUSY,
        CONGESTION,
        /** The switch cannot hold calls. */
        NOT_SUPPORTED
    }
}
