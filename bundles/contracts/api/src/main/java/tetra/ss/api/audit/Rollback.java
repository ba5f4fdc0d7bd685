package tetra.ss.api.audit;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;

/**
 * The record that a node writes when it finds that the store has gone back in time. The node numbers and seals on from
 * the last record that it wrote, so lost records leave a gap. This record names that last one, so its own seal can be
 * checked. Thread-safe.
 */
public final class Rollback {
    /** Marks that record, and the one of an operator's acknowledgement. Nobody needs a grant of it. */
    public static final Permission PERMISSION = new Permission("store.rollback");

    private static final String WENT_BACK = "the store went back in time, and ";
    private static final String LOST = WENT_BACK + "lost this node's records up to ";
    private static final Pattern WITH_LOSS = Pattern.compile(LOST + "(\\d{1,18}:[0-9a-f]{64})");

    private Rollback() {}

    /**
     * Returns the record's event.
     *
     * @param lost the last record that the node wrote, if the store no longer has it
     */
    public static AuditEvent event(Mni network, Optional<AuditHead> lost) {
        Tsi nobody = network.tsi(0);
        String detail = lost.map(head -> LOST + head).orElse(WENT_BACK + "lost changes, but no record of this node");
        return new AuditEvent(AuditEvent.Kind.DONE, PERMISSION, nobody, nobody, IdentityRange.allOf(network), detail);
    }

    /** Returns the last of the records that an event says were lost, if it says so. */
    public static Optional<AuditHead> lostUpTo(AuditEvent event) {
        return Optional.of(event)
                .filter(any -> event.permission().equals(PERMISSION))
                .map(any -> WITH_LOSS.matcher(event.detail()))
                .filter(Matcher::matches)
                .map(found -> AuditHead.parse(found.group(1)));
    }
}
