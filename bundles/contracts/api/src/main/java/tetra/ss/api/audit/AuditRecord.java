package tetra.ss.api.audit;

import java.time.DateTimeException;
import java.time.Instant;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;

/**
 * An event in its place in the trail. Immutable.
 *
 * @param number 1 for the first record, and one more for each after it
 * @param seal what {@link AuditChain} computed, in hex
 */
public record AuditRecord(long number, Instant time, AuditEvent event, String seal) {
    private static final String FORMAT = "1";
    private static final int FIELDS = 10;

    /** Reads what {@link #line} wrote; throws {@link IllegalArgumentException} for anything else. */
    public static AuditRecord parse(String line) {
        String[] field = line.split("\t", -1);
        if (field.length != FIELDS || !field[0].equals(FORMAT)) {
            throw new IllegalArgumentException("not an audit record of format " + FORMAT);
        }
        try {
            // Every identity is written with its network, so the default is never used.
            Mni none = new Mni(0, 0);
            AuditEvent event = new AuditEvent(
                    AuditEvent.Kind.valueOf(field[3]),
                    new Permission(field[4]),
                    Tsi.parse(field[5], none),
                    Tsi.parse(field[6], none),
                    IdentityRange.parse(field[7], none),
                    field[8]);
            return new AuditRecord(Long.parseLong(field[1]), Instant.parse(field[2]), event, field[9]);
        } catch (DateTimeException e) {
            throw new IllegalArgumentException(e.getMessage(), e);
        }
    }

    /** Returns the stored and exported form: format, number, time, the event's fields and the seal, between tabs. */
    public String line() {
        return unsealed(number, time.toString(), event) + '\t' + seal;
    }

    static String unsealed(long number, String time, AuditEvent event) {
        return FORMAT
                + '\t'
                + number
                + '\t'
                + time
                + '\t'
                + event.kind()
                + '\t'
                + event.permission()
                + '\t'
                + event.actor()
                + '\t'
                + event.holder()
                + '\t'
                + event.target()
                + '\t'
                + event.detail();
    }
}
