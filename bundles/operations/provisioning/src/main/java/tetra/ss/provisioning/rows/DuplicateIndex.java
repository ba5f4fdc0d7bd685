package tetra.ss.provisioning.rows;

import java.util.Optional;

/** Which row first set each subject, and to what. It keeps hashes of 64 bits, so that a million rows cost 40 MB. */
final class DuplicateIndex {
    private static final long FNV_BASIS = 0xCBF29CE484222325L;
    private static final long FNV_PRIME = 0x100000001B3L;

    /** The row that came first, and whether it said the same. */
    record Earlier(int row, boolean agrees) {}

    private long[] subjects = new long[1 << 10];
    private long[] values = new long[subjects.length];
    private int[] rows = new int[subjects.length];
    private int size;

    /** @param row above zero */
    Optional<Earlier> enter(String subject, String value, int row) {
        long key = hash(subject);
        int at = slotOf(key);
        if (rows[at] != 0) {
            return Optional.of(new Earlier(rows[at], values[at] == hash(value)));
        }
        put(at, key, hash(value), row);
        if (++size > rows.length / 4 * 3) {
            grow();
        }
        return Optional.empty();
    }

    private int slotOf(long key) {
        int mask = rows.length - 1;
        int at = Long.hashCode(key) & mask;
        while (rows[at] != 0 && subjects[at] != key) {
            at = (at + 1) & mask;
        }
        return at;
    }

    private void put(int at, long key, long value, int row) {
        subjects[at] = key;
        values[at] = value;
        rows[at] = row;
    }

    private void grow() {
        long[] oldSubjects = subjects;
        long[] oldValues = values;
        int[] oldRows = rows;
        subjects = new long[2 * oldRows.length];
        values = new long[subjects.length];
        rows = new int[subjects.length];
        for (int at = 0; at < oldRows.length; at++) {
            if (oldRows[at] != 0) {
                put(slotOf(oldSubjects[at]), oldSubjects[at], oldValues[at], oldRows[at]);
            }
        }
    }

    private static long hash(String text) {
        long hash = FNV_BASIS;
        for (int at = 0; at < text.length(); at++) {
            hash = (hash ^ text.charAt(at)) * FNV_PRIME;
        }
        return hash;
    }
}
