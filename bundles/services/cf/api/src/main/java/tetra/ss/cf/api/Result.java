package tetra.ss.cf.api;

import java.util.List;
import tetra.ss.codec.identity.Tsi;

/** What came of a request for one user or group. Immutable. */
public sealed interface Result {
    /**
     * What is set now, as far as the asker may see it. Immutable.
     *
     * @param authorized the users whom the served user lets change it
     */
    record Profile(List<Forwarding> forwardings, List<Tsi> authorized) implements Result {
        public Profile {
            forwardings = List.copyOf(forwardings);
            authorized = List.copyOf(authorized);
        }
    }

    /** Why nothing was changed or shown. */
    enum Failure implements Result {
        ANY_REASON,
        NOT_AUTHORIZED,
        UNKNOWN_IDENTITY,
        NOT_SUBSCRIBED,
        /** Groups and short data are forwarded only unconditionally. */
        CONDITION_NOT_AVAILABLE,
        /** The forwarded-to party does not exist, or is the served one. */
        INVALID_FORWARDED_TO,
        /** The user to be authorized is a group or does not exist, or there are too many. */
        INVALID_AUTHORIZED_USER
    }
}
