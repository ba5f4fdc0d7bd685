package tetra.ss.api.call;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import tetra.ss.codec.cmce.element.DemandPriority;

/**
 * The party that holds the floor. Immutable.
 *
 * @param priority that of its U-TX DEMAND; empty where the floor came with the set-up
 */
public record Talker(Party party, Optional<DemandPriority> priority) {
    public Talker {
        requireNonNull(party, "party");
        requireNonNull(priority, "priority");
    }

    /** Returns a party that was given the floor without demanding it. */
    public static Talker of(Party party) {
        return new Talker(party, Optional.empty());
    }
}
