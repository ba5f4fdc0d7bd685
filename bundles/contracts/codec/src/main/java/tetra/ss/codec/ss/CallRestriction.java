package tetra.ss.codec.ss;

import java.util.Optional;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.PduReader;

/**
 * A restriction on external calls (EN 300 392-9, table 22). Immutable.
 *
 * @param number present exactly when the kind speaks of a number or a prefix
 */
public record CallRestriction(RestrictionKind kind, Optional<ExternalNumber> number) {
    public CallRestriction {
        if (number.isPresent() != hasDigits(kind)) {
            throw new IllegalArgumentException(kind + (hasDigits(kind) ? " needs a number" : " takes no number"));
        }
    }

    public static CallRestriction read(PduReader in) {
        RestrictionKind kind = in.code("number_type", RestrictionKind.TABLE);
        return new CallRestriction(
                kind, hasDigits(kind) ? Optional.of(ExternalNumber.read(in, "digits")) : Optional.empty());
    }

    public void write(BitWriter out) {
        out.code(kind, RestrictionKind.TABLE);
        number.ifPresent(digits -> digits.write(out));
    }

    private static boolean hasDigits(RestrictionKind kind) {
        return kind.code() >= RestrictionKind.NUMBER_BARRED.code();
    }
}
