package tetra.ss.api.audit;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;

/**
 * What the record says that is committed with the removal of archived records. Only such a record, sealed, explains why
 * a store lacks them. Immutable, and never fails.
 *
 * @param chain tells this chain's files from those of an earlier machine with the same node name: 8 hex digits
 * @param first the number of the file's first record
 * @param last its last record, on which the next is sealed
 */
public record Archived(String chain, long first, AuditHead last) {
    private static final Pattern DETAIL = Pattern.compile(
            "archived chain ([0-9a-f]{8}) from record (\\d{1,18}) to (\\d{1,18}:[0-9a-f]{64})(?:; by \\S+)?");

    /** Reads an event, if it is such a one. */
    public static Optional<Archived> in(AuditEvent event) {
        return Optional.of(event)
                .filter(any -> event.permission().equals(AuditTrail.MANAGE))
                .map(any -> DETAIL.matcher(event.detail()))
                .filter(Matcher::matches)
                .map(found ->
                        new Archived(found.group(1), Long.parseLong(found.group(2)), AuditHead.parse(found.group(3))));
    }

    /** Returns the record's event. */
    public AuditEvent event(Mni network) {
        Tsi nobody = network.tsi(0);
        String detail = "archived chain " + chain + " from record " + first + " to " + last;
        return new AuditEvent(
                AuditEvent.Kind.DONE, AuditTrail.MANAGE, nobody, nobody, IdentityRange.allOf(network), detail);
    }
}
