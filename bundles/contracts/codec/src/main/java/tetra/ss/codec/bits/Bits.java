package tetra.ss.codec.bits;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An immutable string of bits. Offset 0 is the first bit sent, and the most significant of a number. */
public final class Bits {
    public static final Bits EMPTY = new Bits(new long[0], 0);

    // Left-aligned, exactly as many words as needed, and zero past the length: equality relies on all three.
    private final long[] words;
    private final int length;

    Bits(long[] words, int length) {
        this.words = words;
        this.length = length;
    }

    /** Reads the digits 0 and 1, ignoring spaces; anything else is an {@link IllegalArgumentException}. */
    public static Bits parse(String digits) {
        BitWriter out = new BitWriter();
        for (int i = 0; i < digits.length(); i++) {
            char digit = digits.charAt(i);
            if (digit == '0' || digit == '1') {
                out.flag(digit == '1');
            } else if (digit != ' ') {
                String shown = digit > ' ' && digit <= '~' ? "'" + digit + "'" : "U+%04X".formatted((int) digit);
                throw new IllegalArgumentException("character " + (i + 1) + " is " + shown + ", not 0 or 1");
            }
        }
        return out.toBits();
    }

    /** Takes the first {@code length} bits of the bytes. */
    public static Bits ofBytes(byte[] bytes, int length) {
        if (length < 0 || length > 8L * bytes.length) {
            throw new IllegalArgumentException("length must be 0 to " + 8L * bytes.length + ", not " + length);
        }
        long[] words = new long[wordsFor(length)];
        for (int i = 0; 8L * i < length; i++) {
            words[i >>> 3] |= (bytes[i] & 0xFFL) << (56 - 8 * (i & 7));
        }
        return trimmed(words, length);
    }

    public int length() {
        return length;
    }

    public boolean isEmpty() {
        return length == 0;
    }

    /** Returns the bits from {@code from} up to, but without, {@code to}. */
    public Bits slice(int from, int to) {
        Objects.checkFromToIndex(from, to, length);
        int count = to - from;
        if (count == length) {
            return this;
        }
        long[] part = new long[wordsFor(count)];
        for (int i = 0; i < part.length; i++) {
            part[i] = window(from + i * Long.SIZE);
        }
        return trimmed(part, count);
    }

    /** Returns up to 31 bits as an unsigned number. */
    public int uint(int offset, int width) {
        Widths.requireUintWidth(width);
        Objects.checkFromIndexSize(offset, width, length);
        return width == 0 ? 0 : (int) (window(offset) >>> (Long.SIZE - width));
    }

    /** Returns the bits as bytes, the last one filled up with zeros. */
    public byte[] toBytes() {
        byte[] bytes = new byte[(length + 7) >>> 3];
        for (int i = 0; i < bytes.length; i++) {
            bytes[i] = (byte) (words[i >>> 3] >>> (56 - 8 * (i & 7)));
        }
        return bytes;
    }

    /** Returns the 64 bits that start at an offset below the length, with zeros past the end. */
    long window(int offset) {
        int index = offset >>> 6;
        int shift = offset & 63;
        long high = words[index] << shift;
        return shift == 0 || index + 1 == words.length ? high : high | (words[index + 1] >>> (Long.SIZE - shift));
    }

    static int wordsFor(int length) {
        return (length + 63) >>> 6;
    }

    private static Bits trimmed(long[] words, int length) {
        int used = length & 63;
        if (used != 0) {
            words[words.length - 1] &= -1L << (Long.SIZE - used);
        }
        return new Bits(words, length);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Bits that && length == that.length && Arrays.equals(words, that.words);
    }

    @Override
    public int hashCode() {
        return 31 * Arrays.hashCode(words) + length;
    }

    /** Returns the bits as the digits 0 and 1. */
    @Override
    public String toString() {
        char[] digits = new char[length];
        for (int i = 0; i < length; i++) {
            digits[i] = words[i >>> 6] << (i & 63) < 0 ? '1' : '0';
        }
        return new String(digits);
    }
}
