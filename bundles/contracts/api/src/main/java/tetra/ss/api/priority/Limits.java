package tetra.ss.api.priority;

import java.util.Optional;

/**
 * The call priorities that a user or group may have. Immutable.
 *
 * @param low for PC only: a call that asks for less gets this
 * @param high the most that a call gets: 1 to 11 for PC, and for PPC 12 to 15, or 0 for no pre-emptive priority
 * @param nonMembers for PPC only: takes the place of {@code high} where the caller is no member of the called group
 */
public record Limits(Optional<Integer> low, int high, Optional<Integer> nonMembers) {
    /** Returns limits for PC. */
    public static Limits between(int low, int high) {
        return new Limits(Optional.of(low), high, Optional.empty());
    }

    /** Returns limits for either service. */
    public static Limits upTo(int high) {
        return new Limits(Optional.empty(), high, Optional.empty());
    }
}
