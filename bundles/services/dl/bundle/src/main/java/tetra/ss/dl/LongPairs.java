package tetra.ss.dl;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Pairs of numbers, found by the first. A million take 17 MiB, and adding one never moves the others. */
final class LongPairs {
    private static final int BUCKET_BITS = 16;
    private static final long GOLDEN_RATIO = 0x9E37_79B9_7F4A_7C15L;
    private static final long[] NONE = {};

    /** Each has keys and values in turn, and is replaced whole when it changes. */
    private final long[][] buckets = new long[1 << BUCKET_BITS][];

    private int size;

    /** Takes many pairs much faster than {@link #add} does, if it is first told which keys to expect. */
    static final class Builder {
        private final LongPairs pairs = new LongPairs();
        /** The free room at the start of each bucket. */
        private final int[] room = new int[1 << BUCKET_BITS];

        void expect(long key) {
            room[bucketOf(key)] += 2;
        }

        void add(long key, long value) {
            int bucket = bucketOf(key);
            if (room[bucket] == 0) {
                pairs.add(key, value);
                return;
            }
            if (pairs.buckets[bucket].length == 0) {
                pairs.buckets[bucket] = new long[room[bucket]];
            }
            room[bucket] -= 2;
            pairs.buckets[bucket][room[bucket]] = key;
            pairs.buckets[bucket][room[bucket] + 1] = value;
            pairs.size++;
        }

        LongPairs build() {
            for (int at = 0; at < room.length; at++) {
                long[] bucket = pairs.buckets[at];
                if (room[at] > 0 && bucket.length > 0) {
                    pairs.buckets[at] = Arrays.copyOfRange(bucket, room[at], bucket.length);
                }
            }
            return pairs;
        }
    }

    private LongPairs() {
        Arrays.fill(buckets, NONE);
    }

    int size() {
        return size;
    }

    long[] get(long key) {
        long[] bucket = buckets[bucketOf(key)];
        long[] values = NONE;
        int found = 0;
        for (int at = 0; at < bucket.length; at += 2) {
            if (bucket[at] == key) {
                values = found == 0 ? new long[(bucket.length - at) / 2] : values;
                values[found++] = bucket[at + 1];
            }
        }
        return found == values.length ? values : Arrays.copyOf(values, found);
    }

    /** Adds a pair that is not there. */
    void add(long key, long value) {
        long[] before = buckets[bucketOf(key)];
        long[] after = Arrays.copyOf(before, before.length + 2);
        after[before.length] = key;
        after[before.length + 1] = value;
        buckets[bucketOf(key)] = after;
        size++;
    }

    void remove(long key, long value) {
        long[] before = buckets[bucketOf(key)];
        for (int at = 0; at < before.length; at += 2) {
            if (before[at] == key && before[at + 1] == value) {
                long[] after = Arrays.copyOf(before, before.length - 2);
                System.arraycopy(before, at + 2, after, at, after.length - at);
                buckets[bucketOf(key)] = after;
                size--;
                return;
            }
        }
    }

    /** Returns the keys, lazily. Changes made meanwhile may or may not show. */
    LongStream keys() {
        return Arrays.stream(buckets)
                .filter(bucket -> bucket.length > 0)
                .flatMapToLong(bucket -> IntStream.range(0, bucket.length / 2).mapToLong(at -> bucket[2 * at]));
    }

    private static int bucketOf(long key) {
        return (int) ((key * GOLDEN_RATIO) >>> (Long.SIZE - BUCKET_BITS));
    }
}
