package tetra.ss.tpi.pdu;

import tetra.ss.tpi.api.ActivationState;
import tetra.ss.tpi.api.Result;

/** How every ACK ends: with the activation state after a success, or with a cause. Equal verdicts share an ACK. */
public sealed interface Verdict {
    /** Success. */
    record Accepted(ActivationState state) implements Verdict {}

    /** Failure. */
    record Rejected(Result.Failure cause) implements Verdict {}

    static Verdict of(Result result) {
        return result instanceof Result.Profile profile
                ? new Accepted(profile.state())
                : new Rejected((Result.Failure) result);
    }

    default boolean isAccepted() {
        return this instanceof Accepted;
    }
}
