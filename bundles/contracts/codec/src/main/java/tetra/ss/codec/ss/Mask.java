package tetra.ss.codec.ss;

import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.PduReader;

/**
 * Says to which entries of a list or range an answer applies (EN 300 392-9, 8.3.2). The first entry has the least
 * significant bit, which is sent last. At least one entry is selected. Immutable.
 */
public record Mask(Bits bits) {
    private static final String FIELD = "mask";

    public Mask {
        requireSize(bits.length());
        if (isZero(bits)) {
            throw new IllegalArgumentException("a mask must select at least one entry");
        }
    }

    /** Selects entries by their index, counted from 0. */
    public static Mask of(int size, Collection<Integer> selectedIndexes) {
        requireSize(size);
        byte[] bytes = new byte[(size + 7) / 8];
        for (int index : selectedIndexes) {
            if (index < 0 || index >= size) {
                throw new IllegalArgumentException("mask index must be 0 to " + (size - 1) + ", not " + index);
            }
            int offset = size - 1 - index;
            bytes[offset / 8] |= (byte) (0x80 >>> (offset % 8));
        }
        return new Mask(Bits.ofBytes(bytes, size));
    }

    /** Reads the field {@code mask}, of one bit for each of {@code size} entries. */
    public static Mask read(PduReader in, int size) {
        if (size < 1 || size > SsPdu.MAX_BITS) {
            throw in.invalid(FIELD, "cannot cover " + size + " entries");
        }
        Bits bits = in.bits(FIELD, size);
        if (isZero(bits)) {
            throw in.invalid(FIELD, "all zeros is reserved");
        }
        return in.meaning(new Mask(bits));
    }

    public int size() {
        return bits.length();
    }

    /** Returns the indexes of the selected entries, ascending from 0. */
    public List<Integer> selected() {
        return IntStream.range(0, size())
                .filter(index -> bits.uint(size() - 1 - index, 1) == 1)
                .boxed()
                .toList();
    }

    public void write(BitWriter out) {
        out.bits(bits);
    }

    /** Names the selected entries, counted from 1 as the standard does. */
    @Override
    public String toString() {
        return selected().stream()
                .map(index -> Integer.toString(index + 1))
                .collect(Collectors.joining(", ", "selects ", " of " + size()));
    }

    private static void requireSize(int size) {
        if (size < 1 || size > SsPdu.MAX_BITS) {
            throw new IllegalArgumentException("mask size must be 1 to " + SsPdu.MAX_BITS + ", not " + size);
        }
    }

    private static boolean isZero(Bits bits) {
        for (byte octet : bits.toBytes()) {
            if (octet != 0) {
                return false;
            }
        }
        return true;
    }
}
