package tetra.ss.api.store;

import java.util.Optional;
import java.util.stream.LongStream;
import org.osgi.annotation.versioning.ProviderType;

/**
 * Values by key, read from memory. Thread-safe. Reads never fail, and a change can fail only in its commit.
 *
 * <p>Begin each value with a format number, so that another version of its writer can tell what it is reading.
 */
@ProviderType
public interface Table {
    /** Returns a copy of the value. */
    Optional<byte[]> get(long key);

    /** Tells whether a key has a value. */
    default boolean contains(long key) {
        return get(key).isPresent();
    }

    /** Tells whether there is no row. */
    default boolean isEmpty() {
        return keys().findAny().isEmpty();
    }

    /** Returns the keys, in no order. Changes made while the stream runs may or may not show. */
    LongStream keys();

    /** Returns a number that rises with every change of a row, so that a reader can tell whether its copy still holds. */
    long version();

    /** Returns a change that sets a value when it is committed. */
    Change put(long key, byte[] value);

    /** Returns a change that removes a value when it is committed. */
    Change remove(long key);

    /**
     * Returns a change that only fails its commit, unless the row has this value by then, or with none is absent. Put it
     * before a change that was worked out from the row, so that it cannot undo another node's. When it has failed, the
     * table shows the newer value.
     */
    Change expect(long key, Optional<byte[]> value);
}
