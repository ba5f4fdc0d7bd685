package tetra.ss.store;

import java.nio.file.Path;
import tetra.ss.store.sql.SqlStore;

/** The store of a single node, in one file. */
public final class SqliteStore extends SqlStore {
    /** Opens or makes a store; throws {@link IllegalStateException}, naming the file, if it cannot be used. */
    public SqliteStore(Path file) {
        this(SqliteDatabase.open(file));
    }

    SqliteStore(SqliteDatabase database) {
        super(database, SINGLE_NODE);
    }
}
