package tetra.ss.store.sql;

import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.zip.CRC32C;

/**
 * Holds one copy of each large value of a table, however many rows and waiting changes have it. A whole fleet often has
 * the same long list of sites. Thread-safe.
 */
final class LargeValues {
    private static final int MIN_BYTES = 1_024;

    private final Map<Long, Copy> copies = new HashMap<>();
    private final ReferenceQueue<byte[]> collected = new ReferenceQueue<>();

    private static final class Copy extends WeakReference<byte[]> {
        private final long checksum;

        Copy(long checksum, byte[] value, ReferenceQueue<byte[]> collected) {
            super(value, collected);
            this.checksum = checksum;
        }
    }

    static boolean isLarge(int length) {
        return length >= MIN_BYTES;
    }

    static long checksum(byte[] value) {
        CRC32C crc = new CRC32C();
        crc.update(value);
        return (long) value.length << Integer.SIZE | crc.getValue();
    }

    /** Returns an equal array, which may be this one. Nobody may change either afterwards. */
    byte[] share(byte[] value) {
        return isLarge(value.length) ? share(checksum(value), value) : value;
    }

    private synchronized byte[] share(long checksum, byte[] value) {
        for (Reference<?> gone = collected.poll(); gone != null; gone = collected.poll()) {
            copies.remove(((Copy) gone).checksum, gone);
        }
        Copy copy = copies.get(checksum);
        byte[] known = copy == null ? null : copy.get();
        if (known != null && Arrays.equals(known, value)) {
            return known;
        }
        copies.put(checksum, new Copy(checksum, value, collected));
        return value;
    }
}
