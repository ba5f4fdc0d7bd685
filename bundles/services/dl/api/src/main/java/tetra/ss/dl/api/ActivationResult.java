package tetra.ss.dl.api;

import java.util.Optional;
import tetra.ss.codec.identity.Tsi;

/**
 * The outcome for one party, with all parameters of its watch. Immutable.
 *
 * @param activation the watch as it now stands; empty if there is none, and after a failure
 * @param activatedBy who set it, if that was not the user who asks
 */
public record ActivationResult(Outcome outcome, Optional<Activation> activation, Optional<Tsi> activatedBy) {
    public ActivationResult {
        if (activation.isPresent() ? outcome != Outcome.DONE : activatedBy.isPresent()) {
            throw new IllegalArgumentException("a failure shows no watch, and only a watch has someone who set it");
        }
    }

    /** Returns a failure, or with {@link Outcome#DONE} the answer that there is no watch. */
    public static ActivationResult of(Outcome outcome) {
        return new ActivationResult(outcome, Optional.empty(), Optional.empty());
    }

    /** Returns the part that a {@link WatchResult} can hold. */
    public WatchResult toWatchResult() {
        return new WatchResult(outcome, activation.map(Activation::watch));
    }

    /** Names nobody, so that one that strays into a log gives nothing away. */
    @Override
    public String toString() {
        return outcome + activation.map(found -> ", " + found).orElse("");
    }
}
