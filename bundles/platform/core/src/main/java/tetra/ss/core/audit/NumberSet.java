package tetra.ss.core.audit;

import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** Positive numbers, kept as runs. */
final class NumberSet {
    private final NavigableMap<Long, Long> lastByFirst = new TreeMap<>();

    boolean contains(long number) {
        Map.Entry<Long, Long> run = lastByFirst.floorEntry(number);
        return run != null && run.getValue() >= number;
    }

    /** Tells whether any of them is new. */
    boolean add(long first, long last) {
        Map.Entry<Long, Long> before = lastByFirst.floorEntry(first);
        if (before != null && before.getValue() >= last) {
            return false;
        }
        long from = before != null && before.getValue() >= first - 1 ? before.getKey() : first;
        Map<Long, Long> joined = lastByFirst.subMap(from, true, last + 1, true);
        long to = joined.values().stream().reduce(last, Math::max);
        joined.clear();
        lastByFirst.put(from, to);
        return true;
    }

    void clear() {
        lastByFirst.clear();
    }

    /** Returns a copy: the last number of each run, by its first. */
    Map<Long, Long> runs() {
        return new TreeMap<>(lastByFirst);
    }
}
