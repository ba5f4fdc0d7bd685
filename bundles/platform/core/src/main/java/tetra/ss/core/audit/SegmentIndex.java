package tetra.ss.core.audit;

import static java.util.Objects.requireNonNull;

import java.time.DateTimeException;
import java.time.Instant;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * The index of up to {@link #SIZE} consecutive records: for each {@linkplain IndexKeys key}, their offsets from the first.
 * One thread uses it at a time.
 *
 * <p>It is stored as numbered parts of text, so that a search reads only three. Part 0 has the first and the last day,
 * part 1 the common keys, and the others are buckets. A key's entry is {@code ;KEY:STEP,STEP}, in base 36, where the steps
 * lead from one offset to the next.
 */
final class SegmentIndex {
    static final int SIZE = 1 << 16;
    static final int HEADING = 0;

    private static final int COMMON_PART = 1;
    private static final int FIRST_BUCKET = 2;
    private static final int RADIX = 36;
    private static final int FIELDS = 10;
    private static final int TIME = 2;
    private static final int INITIAL_ENTRIES = 1_024;

    /** A key in the upper half of each, and an offset in the lower. */
    private long[] entries = new long[INITIAL_ENTRIES];

    private int count;
    private long earliestDay = Long.MAX_VALUE;
    private long latestDay = Long.MIN_VALUE;
    private String latestDate = "none";

    /** Returns the parts that {@link #find(Lookup, Map, int)} needs. */
    static List<Integer> partsFor(Lookup lookup, int buckets) {
        return Stream.concat(Stream.of(HEADING), lookup.keys().stream().map(key -> partOf(key, buckets)))
                .distinct()
                .toList();
    }

    /** Returns the offsets of the records that may match, from the stored form: all of them if that is damaged. */
    static BitSet find(Lookup lookup, Map<Integer, String> parts, int buckets) {
        try {
            return read(lookup, parts, buckets);
        } catch (NumberFormatException | IndexOutOfBoundsException damaged) {
            return all();
        }
    }

    private static BitSet read(Lookup lookup, Map<Integer, String> parts, int buckets) {
        String heading = requireNonNull(parts.get(HEADING));
        int space = heading.indexOf(' ');
        if (lookup.misses(Long.parseLong(heading, 0, space, 10), Long.parseLong(heading.substring(space + 1)))) {
            return new BitSet();
        }
        BitSet found = lookup.keys().isEmpty() ? all() : new BitSet();
        for (int key : lookup.keys()) {
            String part = parts.getOrDefault(partOf(key, buckets), "");
            String name = ";" + Integer.toString(key, RADIX) + ":";
            int at = part.indexOf(name);
            if (at >= 0) {
                int end = part.indexOf(';', at + 1);
                int offset = 0;
                for (String step : part.substring(at + name.length(), end < 0 ? part.length() : end)
                        .split(",", -1)) {
                    offset += Integer.parseInt(step, RADIX);
                    found.set(Objects.checkIndex(offset, SIZE));
                }
            }
        }
        return found;
    }

    static BitSet all() {
        BitSet all = new BitSet();
        all.set(0, SIZE);
        return all;
    }

    void add(int offset, String line) {
        String[] field = line.split("\t", -1);
        try {
            if (field.length != FIELDS) {
                throw new IllegalArgumentException("not a record");
            }
            noteDay(field[TIME]);
            IndexKeys.ofRecord(field, key -> add(key, offset));
        } catch (IllegalArgumentException | DateTimeException e) {
            add(IndexKeys.UNREADABLE, offset);
        }
    }

    /** Likewise, from memory. */
    BitSet find(Lookup lookup) {
        if (lookup.misses(earliestDay, latestDay)) {
            return new BitSet();
        }
        BitSet found = lookup.keys().isEmpty() ? all() : new BitSet();
        for (int key : lookup.keys()) {
            for (int at = 0; at < count; at++) {
                if (entries[at] >> Integer.SIZE == key) {
                    found.set((int) entries[at]);
                }
            }
        }
        return found;
    }

    /** Returns the stored form, without the parts that are empty. */
    SortedMap<Integer, String> parts(int buckets) {
        Arrays.sort(entries, 0, count);
        Map<Integer, StringBuilder> texts = new HashMap<>();
        long before = -1;
        for (int at = 0; at < count; at++) {
            int key = (int) (entries[at] >> Integer.SIZE);
            StringBuilder text = texts.computeIfAbsent(partOf(key, buckets), unused -> new StringBuilder());
            if (before >> Integer.SIZE != key) {
                text.append(';')
                        .append(Integer.toString(key, RADIX))
                        .append(':')
                        .append(Integer.toString((int) entries[at], RADIX));
            } else if (entries[at] != before) {
                text.append(',').append(Long.toString(entries[at] - before, RADIX));
            }
            before = entries[at];
        }
        SortedMap<Integer, String> parts = new TreeMap<>(Map.of(HEADING, earliestDay + " " + latestDay));
        texts.forEach((part, text) -> parts.put(part, text.toString()));
        return parts;
    }

    private static int partOf(int key, int buckets) {
        return key >= IndexKeys.COMMON ? COMMON_PART : FIRST_BUCKET + key % buckets;
    }

    private void noteDay(String time) {
        if (!time.startsWith(latestDate)) {
            long day = Lookup.day(Instant.parse(time));
            earliestDay = Math.min(earliestDay, day);
            latestDay = Math.max(latestDay, day);
            latestDate = time.substring(0, time.indexOf('T') + 1);
        }
    }

    private void add(int key, int offset) {
        long entry = (long) key << Integer.SIZE | offset;
        if (count > 0 && entries[count - 1] == entry) {
            return;
        }
        if (count == entries.length) {
            entries = Arrays.copyOf(entries, 2 * count);
        }
        entries[count++] = entry;
    }
}
