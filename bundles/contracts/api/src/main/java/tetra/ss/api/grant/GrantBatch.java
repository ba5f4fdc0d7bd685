package tetra.ss.api.grant;

import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.store.Change;

/**
 * Grants to give and to revoke in one commit, with whatever else must share it. Immutable.
 *
 * @param source where they come from, for their audit records: up to 100 printable ASCII characters
 * @param give their ids are ignored, and new ones are chosen
 * @param revoke ids; one that is not there is passed over
 * @param events further audit records, which come first
 * @param changes changes to other tables of the store, of any number. Their services are told, as of another node's.
 */
public record GrantBatch(
        String source, List<Grant> give, Set<Long> revoke, List<AuditEvent> events, List<Change> changes) {
    /** The most grants that one batch gives and revokes together. */
    public static final int MAX_GRANTS = 10_000;

    /**
     * The same limit.
     *
     * @deprecated use {@link #MAX_GRANTS}
     */
    @Deprecated
    public static final int MOST_GRANTS = MAX_GRANTS;

    private static final Pattern SOURCE = Pattern.compile("[ -~]{1,100}");

    public GrantBatch {
        if (!SOURCE.matcher(source).matches()) {
            throw new IllegalArgumentException("a source is 1 to 100 printable ASCII characters");
        }
        if (give.size() + revoke.size() > MAX_GRANTS) {
            throw new IllegalArgumentException(
                    give.size() + revoke.size() + " grants would change; the limit is " + MAX_GRANTS + " at once");
        }
        give = List.copyOf(give);
        revoke = Set.copyOf(revoke);
        events = List.copyOf(events);
        changes = List.copyOf(changes);
    }
}
