package tetra.ss.store;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.metatype.annotations.Designate;
import tetra.ss.api.store.Change;
import tetra.ss.api.store.Journal;
import tetra.ss.api.store.Store;

/** Serves reads from memory, and applies a change there once SQLite has synced it. */
@Component(service = Store.class, configurationPid = "tetra.ss.store", immediate = true)
@Designate(ocd = StoreConfig.class)
public final class SqliteStore implements Store, AutoCloseable {
    private final Map<String, MemoryTable> tables = new ConcurrentHashMap<>();
    private final Database database;
    private final Committer committer;

    @Activate
    public SqliteStore(StoreConfig config) {
        this(Path.of(config.file()));
    }

    /** Opens or makes a store; throws {@link IllegalStateException}, naming the file, if it cannot be used. */
    public SqliteStore(Path file) {
        database = Database.open(file, (table, key, value) -> table(table).load(key, value));
        committer = new Committer(database);
    }

    @Override
    public MemoryTable table(String name) {
        return tables.computeIfAbsent(name, MemoryTable::new);
    }

    @Override
    public Set<String> tableNames() {
        return Set.copyOf(tables.keySet());
    }

    @Override
    public Journal journal(String name) {
        return new Journal() {
            @Override
            public Change append(long number, String text) {
                return new Write.Append(name, number, text);
            }

            @Override
            public NavigableMap<Long, String> read(long firstNumber, int most) {
                return database.readJournal(name, firstNumber, most);
            }

            @Override
            public Optional<String> last() {
                return database.lastOfJournal(name);
            }
        };
    }

    @Override
    public CompletionStage<Void> commit(List<Change> changes) {
        List<Write> writes = new ArrayList<>(changes.size());
        for (Change change : changes) {
            if (!(change instanceof Write write)) {
                throw new IllegalArgumentException("a change must come from this store's tables or journals");
            }
            writes.add(write);
        }
        return committer.submit(writes);
    }

    /** Finishes the commits that were accepted, and closes the file. */
    @Deactivate
    @Override
    public void close() {
        committer.close();
        database.close();
    }
}
