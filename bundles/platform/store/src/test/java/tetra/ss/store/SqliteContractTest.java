package tetra.ss.store;

import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import tetra.ss.store.sql.SqlStore;

class SqliteContractTest extends StoreContract {
    @TempDir
    Path folder;

    @Override
    protected SqlStore open() {
        return new SqliteStore(folder.resolve("a b?c#d%20/store.db"));
    }
}
