package tetra.ss.cf.api;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import java.util.Set;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.ExternalNumber;

/**
 * Where calls go under one condition. Immutable. A value that is out of range is an {@link IllegalArgumentException}.
 *
 * @param traffic empty in a request for all that the condition allows
 * @param to a user, a group or a gateway, in any network
 * @param number the digits of an external subscriber behind that gateway
 * @param afterSeconds for no reply, how long the radio rings first: 1 to {@value #MAX_AFTER_SECONDS}. A user has one
 *     such time for speech and data. Empty in a request leaves it as it is, and in a result means the network's.
 */
public record Forwarding(
        Condition condition,
        Set<TrafficKind> traffic,
        Tsi to,
        Optional<String> number,
        Optional<Integer> afterSeconds) {
    public static final int MAX_AFTER_SECONDS = 300;

    public Forwarding {
        requireNonNull(condition, "condition");
        requireNonNull(to, "to");
        traffic = Set.copyOf(traffic);
        number = number.map(digits -> new ExternalNumber(digits).digits()).filter(digits -> !digits.isEmpty());
        if (afterSeconds.isPresent() && condition != Condition.NO_REPLY) {
            throw new IllegalArgumentException("only forwarding on no reply has a time");
        }
        if (afterSeconds
                .filter(seconds -> seconds < 1 || seconds > MAX_AFTER_SECONDS)
                .isPresent()) {
            throw new IllegalArgumentException("the time to ring must be 1 to " + MAX_AFTER_SECONDS + " seconds");
        }
    }

    /** Returns the forwarding of all that a condition allows, to a user or group. */
    public static Forwarding of(Condition condition, Tsi to) {
        return new Forwarding(condition, Set.of(), to, Optional.empty(), Optional.empty());
    }
}
