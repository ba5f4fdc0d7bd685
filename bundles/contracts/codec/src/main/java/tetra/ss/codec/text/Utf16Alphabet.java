package tetra.ss.codec.text;

import java.util.Optional;
import tetra.ss.codec.bits.Alphabet;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Bits;

/** UTF-16BE without a byte order mark. A surrogate without its partner is not text. */
final class Utf16Alphabet implements Alphabet {
    @Override
    public Optional<String> decode(Bits bits) {
        char[] units = new char[bits.length() / Character.SIZE];
        for (int i = 0; i < units.length; i++) {
            units[i] = (char) bits.uint(i * Character.SIZE, Character.SIZE);
        }
        String text = new String(units);
        return loneSurrogate(text) < 0 ? Optional.of(text) : Optional.empty();
    }

    @Override
    public Bits encode(String text) {
        int lone = loneSurrogate(text);
        if (lone >= 0) {
            throw Alphabets.lacks(TextScheme.UTF_16, text, lone);
        }
        BitWriter out = new BitWriter();
        for (int i = 0; i < text.length(); i++) {
            out.uint(text.charAt(i), Character.SIZE);
        }
        return out.toBits();
    }

    private static int loneSurrogate(String text) {
        int index = 0;
        while (index < text.length()) {
            int point = text.codePointAt(index);
            if (point >= Character.MIN_SURROGATE && point <= Character.MAX_SURROGATE) {
                return index;
            }
            index += Character.charCount(point);
        }
        return -1;
    }
}
