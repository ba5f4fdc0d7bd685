package tetra.ss.store.sql;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * A hash table of fixed size in plain arrays, so that a million rows cost the collector nothing and a look-up touches two
 * cache lines at most. One thread writes while any number read without a lock: a key keeps its slot for good, and a
 * value's bytes are never overwritten. A large value keeps an array of its own, which rows share and no repack copies.
 */
final class PackedRows {
    private static final VarHandle WORDS = MethodHandles.arrayElementVarHandle(long[].class);
    private static final long GOLDEN_RATIO = 0x9E37_79B9_7F4A_7C15L;
    private static final int MIN_SLOTS = 16;
    private static final int MARKS_PER_SLOT = 4;

    // The arrays are in pages. G1 never moves a huge array, so a repack could find no gap for one in a half empty heap.
    private static final int PAGE_BYTES = 1 << 17;
    private static final int PAGE_SLOTS = PAGE_BYTES / (2 * Long.BYTES);

    // A slot's second word is FREE, REMOVED, a short value under its length plus one, or negative: a length and an
    // offset into the long values or the large ones.
    private static final long FREE = 0;
    private static final long REMOVED = Long.MAX_VALUE;
    private static final int MAX_INLINE = 7;
    private static final int TAG_SHIFT = MAX_INLINE * Byte.SIZE;

    /** Two slots of two words, as after a repack. */
    private static final int BYTES_PER_ROW = 32;

    /** What finding and counting one large value costs. */
    private static final int BYTES_PER_LARGE_VALUE = 200;

    private static final int MIN_WASTE = 1 << 20;

    private final int slots;
    private final long[][] words;

    /** A bit for each hash that a key has had. It is small enough to stay in the cache, and rules out most absent keys. */
    private final long[] marks;

    private final byte[][] longValues;
    private final int roomForValues;
    private final byte[][] largeValues;
    private final long[] checksums;

    /** How many rows have each large value, by checksum. */
    private final Map<Long, Integer> uses = new ConcurrentHashMap<>();

    private volatile long liveBytes;
    private long allocatedBytes;
    private int largeTaken;
    private int slotsTaken;
    private int bytesTaken;

    PackedRows(int rows, long bytes, int large) {
        slots = Math.max(MIN_SLOTS, 2 * rows);
        words = new long[slots / PAGE_SLOTS + 1][];
        Arrays.setAll(words, page -> new long[2 * Math.min(PAGE_SLOTS, slots - page * PAGE_SLOTS)]);
        marks = new long[slots * MARKS_PER_SLOT / Long.SIZE + 1];
        roomForValues = Math.toIntExact(bytes + bytes / 2);
        longValues = new byte[roomForValues / PAGE_BYTES + 1][];
        Arrays.setAll(longValues, page -> new byte[Math.min(PAGE_BYTES, roomForValues - page * PAGE_BYTES)]);
        largeValues = new byte[2 * large][];
        checksums = new long[largeValues.length];
        allocatedBytes = 2L * Long.BYTES * slots + roomForValues;
    }

    /** Returns the heap that a row takes after a repack, apart from a large value itself. */
    static long bytesFor(int length) {
        return BYTES_PER_ROW + spaceFor(length) * 3L / 2;
    }

    /** Returns the heap that the rows take after a repack. */
    long liveBytes() {
        return liveBytes;
    }

    /** Returns the heap that removing a row would free. */
    long bytesOf(long key) {
        long word = wordAt(slotFor(key));
        if (!isLive(word)) {
            return 0;
        }
        boolean alone = isLarge(word) && uses.getOrDefault(checksums[(int) word], 0) == 1;
        return bytesFor(word < 0 ? lengthOf(word) : 0) + (alone ? lengthOf(word) : 0);
    }

    boolean holdsLarge(long checksum) {
        return uses.containsKey(checksum);
    }

    /** Tells whether so much has been removed or overwritten that a repack is worth its time. */
    boolean isWasteful() {
        return allocatedBytes > liveBytes + liveBytes / 4 + MIN_WASTE;
    }

    /** Returns a copy of the value. */
    byte @Nullable [] get(long key) {
        long word = wordOf(key);
        return isLive(word) ? valueOf(word) : null;
    }

    boolean contains(long key) {
        int mark = markOf(key);
        return ((long) WORDS.getAcquire(marks, mark / Long.SIZE) & 1L << mark) != 0 && isLive(wordOf(key));
    }

    LongStream keys() {
        return IntStream.range(0, slots).filter(slot -> isLive(wordAt(slot))).mapToLong(this::keyAt);
    }

    boolean hasRoomFor(byte[] value) {
        return slotsTaken < slots - slots / 4
                && spaceFor(value.length) <= roomForValues - offsetFor(spaceFor(value.length))
                && (!LargeValues.isLarge(value.length) || largeTaken < largeValues.length);
    }

    /** Sets a value, for which there must be room. A large one is not copied. */
    void put(long key, byte[] value) {
        int slot = slotFor(key);
        if (wordAt(slot) == FREE) {
            int mark = markOf(key);
            WORDS.setRelease(marks, mark / Long.SIZE, marks[mark / Long.SIZE] | 1L << mark);
            words[slot / PAGE_SLOTS][slot % PAGE_SLOTS * 2] = key;
            slotsTaken++;
        }
        replace(slot, keep(value));
    }

    void remove(long key) {
        int slot = slotFor(key);
        if (wordAt(slot) != FREE) {
            replace(slot, REMOVED);
        }
    }

    /** Returns the same rows without what was removed or overwritten, and with room for this value and more. */
    PackedRows repackedFor(byte[] value) {
        int rows = 1;
        int large = LargeValues.isLarge(value.length) ? 1 : 0;
        long bytes = spaceFor(value.length);
        for (int slot = 0; slot < slots; slot++) {
            long word = wordAt(slot);
            rows += isLive(word) ? 1 : 0;
            large += isLarge(word) ? 1 : 0;
            bytes += word < 0 ? spaceFor(lengthOf(word)) : 0;
        }
        // A byte for each row at least, or a few long values among many short ones would repack them all each time.
        PackedRows repacked =
                new PackedRows(rows, bytes == 0 ? 0 : bytes + rows, large == 0 ? 0 : large + rows / MIN_SLOTS);
        for (int slot = 0; slot < slots; slot++) {
            long word = wordAt(slot);
            if (isLive(word)) {
                repacked.put(keyAt(slot), isLarge(word) ? largeValues[(int) word] : valueOf(word));
            }
        }
        return repacked;
    }

    /** Reads each slot's word once, since the writer may give a free slot to another key meanwhile. */
    private long wordOf(long key) {
        for (int slot = home(key); ; slot = following(slot)) {
            long word = wordAt(slot);
            if (word == FREE || keyAt(slot) == key) {
                return word;
            }
        }
    }

    private int slotFor(long key) {
        int slot = home(key);
        while (wordAt(slot) != FREE && keyAt(slot) != key) {
            slot = following(slot);
        }
        return slot;
    }

    private int home(long key) {
        return markOf(key) / MARKS_PER_SLOT;
    }

    /** The size is mixed in, since one table's keys in their order would otherwise pile up in a smaller one. */
    private int markOf(long key) {
        long mixed = (key + slots) * GOLDEN_RATIO;
        mixed = (mixed ^ (mixed >>> Integer.SIZE)) * GOLDEN_RATIO;
        return (int) (((mixed >>> Integer.SIZE) * slots * MARKS_PER_SLOT) >>> Integer.SIZE);
    }

    private int following(int slot) {
        return slot + 1 == slots ? 0 : slot + 1;
    }

    private long keyAt(int slot) {
        return words[slot / PAGE_SLOTS][slot % PAGE_SLOTS * 2];
    }

    private long wordAt(int slot) {
        return (long) WORDS.getAcquire(words[slot / PAGE_SLOTS], slot % PAGE_SLOTS * 2 + 1);
    }

    private void replace(int slot, long word) {
        long before = wordAt(slot);
        WORDS.setRelease(words[slot / PAGE_SLOTS], slot % PAGE_SLOTS * 2 + 1, word);
        count(word, 1);
        count(before, -1);
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // one thread writes
    private void count(long word, int rows) {
        if (!isLive(word)) {
            return;
        }
        long bytes = bytesFor(word < 0 ? lengthOf(word) : 0);
        if (isLarge(word)) {
            Integer left =
                    uses.merge(checksums[(int) word], rows, (some, more) -> some + more == 0 ? null : some + more);
            if (left == null || left == rows) {
                bytes += BYTES_PER_LARGE_VALUE + lengthOf(word);
                allocatedBytes += rows > 0 ? BYTES_PER_LARGE_VALUE + lengthOf(word) : 0;
            }
        }
        liveBytes += rows * bytes;
    }

    private long keep(byte[] value) {
        if (LargeValues.isLarge(value.length)) {
            largeValues[largeTaken] = value;
            checksums[largeTaken] = LargeValues.checksum(value);
            return Long.MIN_VALUE | (long) value.length << Integer.SIZE | largeTaken++;
        }
        if (value.length > MAX_INLINE) {
            int offset = offsetFor(value.length);
            System.arraycopy(value, 0, longValues[offset / PAGE_BYTES], offset % PAGE_BYTES, value.length);
            bytesTaken = offset + value.length;
            return Long.MIN_VALUE | (long) value.length << Integer.SIZE | offset;
        }
        long word = (value.length + 1L) << TAG_SHIFT;
        for (int at = 0; at < value.length; at++) {
            word |= Byte.toUnsignedLong(value[at]) << (at * Byte.SIZE);
        }
        return word;
    }

    /** A value never spans two pages. */
    private int offsetFor(int length) {
        int left = PAGE_BYTES - bytesTaken % PAGE_BYTES;
        return length <= left ? bytesTaken : bytesTaken + left;
    }

    private byte[] valueOf(long word) {
        if (isLarge(word)) {
            return largeValues[(int) word].clone();
        }
        if (word < 0) {
            int start = (int) word % PAGE_BYTES;
            return Arrays.copyOfRange(longValues[(int) word / PAGE_BYTES], start, start + lengthOf(word));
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

    private static int spaceFor(int length) {
        return length > MAX_INLINE && !LargeValues.isLarge(length) ? length : 0;
    }

    private static boolean isLarge(long word) {
        return word < 0 && LargeValues.isLarge(lengthOf(word));
    }

    private static boolean isLive(long word) {
        return word != FREE && word != REMOVED;
    }
}
