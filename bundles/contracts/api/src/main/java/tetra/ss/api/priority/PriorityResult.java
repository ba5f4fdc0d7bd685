package tetra.ss.api.priority;

import java.util.Optional;

/** What came of a request for one user or group. Immutable. */
public sealed interface PriorityResult {
    /** What is defined now. Immutable. */
    record Profile(Optional<Limits> speech, Optional<Limits> data, Delivery delivery) implements PriorityResult {}

    /** Whether the radio knows its definition. */
    enum Delivery {
        NOT_ASKED,
        /** No acknowledgement was asked for. */
        SENT,
        /** It is sent again when the radio registers. */
        PENDING,
        ACKNOWLEDGED,
        REFUSED
    }

    /** Why nothing was changed or shown. */
    enum Failure implements PriorityResult {
        ANY_REASON,
        NOT_AUTHORIZED,
        UNKNOWN_IDENTITY,
        /** A priority is not one of this service's, or the request is damaged. */
        INVALID_PARAMETERS,
        /** The definition gives no priority. */
        INSUFFICIENT_INFORMATION
    }
}
