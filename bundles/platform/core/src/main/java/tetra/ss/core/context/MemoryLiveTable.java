package tetra.ss.core.context;

import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.service.LiveTable;
import tetra.ss.core.run.CoreThread;
import tetra.ss.core.run.Counters;
import tetra.ss.core.state.StateReader;
import tetra.ss.core.state.StateWriter;

/** Live state, held in core's memory so that it outlives the service's bundle. */
final class MemoryLiveTable implements LiveTable {
    private static final int MAX_ROWS = 200_000;

    private final CoreThread thread;
    private final Counters counters;
    private final Map<Long, byte[]> rows = new ConcurrentHashMap<>();

    MemoryLiveTable(CoreThread thread, Counters counters) {
        this.thread = thread;
        this.counters = counters;
    }

    @Override
    public Optional<byte[]> get(long key) {
        // Most tables are empty for most calls.
        byte[] value = rows().isEmpty() ? null : rows.get(key);
        return value == null ? Optional.empty() : Optional.of(value.clone());
    }

    @Override
    public boolean contains(long key) {
        return rows().containsKey(key);
    }

    @Override
    public boolean isEmpty() {
        return rows().isEmpty();
    }

    @Override
    public List<Long> keys() {
        return rows().keySet().stream().sorted().toList();
    }

    @Override
    public Iterator<Long> scan() {
        return Collections.unmodifiableSet(rows().keySet()).iterator();
    }

    @Override
    public void put(long key, byte[] value) {
        if (rows().size() >= MAX_ROWS && !rows.containsKey(key)) {
            counters.countFull("live-table");
            throw new RefusedException(Refusal.BUSY, "a live table holds " + MAX_ROWS + " rows");
        }
        rows.put(key, value.clone());
    }

    @Override
    public void remove(long key) {
        if (!rows().isEmpty()) {
            rows.remove(key);
        }
    }

    /** Unlike the rest, this may be called from any thread. */
    Stream<Integer> formats() {
        return rows.values().stream().filter(value -> value.length > 0).map(value -> Byte.toUnsignedInt(value[0]));
    }

    void save(StateWriter out) {
        out.map(rows, (key, value) -> {
            out.number(key);
            out.bytes(value);
        });
    }

    void restore(StateReader in) {
        in.each(() -> rows.put(in.number(), in.bytes()));
    }

    private Map<Long, byte[]> rows() {
        thread.requireCurrent();
        return rows;
    }
}
