package tetra.ss.store;

import java.nio.file.Path;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.metatype.annotations.Designate;
import tetra.ss.api.store.Store;

/** The store of a single node, in one file. */
@Component(service = Store.class, configurationPid = "tetra.ss.store", immediate = true)
@Designate(ocd = StoreConfig.class)
public final class SqliteStore extends SqlStore {
    @Activate
    public SqliteStore(StoreConfig config) {
        this(Path.of(config.file()));
    }

    /** Opens or makes a store; throws {@link IllegalStateException}, naming the file, if it cannot be used. */
    public SqliteStore(Path file) {
        this(SqliteDatabase.open(file));
    }

    SqliteStore(SqliteDatabase database) {
        super(database, SINGLE_NODE);
    }

    @Deactivate
    void stop() {
        close();
    }
}
