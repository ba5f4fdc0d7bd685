package tetra.ss.dl;

import java.util.Arrays;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** The ids of watches, each with its packed target. A million take 20 MiB, and adding one never moves the others. */
final class WatchIds {
    private static final int BUCKETS = 1 << Character.SIZE;
    private static final long GOLDEN_RATIO = 0x9E37_79B9_7F4A_7C15L;
    private static final long[] NO_PAIRS = {};
    private static final char[] NO_BUCKETS = {};

    /** By the target's bucket: targets and ids in turn. Each is replaced whole when it changes. */
    private final long[][] pairs = new long[BUCKETS][];

    /** By the id's bucket: the buckets in which those ids are. Only the target of a removed row is looked for. */
    private final char[][] places = new char[BUCKETS][];

    private int size;

    /** Takes many watches much faster than {@link #add} does, if it is first told which to expect. */
    static final class Builder {
        private final WatchIds built = new WatchIds();
        /** The free room at the start of each bucket. */
        private final int[] roomForPairs = new int[BUCKETS];

        private final int[] roomForPlaces = new int[BUCKETS];

        void expect(long target, long id) {
            roomForPairs[bucketOf(target)] += 2;
            roomForPlaces[bucketOf(id)]++;
        }

        void add(long target, long id) {
            char home = bucketOf(target);
            char byId = bucketOf(id);
            if (built.pairs[home].length == 0) {
                built.pairs[home] = new long[roomForPairs[home]];
            }
            if (built.places[byId].length == 0) {
                built.places[byId] = new char[roomForPlaces[byId]];
            }
            if (roomForPairs[home] == 0 || roomForPlaces[byId] == 0) {
                built.add(target, id);
                return;
            }
            built.pairs[home][--roomForPairs[home]] = id;
            built.pairs[home][--roomForPairs[home]] = target;
            built.places[byId][--roomForPlaces[byId]] = home;
            built.size++;
        }

        WatchIds build() {
            for (int at = 0; at < BUCKETS; at++) {
                if (roomForPairs[at] > 0 && built.pairs[at].length > 0) {
                    built.pairs[at] = Arrays.copyOfRange(built.pairs[at], roomForPairs[at], built.pairs[at].length);
                }
                if (roomForPlaces[at] > 0 && built.places[at].length > 0) {
                    built.places[at] = Arrays.copyOfRange(built.places[at], roomForPlaces[at], built.places[at].length);
                }
            }
            return built;
        }
    }

    private WatchIds() {
        Arrays.fill(pairs, NO_PAIRS);
        Arrays.fill(places, NO_BUCKETS);
    }

    int size() {
        return size;
    }

    long[] on(long target) {
        long[] bucket = pairs[bucketOf(target)];
        long[] ids = NO_PAIRS;
        int found = 0;
        for (int at = 0; at < bucket.length; at += 2) {
            if (bucket[at] == target) {
                ids = found == 0 ? new long[(bucket.length - at) / 2] : ids;
                ids[found++] = bucket[at + 1];
            }
        }
        return found == ids.length ? ids : Arrays.copyOf(ids, found);
    }

    boolean contains(long target, long id) {
        return find(pairs[bucketOf(target)], id) >= 0;
    }

    /** Adds an id that is not there. */
    void add(long target, long id) {
        char home = bucketOf(target);
        long[] bucket = Arrays.copyOf(pairs[home], pairs[home].length + 2);
        bucket[bucket.length - 2] = target;
        bucket[bucket.length - 1] = id;
        pairs[home] = bucket;
        char[] homes = Arrays.copyOf(places[bucketOf(id)], places[bucketOf(id)].length + 1);
        homes[homes.length - 1] = home;
        places[bucketOf(id)] = homes;
        size++;
    }

    /** Returns its target, if it was there. */
    OptionalLong remove(long id) {
        char[] homes = places[bucketOf(id)];
        for (int place = 0; place < homes.length; place++) {
            long[] bucket = pairs[homes[place]];
            int at = find(bucket, id);
            if (at >= 0) {
                long[] fewer = Arrays.copyOf(bucket, bucket.length - 2);
                System.arraycopy(bucket, at + 2, fewer, at, fewer.length - at);
                pairs[homes[place]] = fewer;
                char[] others = Arrays.copyOf(homes, homes.length - 1);
                System.arraycopy(homes, place + 1, others, place, others.length - place);
                places[bucketOf(id)] = others;
                size--;
                return OptionalLong.of(bucket[at]);
            }
        }
        return OptionalLong.empty();
    }

    /** Returns the ids, lazily. Changes made meanwhile may or may not show. */
    LongStream all() {
        return Arrays.stream(pairs)
                .filter(bucket -> bucket.length > 0)
                .flatMapToLong(bucket -> IntStream.range(0, bucket.length / 2).mapToLong(at -> bucket[2 * at + 1]));
    }

    /** Returns where the id's pair begins, or -1. */
    private static int find(long[] bucket, long id) {
        for (int at = 0; at < bucket.length; at += 2) {
            if (bucket[at + 1] == id) {
                return at;
            }
        }
        return -1;
    }

    private static char bucketOf(long key) {
        return (char) ((key * GOLDEN_RATIO) >>> (Long.SIZE - Character.SIZE));
    }
}
