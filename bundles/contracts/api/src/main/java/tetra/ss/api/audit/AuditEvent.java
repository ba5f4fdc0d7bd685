package tetra.ss.api.audit;

import static java.util.Objects.requireNonNull;

import java.util.regex.Pattern;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.codec.identity.Tsi;

/**
 * One thing that an auditor needs to know. Immutable. An invalid value is an {@link IllegalArgumentException}.
 *
 * @param permission what was used, asked for or granted
 * @param actor who asked
 * @param holder who hears, or holds the grant
 * @param target whom it concerns
 * @param detail up to 200 printable ASCII characters, beginning with a letter so that no spreadsheet runs them
 */
public record AuditEvent(Kind kind, Permission permission, Tsi actor, Tsi holder, IdentityRange target, String detail) {
    private static final Pattern DETAIL = Pattern.compile("[A-Za-z][ -~]{0,199}");

    /** What happened. Every attempt leaves a REFUSED, a STARTED or a DONE. Later releases may add kinds. */
    public enum Kind {
        GRANTED,
        REVOKED,
        REFUSED,
        STARTED,
        ENDED,
        /** A single act, such as a forced release or a look at the trail. */
        DONE
    }

    public AuditEvent {
        requireNonNull(kind, "kind");
        requireNonNull(permission, "permission");
        requireNonNull(actor, "actor");
        requireNonNull(holder, "holder");
        requireNonNull(target, "target");
        if (!DETAIL.matcher(detail).matches()) {
            throw new IllegalArgumentException("an audit detail is a letter and up to 199 printable ASCII characters");
        }
    }

    /** Names nobody, so that an event that strays into a log gives nothing away. */
    @Override
    public String toString() {
        return kind + " " + permission;
    }
}
