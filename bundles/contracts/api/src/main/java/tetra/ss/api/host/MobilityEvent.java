package tetra.ss.api.host;

import static java.util.Objects.requireNonNull;

import tetra.ss.codec.identity.Tsi;

/** A change in where a user is. The switch's look-ups already show the new state. Immutable. */
public record MobilityEvent(Kind kind, Tsi user) {
    /** What happened. Later releases may add kinds. */
    public enum Kind {
        REGISTERED,
        MOVED,
        MIGRATED,
        DEREGISTERED
    }

    public MobilityEvent {
        requireNonNull(kind, "kind");
        requireNonNull(user, "user");
    }
}
