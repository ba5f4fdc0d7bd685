package tetra.ss.cli.pdu;

import java.util.HexFormat;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.text.Printable;

/** Reads a PDU as a user writes it: bits, or hex with a length in bits. */
final class BitsInput {
    static final int MAX_BITS = 1 << 16;

    private static final Pattern WITH_LENGTH = Pattern.compile("([^/:]*+)[/:] *+([0-9]{1,9})");
    private static final Pattern BITS = Pattern.compile("[01 ]*+");
    private static final Pattern HEX = Pattern.compile("(?:0[xX])?+([0-9a-fA-F]*+)");

    private BitsInput() {}

    /**
     * Returns the bits, or throws {@link IllegalArgumentException} saying what is wrong.
     *
     * @param hexLength if given, the text is hex and this is its length, unless it states its own
     */
    static Bits parse(String input, OptionalInt hexLength) {
        String text = input.replace('\t', ' ').strip();
        Matcher withLength = WITH_LENGTH.matcher(text);
        if (withLength.matches()) {
            return ofHex(withLength.group(1), Integer.parseInt(withLength.group(2)));
        }
        if (hexLength.isPresent()) {
            return ofHex(text, hexLength.getAsInt());
        }
        String digits = text.replace(" ", "");
        if (BITS.matcher(digits).matches()) {
            requireWithinLimit(digits.length());
        }
        try {
            return Bits.parse(text);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(e.getMessage() + "; hex needs its length in bits, as in 301B2D00/25", e);
        }
    }

    private static Bits ofHex(String text, int length) {
        requireWithinLimit(length);
        Matcher hex = HEX.matcher(text.replace(" ", ""));
        if (!hex.matches()) {
            throw new IllegalArgumentException(Printable.excerpt(text) + " is not hex");
        }
        String digits = hex.group(1);
        if (length > 4 * digits.length()) {
            throw new IllegalArgumentException(
                    "the length is " + length + " bits, but the hex holds " + 4 * digits.length());
        }
        return Bits.ofBytes(HexFormat.of().parseHex(digits.length() % 2 == 0 ? digits : digits + "0"), length);
    }

    private static void requireWithinLimit(int length) {
        if (length > MAX_BITS) {
            throw new IllegalArgumentException("a PDU has at most " + MAX_BITS + " bits here, not " + length);
        }
    }
}
