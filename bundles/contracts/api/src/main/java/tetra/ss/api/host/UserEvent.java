package tetra.ss.api.host;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import tetra.ss.codec.identity.Tsi;

/**
 * A change in what a user can be called for. The switch's look-ups already show the new state. Immutable.
 *
 * @param group the group of an attachment or detachment
 */
public record UserEvent(Kind kind, Tsi user, Optional<Tsi> group) {
    /** What happened. Later releases may add kinds. */
    public enum Kind {
        /**
         * The last call that kept the user busy has ended, or they have left it or put it on hold. It is reported after
         * that call's event, and not for the end of a call in a listening mode.
         */
        FREE,
        ATTACHED,
        DETACHED
    }

    public UserEvent {
        requireNonNull(kind, "kind");
        requireNonNull(user, "user");
        if (group.isPresent() == (kind == Kind.FREE)) {
            throw new IllegalArgumentException("an attachment or detachment, and nothing else, names a group");
        }
    }

    /** Returns the event of a user who has become free. */
    public static UserEvent free(Tsi user) {
        return new UserEvent(Kind.FREE, user, Optional.empty());
    }

    /** Returns the event of a user who is now attached to a group, or no longer is. */
    public static UserEvent attachment(Tsi user, Tsi group, boolean attached) {
        return new UserEvent(attached ? Kind.ATTACHED : Kind.DETACHED, user, Optional.of(group));
    }
}
