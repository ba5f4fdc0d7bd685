package tetra.ss.codec.bits;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;

/**
 * Builds a bit string field by field. A value that does not fit its field is an {@link IllegalArgumentException} and
 * is never cut. Not thread-safe.
 */
public final class BitWriter {
    private static final long[] NO_WORDS = {};

    // The first full word, the further ones, and the left-aligned bits after them. Most PDUs need no array.
    private long head;
    private long[] words = NO_WORDS;
    private long tail;
    private int length;

    /** Appends an unsigned number of up to 31 bits. */
    public BitWriter uint(int value, int width) {
        Widths.require(value, width, "value");
        return append((long) value << (Long.SIZE - width), width);
    }

    public BitWriter flag(boolean set) {
        return append(set ? Long.MIN_VALUE : 0, 1);
    }

    public <E extends Enum<E> & Coded> BitWriter code(E value, CodeTable<E> table) {
        return uint(value.code(), table.width());
    }

    public BitWriter bits(Bits bits) {
        for (int offset = 0; offset < bits.length(); offset += Long.SIZE) {
            append(bits.window(offset), Math.min(Long.SIZE, bits.length() - offset));
        }
        return this;
    }

    /** Appends a length indicator that counts bits, then the bits. */
    public BitWriter sized(Bits bits, int lengthWidth) {
        return uint(Widths.require(bits.length(), lengthWidth, "length in bits"), lengthWidth)
                .bits(bits);
    }

    /** Appends a type 2 element: its P-bit, then the value if there is one. */
    public <T> BitWriter optional(Optional<T> element, BiConsumer<BitWriter, T> layout) {
        flag(element.isPresent());
        if (element.isPresent()) {
            layout.accept(this, element.get());
        }
        return this;
    }

    /** Closes a PDU that has only type 1 elements, with an O-bit of 0. */
    public BitWriter end() {
        return flag(false);
    }

    /** Closes a PDU whose O-bit and type 2 elements have been written: an M-bit of 0, if the O-bit was set. */
    public BitWriter endOptionals(boolean oBit) {
        return oBit ? flag(false) : this;
    }

    /** Closes a PDU whose O-bit was set: each element behind an M-bit of 1, then an M-bit of 0. */
    public BitWriter endWith(List<Type3Element> elements) {
        for (int i = 0; i < elements.size(); i++) {
            Type3Element element = elements.get(i);
            flag(true).uint(element.id(), Type3Element.ID_WIDTH).sized(element.contents(), Type3Element.LENGTH_WIDTH);
        }
        return flag(false);
    }

    public int length() {
        return length;
    }

    /** Returns what has been written so far; the writer stays usable. */
    public Bits toBits() {
        int full = length >>> 6;
        long[] all = new long[Bits.wordsFor(length)];
        if (full > 0) {
            all[0] = head;
        }
        if (full > 1) {
            System.arraycopy(words, 0, all, 1, full - 1);
        }
        if (full < all.length) {
            all[full] = tail;
        }
        return new Bits(all, length);
    }

    private BitWriter append(long leftAligned, int width) {
        int used = length & 63;
        tail |= leftAligned >>> used;
        if (used + width >= Long.SIZE) {
            keepFullWord();
            tail = used == 0 ? 0 : leftAligned << (Long.SIZE - used);
        }
        length += width;
        return this;
    }

    private void keepFullWord() {
        int index = (length >>> 6) - 1;
        if (index < 0) {
            head = tail;
            return;
        }
        if (index == words.length) {
            words = Arrays.copyOf(words, 2 * index + 2);
        }
        words[index] = tail;
    }
}
