package tetra.ss.codec.ss;

import java.util.Optional;
import tetra.ss.codec.bits.Alphabet;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.text.Printable;

/** The 4-bit digits of an external number. Codes 13 to 15 are reserved. */
final class DialledDigits implements Alphabet {
    static final Alphabet ALPHABET = new DialledDigits();
    static final int WIDTH = 4;

    private static final String DIGITS = "0123456789*#+";

    private DialledDigits() {}

    @Override
    public Optional<String> decode(Bits bits) {
        if (bits.length() % WIDTH != 0) {
            return Optional.empty();
        }
        char[] digits = new char[bits.length() / WIDTH];
        for (int i = 0; i < digits.length; i++) {
            int code = bits.uint(i * WIDTH, WIDTH);
            if (code >= DIGITS.length()) {
                return Optional.empty();
            }
            digits[i] = DIGITS.charAt(code);
        }
        return Optional.of(new String(digits));
    }

    @Override
    public Bits encode(String text) {
        BitWriter out = new BitWriter();
        for (int i = 0; i < text.length(); i++) {
            int code = DIGITS.indexOf(text.charAt(i));
            if (code < 0) {
                throw new IllegalArgumentException("an external number has only 0 to 9, *, # and +, not "
                        + Printable.quote(text.substring(i, i + 1)));
            }
            out.uint(code, WIDTH);
        }
        return out.toBits();
    }
}
