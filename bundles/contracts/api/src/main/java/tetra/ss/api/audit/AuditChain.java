package tetra.ss.api.audit;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.function.ObjLongConsumer;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/**
 * Seals records: HMAC-SHA256 over the previous seal, a tab, and the record's line up to its own seal. Thread-safe. A
 * key that is not valid is an {@link IllegalArgumentException}.
 */
public final class AuditChain {
    /** The length of a key. */
    public static final int KEY_BYTES = 32;

    private static final int FINGERPRINT_DIGITS = 16;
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
        String unsealed = AuditRecord.unsealed(number, time.toString(), event);
        return new AuditRecord(number, time, event, seal(newMac(), head.seal(), unsealed));
    }

    /**
     * Seals events as {@link #next} would one after another, in less time, and returns the head after them.
     *
     * @param lines takes each record's {@link AuditRecord#line line} and number
     */
    public AuditHead extend(AuditHead head, Instant time, List<AuditEvent> events, ObjLongConsumer<String> lines) {
        Mac mac = newMac();
        String moment = time.toString();
        long number = head.number();
        String seal = head.seal();
        for (AuditEvent event : events) {
            String unsealed = AuditRecord.unsealed(++number, moment, event);
            seal = seal(mac, seal, unsealed);
            lines.accept(unsealed + '\t' + seal, number);
        }
        return new AuditHead(number, seal);
    }

    /** Returns a short name for the key, which gives nothing of it away: 16 hex digits. */
    public String fingerprint() {
        return seal(newMac(), "fingerprint", "").substring(0, FINGERPRINT_DIGITS);
    }

    /** Tells whether a record's line was sealed with this key, after the given seal. */
    public boolean seals(String previousSeal, String line) {
        int tab = line.lastIndexOf('\t');
        return tab > 0 && line.substring(tab + 1).equals(seal(newMac(), previousSeal, line.substring(0, tab)));
    }

    private static String seal(Mac mac, String previous, String unsealed) {
        return HexFormat.of().formatHex(mac.doFinal((previous + '\t' + unsealed).getBytes(UTF_8)));
    }

    private Mac newMac() {
        try {
            Mac mac = Mac.getInstance(ALGORITHM);
            mac.init(key);
            return mac;
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("every JDK has " + ALGORITHM, e);
        }
    }
}
