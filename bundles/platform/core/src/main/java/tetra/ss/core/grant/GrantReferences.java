package tetra.ss.core.grant;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import tetra.ss.api.grant.GrantBatch;
import tetra.ss.api.store.Change;
import tetra.ss.api.store.Store;
import tetra.ss.api.store.Table;

/**
 * The warrants' references. They have a table of their own, so that a release without them still reads the grants.
 * Thread-safe.
 */
final class GrantReferences {
    /** It sorts before the grants' table, and so is current first when all tables are read again. */
    private static final String NAME = "core.grant-references";

    /** Listening ends right after its grant's commit, so those of the last two commits are enough. */
    private static final int MAX_REMOVED = 2 * GrantBatch.MAX_GRANTS;

    private final Table table;
    private final Map<Long, String> byGrant = new ConcurrentHashMap<>();
    private final Set<Long> removed = new LinkedHashSet<>();

    GrantReferences(Store store) {
        table = store.table(NAME);
    }

    String of(long id) {
        return byGrant.getOrDefault(id, "");
    }

    /** Takes a grant that is in the store. */
    void present(long id) {
        table.get(id)
                .filter(row -> row.length > 1 && row[0] == GrantFormat.FORMAT)
                .ifPresent(row -> byGrant.put(id, new String(row, 1, row.length - 1, UTF_8)));
    }

    /** Keeps a removed grant's reference for a while, for the records of the listening that ends. */
    synchronized void absent(long id) {
        if (byGrant.containsKey(id) && removed.add(id) && removed.size() > MAX_REMOVED) {
            Long oldest = removed.iterator().next();
            removed.remove(oldest);
            byGrant.remove(oldest);
        }
    }

    /** Removes the row if the reference is empty. */
    Change set(long id, String reference) {
        return reference.isEmpty()
                ? table.remove(id)
                : table.put(id, ((char) GrantFormat.FORMAT + reference).getBytes(UTF_8));
    }

    boolean isInUse() {
        return !byGrant.isEmpty();
    }
}
