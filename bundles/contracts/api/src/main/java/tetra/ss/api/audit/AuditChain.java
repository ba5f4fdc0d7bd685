package tetra.ss.api.audit;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import java.time.Instant;
import java.util.HexFormat;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/**
 * Seals records: HMAC-SHA256 over the previous seal, a tab, and the record's line up to its own seal. Thread-safe. A
 * key that is not valid is an {@link IllegalArgumentException}.
 */
public final class AuditChain {
    /** The length of a key. */
    public static final int KEY_BYTES = 32;

    private static final String ALGORITHM = "HmacSHA256";

    private final SecretKeySpec key;

    /** Takes the text of a key file: 64 hex digits. */
    public AuditChain(String keyInHex) {
        String digits = keyInHex.strip();
        if (digits.length() != 2 * KEY_BYTES || !digits.chars().allMatch(HexFormat::isHexDigit)) {
            throw new IllegalArgumentException("an audit key is " + 2 * KEY_BYTES + " hex digits");
        }
        key = new SecretKeySpec(HexFormat.of().parseHex(digits), ALGORITHM);
    }

    /** Returns the record that follows a head. */
    public AuditRecord next(AuditHead head, Instant time, AuditEvent event) {
        long number = head.number() + 1;
        String sealed = head.seal() + '\t' + AuditRecord.unsealed(number, time, event);
        try {
            Mac mac = Mac.getInstance(ALGORITHM);
            mac.init(key);
            return new AuditRecord(number, time, event, HexFormat.of().formatHex(mac.doFinal(sealed.getBytes(UTF_8))));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("every JDK has " + ALGORITHM, e);
        }
    }
}
