package tetra.ss.api.store;

import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import org.osgi.annotation.versioning.ProviderType;

/** Durable tables and journals. Thread-safe. */
@ProviderType
public interface Store {
    /** Returns a table, which is empty until something is committed to it. */
    Table table(String name);

    /** Returns the names of the tables, among them every one that holds something. */
    Set<String> tableNames();

    /** Returns a journal, which is empty until something is committed to it. */
    Journal journal(String name);

    /**
     * Makes all of the changes, or none. Commits take effect in the order given, and readers see one only once it is on
     * disk.
     *
     * @return completes on the store's thread when the changes are durable and visible; fails with {@link
     *     RefusedException} if they were not made
     */
    CompletionStage<Void> commit(List<Change> changes);
}
