package tetra.ss.sna.api;

import java.util.List;

/** What a request gives for one user or group. Immutable. */
public sealed interface Result {
    /** The party's short numbers as they are now, lowest first. Immutable. */
    record ShortNumbers(List<Entry> entries) implements Result {
        public ShortNumbers {
            entries = List.copyOf(entries);
        }
    }

    /** Why nothing was done. Later releases may add causes. */
    enum Failure implements Result {
        ANY_REASON,
        NOT_AUTHORIZED,
        UNKNOWN_IDENTITY,
        UNKNOWN_DESTINATION,
        RANGE_NOT_SUPPORTED,
        INVALID
    }
}
