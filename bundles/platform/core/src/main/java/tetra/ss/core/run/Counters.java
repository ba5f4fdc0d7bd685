package tetra.ss.core.run;

import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;

/** What has happened how often. Thread-safe. */
public final class Counters {
    private final Map<String, LongAdder> counts = new ConcurrentHashMap<>();

    /** Counts one, and returns how many there are now. */
    public long count(String name) {
        LongAdder count = counts.computeIfAbsent(name, unused -> new LongAdder());
        count.increment();
        return count.sum();
    }

    /** Counts a refusal for lack of room, and where it was, so that health can name the limit. */
    public void countFull(String what) {
        count("refused.busy");
        count("full." + what);
    }

    public SortedMap<String, Long> snapshot() {
        SortedMap<String, Long> all = new TreeMap<>();
        counts.forEach((name, count) -> all.put(name, count.sum()));
        return all;
    }
}
