package tetra.ss.store.sql;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongConsumer;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.store.Change;
import tetra.ss.api.store.Table;

/** The committed rows of one table. */
public final class MemoryTable implements Table {
    private final String name;
    private final AtomicLong version = new AtomicLong();
    private final List<LongConsumer> watchers = new ArrayList<>();
    private final LargeValues large;
    private volatile PackedRows rows = new PackedRows(0, 0, 0);

    MemoryTable(String name) {
        this(name, new LargeValues());
    }

    private MemoryTable(String name, LargeValues large) {
        this.name = name;
        this.large = large;
    }

    /** Returns an empty table that shares this one's large values. */
    MemoryTable successor() {
        return new MemoryTable(name, large);
    }

    PackedRows rows() {
        return rows;
    }

    public String name() {
        return name;
    }

    /** Sets a row, or with null removes it. */
    synchronized void load(long key, byte @Nullable [] value) {
        if (value == null) {
            rows.remove(key);
        } else {
            if (!rows.hasRoomFor(value)) {
                rows = rows.repackedFor(value);
            }
            rows.put(key, large.share(value));
        }
        if (rows.isWasteful()) {
            rows = rows.repackedFor(new byte[0]);
        }
        version.incrementAndGet();
        watchers.forEach(watcher -> watcher.accept(key));
    }

    /** Passes on the key of each row that is loaded from now on. */
    synchronized void watch(LongConsumer watcher) {
        watchers.add(watcher);
    }

    synchronized void unwatch(LongConsumer watcher) {
        watchers.remove(watcher);
    }

    /** Replaces all rows at once with those of a table that is not used again. */
    synchronized void takeRowsOf(MemoryTable other) {
        rows = other.rows;
        version.incrementAndGet();
    }

    @Override
    public Optional<byte[]> get(long key) {
        return Optional.ofNullable(rows.get(key));
    }

    @Override
    public boolean contains(long key) {
        return rows.contains(key);
    }

    @Override
    public boolean isEmpty() {
        return rows.liveBytes() == 0;
    }

    @Override
    public LongStream keys() {
        return rows.keys();
    }

    @Override
    public long version() {
        return version.get();
    }

    @Override
    public Change put(long key, byte[] value) {
        return new Write.Row(this, key, large.share(value.clone()));
    }

    @Override
    public Change expect(long key, Optional<byte[]> value) {
        return new Write.Expect(
                this, key, value.map(byte[]::clone).map(large::share).orElse(null));
    }

    @Override
    public Change remove(long key) {
        return new Write.Row(this, key, null);
    }
}
