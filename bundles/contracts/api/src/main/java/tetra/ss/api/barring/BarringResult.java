package tetra.ss.api.barring;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/** What a request gives for one user or group. Immutable. */
public sealed interface BarringResult {
    /**
     * The party's barring as it is now. Immutable.
     *
     * @param rules lacks the services for which nothing is barred
     */
    record Barring(Map<CallBarring.Service, Rule> rules, Delivery delivery) implements BarringResult {
        public Barring {
            rules = Collections.unmodifiableMap(new TreeMap<>(rules));
            requireNonNull(delivery, "delivery");
        }
    }

    /** Whether the party's radio has been told of the last change. */
    enum Delivery {
        NOT_ASKED,
        /** It is sent again whenever the radio registers. */
        PENDING,
        ACKNOWLEDGED,
        /** It was sent to a group, or without asking for an answer, or the radio refused it. */
        UNKNOWN
    }

    /** Why nothing was done. Later releases may add causes. */
    enum Failure implements BarringResult {
        ANY_REASON,
        NOT_AUTHORIZED,
        UNKNOWN_IDENTITY,
        INVALID,
        /** The rule would have exceptions, and bar nobody. */
        NOTHING_BARRED,
        /** The rule would have more than {@link Rule#MAX_ENTRIES}. */
        TOO_MANY_ENTRIES
    }
}
