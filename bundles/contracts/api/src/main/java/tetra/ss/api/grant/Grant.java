package tetra.ss.api.grant;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.Optional;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.codec.identity.Tsi;

/**
 * One user's permission over some identities. Immutable.
 *
 * @param id never used twice
 * @param until the first moment at which it no longer holds; empty for no end
 */
public record Grant(long id, Tsi holder, Permission permission, IdentityRange over, Optional<Instant> until) {
    public Grant {
        requireNonNull(holder, "holder");
        requireNonNull(permission, "permission");
        requireNonNull(over, "over");
        requireNonNull(until, "until");
    }

    /** Tells whether the grant has not run out at that moment. */
    public boolean holdsAt(Instant moment) {
        return until.isEmpty() || moment.isBefore(until.get());
    }
}
