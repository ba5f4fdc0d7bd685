package tetra.ss.api.store;

import java.util.NavigableMap;
import java.util.Optional;
import org.osgi.annotation.versioning.ProviderType;
import tetra.ss.api.request.RefusedException;

/**
 * Numbered records that are only ever added. They stay on disk, so never read them on the call path. Thread-safe. Reads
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
}
