package tetra.ss.core.run;

import org.jspecify.annotations.Nullable;

/** A hash table for the call path, where boxing each key and following its node would cost a tenth of a set-up. */
public final class LongMap<V> {
    private static final long GOLDEN_RATIO = 0x9E37_79B9_7F4A_7C15L;
    private static final int MIN_SLOTS = 16;

    private long[] keys = new long[MIN_SLOTS];
    private @Nullable Object[] values = new Object[MIN_SLOTS];
    private int size;

    public int size() {
        return size;
    }

    @SuppressWarnings("unchecked") // put takes nothing else
    public @Nullable V get(long key) {
        return (V) values[slotFor(key)];
    }

    public void put(long key, V value) {
        if (size >= keys.length / 2) {
            grow();
        }
        int slot = slotFor(key);
        size += values[slot] == null ? 1 : 0;
        keys[slot] = key;
        values[slot] = value;
    }

    @SuppressWarnings("unchecked") // put takes nothing else
    public @Nullable V remove(long key) {
        int gap = slotFor(key);
        V removed = (V) values[gap];
        if (removed == null) {
            return null;
        }
        // A search stops at a free slot, so each later key whose way leads through the gap moves into it.
        int mask = keys.length - 1;
        for (int slot = (gap + 1) & mask; values[slot] != null; slot = (slot + 1) & mask) {
            if (((slot - home(keys[slot])) & mask) >= ((slot - gap) & mask)) {
                keys[gap] = keys[slot];
                values[gap] = values[slot];
                gap = slot;
            }
        }
        values[gap] = null;
        size--;
        return removed;
    }

    private int slotFor(long key) {
        int slot = home(key);
        while (values[slot] != null && keys[slot] != key) {
            slot = (slot + 1) & (keys.length - 1);
        }
        return slot;
    }

    private int home(long key) {
        return (int) ((key * GOLDEN_RATIO) >>> Long.numberOfLeadingZeros(keys.length - 1));
    }

    /** If memory runs out, nothing has changed. */
    private void grow() {
        long[] oldKeys = keys;
        @Nullable Object[] oldValues = values;
        long[] moreKeys = new long[2 * oldKeys.length];
        values = new Object[moreKeys.length];
        keys = moreKeys;
        for (int at = 0; at < oldKeys.length; at++) {
            if (oldValues[at] != null) {
                int slot = slotFor(oldKeys[at]);
                keys[slot] = oldKeys[at];
                values[slot] = oldValues[at];
            }
        }
    }
}
