package tetra.ss.api.listening;

import static java.util.Objects.requireNonNull;

import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.identity.Tsi;

/**
 * A wish to hear someone. Immutable.
 *
 * @param asker who asks; they must be authenticated
 * @param permission what the listener must hold over the target
 * @param listener the user or group who would hear
 * @param target the user or group who would be heard, and who must be in the call
 */
public record Access(Requester asker, Permission permission, Tsi listener, Tsi target) {
    public Access {
        requireNonNull(asker, "asker");
        requireNonNull(permission, "permission");
        requireNonNull(listener, "listener");
        requireNonNull(target, "target");
    }

    /** Returns the wish of a user who asks for themselves. */
    public static Access own(Requester asker, Permission permission, Tsi target) {
        return new Access(asker, permission, asker.identity(), target);
    }

    /** Returns an audit event about this wish. */
    public AuditEvent event(AuditEvent.Kind kind, String detail) {
        IdentityRange about = new IdentityRange(target.mni(), target.ssi(), target.ssi());
        return new AuditEvent(kind, permission, asker.identity(), listener, about, detail);
    }

    /** Names nobody, so that one that strays into a log gives nothing away. */
    @Override
    public String toString() {
        return "access by " + permission;
    }
}
