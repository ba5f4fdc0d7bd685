package tetra.ss.api.store;

import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.osgi.annotation.versioning.ProviderType;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;

/**
 * Numbered records that are never changed. They stay on disk, so never read them on the call path. Thread-safe. Reads
 * wait for the disk, and throw if they fail.
 */
@ProviderType
public interface Journal {
    /** Returns a change that adds a record when it is committed. The commit fails if the number is taken. */
    Change append(long number, String text);

    /**
     * Reads records in order.
     *
     * @throws RefusedException if the store cannot be read
     */
    NavigableMap<Long, String> read(long firstNumber, int most);

    /**
     * Reads the record with the highest number.
     *
     * @throws RefusedException if the store cannot be read
     */
    Optional<String> last();

    /**
     * Reads those of these records that there are.
     *
     * @throws RefusedException if the store cannot be read
     */
    default NavigableMap<Long, String> get(List<Long> numbers) {
        NavigableMap<Long, String> found = new TreeMap<>();
        numbers.forEach(number -> found.putAll(read(number, 1).headMap(number, true)));
        return found;
    }

    /**
     * Returns a change that removes the records between two numbers, both included. Its commit must add none of them.
     *
     * @throws RefusedException if this store cannot remove records
     */
    default Change remove(long firstNumber, long lastNumber) {
        throw new RefusedException(Refusal.FAILED, "this version of the store cannot remove records");
    }
}
