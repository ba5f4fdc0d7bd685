package tetra.ss.dl.api;

import java.util.Optional;

/**
 * The outcome for one party. Immutable.
 *
 * @param watch the monitor's watch as it now stands; empty if there is none, and after a failure
 */
public record WatchResult(Outcome outcome, Optional<Watch> watch) {
    public WatchResult {
        if (outcome != Outcome.DONE && watch.isPresent()) {
            throw new IllegalArgumentException("a failure shows no watch");
        }
    }

    /** Returns a failure. */
    public static WatchResult failed(Outcome cause) {
        return new WatchResult(cause, Optional.empty());
    }
}
