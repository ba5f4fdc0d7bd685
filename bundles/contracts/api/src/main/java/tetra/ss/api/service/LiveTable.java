package tetra.ss.api.service;

import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.osgi.annotation.versioning.ProviderType;
import tetra.ss.api.request.RefusedException;

/**
 * State of running calls and the like: plain values that outlive an update of the service or core, but not a restart of the
 * switch. Changes show at once. It belongs to core's thread. Begin each value with a format number.
 *
 * <p>Changes take effect in the order made. A full table makes {@link #put} throw.
 */
@ProviderType
public interface LiveTable {
    /** Returns a copy of the value. */
    Optional<byte[]> get(long key);

    /** Tells whether a key has a value. */
    default boolean contains(long key) {
        return get(key).isPresent();
    }

    /** Tells whether there is no row. */
    default boolean isEmpty() {
        return keys().isEmpty();
    }

    /** Returns a copy of the keys, in rising order. */
    List<Long> keys();

    /**
     * Returns the keys in no order, without copying them, so that a large table can be gone through over many turns.
     * Changes made meanwhile may or may not show.
     */
    default Iterator<Long> scan() {
        return keys().iterator();
    }

    /**
     * Sets a value.
     *
     * @throws RefusedException if the table is full
     */
    void put(long key, byte[] value);

    /** Removes a value, if there is one. */
    void remove(long key);
}
