package tetra.ss.store.sql;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * A hash table of fixed size in two arrays, so that a million rows cost the collector nothing and a look-up touches two
 * cache lines at most. One thread writes while any number read without a lock: a key keeps its slot for good, and a
 * value's bytes are never overwritten.
 */
final class PackedRows {
    private static final VarHandle WORDS = MethodHandles.arrayElementVarHandle(long[].class);
    private static final long GOLDEN_RATIO = 0x9E37_79B9_7F4A_7C15L;
    private static final int MIN_SLOTS = 16;

    // A slot's second word is FREE, REMOVED, a short value under its length plus one, or negative: a length and an
    // offset.
    private static final long FREE = 0;
    private static final long REMOVED = Long.MAX_VALUE;
    private static final int LONGEST_INLINE = 7;
    private static final int TAG_SHIFT = LONGEST_INLINE * Byte.SIZE;

    private final int slots;
    private final long[] words;
    private final byte[] longValues;
    private int slotsTaken;
    private int bytesTaken;

    PackedRows(int rows, long bytes) {
        slots = Math.max(MIN_SLOTS, 2 * rows);
        words = new long[2 * slots];
        longValues = new byte[Math.toIntExact(bytes + bytes / 2)];
    }

    /** Returns a copy of the value. */
    byte @Nullable [] get(long key) {
        for (int slot = home(key); ; slot = following(slot)) {
            long word = wordAt(slot);
            if (word == FREE) {
                return null;
            }
            if (words[2 * slot] == key) {
                return word == REMOVED ? null : valueOf(word);
            }
        }
    }

    LongStream keys() {
        return IntStream.range(0, slots).filter(slot -> isLive(wordAt(slot))).mapToLong(slot -> words[2 * slot]);
    }

    boolean hasRoomFor(byte[] value) {
        return slotsTaken < slots - slots / 4 && spaceFor(value) <= longValues.length - bytesTaken;
    }

    /** Sets a value, for which there must be room. */
    void put(long key, byte[] value) {
        int slot = slotFor(key);
        if (wordAt(slot) == FREE) {
            words[2 * slot] = key;
            slotsTaken++;
        }
        WORDS.setRelease(words, 2 * slot + 1, keep(value));
    }

    void remove(long key) {
        int slot = slotFor(key);
        if (wordAt(slot) != FREE) {
            WORDS.setRelease(words, 2 * slot + 1, REMOVED);
        }
    }

    /** Returns the same rows without what was removed or overwritten, and with room for this value and more. */
    PackedRows repackedFor(byte[] value) {
        int rows = 1;
        long bytes = spaceFor(value);
        for (int slot = 0; slot < slots; slot++) {
            long word = wordAt(slot);
            rows += isLive(word) ? 1 : 0;
            bytes += word < 0 ? lengthOf(word) : 0;
        }
        // A byte for each row at least, or a few long values among many short ones would repack them all each time.
        PackedRows repacked = new PackedRows(rows, bytes == 0 ? 0 : bytes + rows);
        for (int slot = 0; slot < slots; slot++) {
            if (isLive(wordAt(slot))) {
                repacked.put(words[2 * slot], valueOf(wordAt(slot)));
            }
        }
        return repacked;
    }

    private int slotFor(long key) {
        int slot = home(key);
        while (wordAt(slot) != FREE && words[2 * slot] != key) {
            slot = following(slot);
        }
        return slot;
    }

    /** The size is mixed in, since one table's keys in their order would otherwise pile up in a smaller one. */
    private int home(long key) {
        long mixed = (key + slots) * GOLDEN_RATIO;
        mixed = (mixed ^ (mixed >>> Integer.SIZE)) * GOLDEN_RATIO;
        return (int) (((mixed >>> Integer.SIZE) * slots) >>> Integer.SIZE);
    }

    private int following(int slot) {
        return slot + 1 == slots ? 0 : slot + 1;
    }

    private long wordAt(int slot) {
        return (long) WORDS.getAcquire(words, 2 * slot + 1);
    }

    private long keep(byte[] value) {
        if (value.length > LONGEST_INLINE) {
            int offset = bytesTaken;
            System.arraycopy(value, 0, longValues, offset, value.length);
            bytesTaken += value.length;
            return Long.MIN_VALUE | (long) value.length << Integer.SIZE | offset;
        }
        long word = (value.length + 1L) << TAG_SHIFT;
        for (int at = 0; at < value.length; at++) {
            word |= Byte.toUnsignedLong(value[at]) << (at * Byte.SIZE);
        }
        return word;
    }

    private byte[] valueOf(long word) {
        if (word < 0) {
            int offset = (int) word;
            return Arrays.copyOfRange(longValues, offset, offset + lengthOf(word));
        }
        byte[] value = new byte[(int) (word >>> TAG_SHIFT) - 1];
        for (int at = 0; at < value.length; at++) {
            value[at] = (byte) (word >>> (at * Byte.SIZE));
        }
        return value;
    }

    private static int lengthOf(long word) {
        return (int) (word >>> Integer.SIZE) & Integer.MAX_VALUE;
    }

    private static int spaceFor(byte[] value) {
        return value.length > LONGEST_INLINE ? value.length : 0;
    }

    private static boolean isLive(long word) {
        return word != FREE && word != REMOVED;
    }
}
