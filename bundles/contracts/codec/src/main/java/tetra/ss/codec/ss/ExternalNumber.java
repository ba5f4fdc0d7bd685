package tetra.ss.codec.ss;

import java.util.Optional;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.PduReader;

/**
 * An external subscriber number (EN 300 392-9, 8.4.3). Immutable.
 *
 * @param digits up to 24 of 0 to 9, *, # and +, in dialling order; none means that no number is given
 */
public record ExternalNumber(String digits) {
    public static final int MAX_DIGITS = 24;
    /** The name that {@link #read(PduReader)} gives the field. */
    public static final String FIELD = "external_subscriber_number";

    private static final int COUNT_WIDTH = 5;

    public ExternalNumber {
        if (digits.length() > MAX_DIGITS) {
            throw new IllegalArgumentException(
                    "an external number has at most " + MAX_DIGITS + " digits, not " + digits.length());
        }
        DialledDigits.ALPHABET.encode(digits);
    }

    /** Reads the form of table 20: the number of digits, then the digits. */
    public static ExternalNumber read(PduReader in) {
        return read(in, FIELD);
    }

    public static ExternalNumber read(PduReader in, String field) {
        Bits bits = in.text(field, COUNT_WIDTH, DialledDigits.WIDTH, DialledDigits.ALPHABET);
        return ofDigitBits(bits)
                .orElseThrow(
                        () -> in.invalid(field, "must be at most " + MAX_DIGITS + " digits, none of them reserved"));
    }

    /** Reads the contents of a CMCE type 3 element (TS 100 392-2, 14.8.20); nothing if they are not a number. */
    public static Optional<ExternalNumber> ofDigitBits(Bits bits) {
        return DialledDigits.ALPHABET
                .decode(bits)
                .filter(digits -> digits.length() <= MAX_DIGITS)
                .map(ExternalNumber::new);
    }

    /** Returns the digits without a count, as a CMCE type 3 element holds them. */
    public Bits digitBits() {
        return DialledDigits.ALPHABET.encode(digits);
    }

    /** Writes the form of table 20. */
    public void write(BitWriter out) {
        out.uint(digits.length(), COUNT_WIDTH).bits(digitBits());
    }

    @Override
    public String toString() {
        return digits;
    }
}
