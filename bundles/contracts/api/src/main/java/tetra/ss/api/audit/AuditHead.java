package tetra.ss.api.audit;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Where the trail ended at some moment. Kept somewhere else, it exposes a trail whose tail was cut. Immutable. An
 * invalid value is an {@link IllegalArgumentException}.
 */
public record AuditHead(long number, String seal) {
    private static final Pattern SEAL = Pattern.compile("[0-9a-f]{64}");
    private static final Pattern FORM = Pattern.compile("(\\d{1,18}):(.*)");

    /** The head of an empty trail. */
    public static final AuditHead EMPTY = new AuditHead(0, "0".repeat(64));

    public AuditHead {
        if (number < 0 || !SEAL.matcher(seal).matches()) {
            throw new IllegalArgumentException("a head is a record's number and its seal of 64 hex digits");
        }
    }

    /** Returns the head of a trail that ends in this record. */
    public static AuditHead of(AuditRecord last) {
        return new AuditHead(last.number(), last.seal());
    }

    /** Reads what {@link #toString} wrote. */
    public static AuditHead parse(String text) {
        Matcher parts = FORM.matcher(text);
        if (!parts.matches()) {
            throw new IllegalArgumentException("a head is written NUMBER:SEAL");
        }
        return new AuditHead(Long.parseLong(parts.group(1)), parts.group(2));
    }

    @Override
    public String toString() {
        return number + ":" + seal;
    }
}
