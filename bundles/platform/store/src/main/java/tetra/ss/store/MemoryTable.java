package tetra.ss.store;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.store.Change;
import tetra.ss.api.store.Table;

/** The committed rows of one table. */
public final class MemoryTable implements Table {
    private final String name;
    private final Map<Long, byte[]> rows = new ConcurrentHashMap<>();

    MemoryTable(String name) {
        this.name = name;
    }

    String name() {
        return name;
    }

    void load(long key, byte @Nullable [] value) {
        if (value == null) {
            rows.remove(key);
        } else {
            rows.put(key, value);
        }
    }

    @Override
    public Optional<byte[]> get(long key) {
        byte[] value = rows.get(key);
        return value == null ? Optional.empty() : Optional.of(value.clone());
    }

    @Override
    public LongStream keys() {
        return rows.keySet().stream().mapToLong(Long::longValue);
    }

    @Override
    public Change put(long key, byte[] value) {
        return new Write.Row(this, key, value.clone());
    }

    @Override
    public Change remove(long key) {
        return new Write.Row(this, key, null);
    }
}
