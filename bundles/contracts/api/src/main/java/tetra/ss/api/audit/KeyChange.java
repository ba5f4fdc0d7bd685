package tetra.ss.api.audit;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;

/**
 * The record with which a chain changes its key. It is the last that the old key seals, and names the new one, so the old
 * key is of no use for later records. Thread-safe, and never fails.
 */
public final class KeyChange {
    private static final Pattern DETAIL = Pattern.compile("key [0-9a-f]{16} is replaced by key ([0-9a-f]{16})");

    private KeyChange() {}

    /** Returns the record's event. */
    public static AuditEvent event(Mni network, AuditChain old, AuditChain next) {
        Tsi nobody = network.tsi(0);
        String detail = "key " + old.fingerprint() + " is replaced by key " + next.fingerprint();
        return new AuditEvent(
                AuditEvent.Kind.DONE, AuditTrail.MANAGE, nobody, nobody, IdentityRange.allOf(network), detail);
    }

    /** Returns the fingerprint of the key that seals the records after this event, if it changes the key. */
    public static Optional<String> nextKey(AuditEvent event) {
        return Optional.of(event)
                .filter(any -> event.permission().equals(AuditTrail.MANAGE))
                .map(any -> DETAIL.matcher(event.detail()))
                .filter(Matcher::matches)
                .map(found -> found.group(1));
    }
}
