package tetra.ss.dl;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class LongPairsTest {
    private static final int KEYS = 150_000;

    /** With more keys than buckets, so that they share them. */
    @Test
    void agreesWithAMapOfSets() {
        Random random = new Random(1);
        long[] keys = random.longs(KEYS).toArray();
        LongPairs.Builder builder = new LongPairs.Builder();
        // As when rows come and go between the two passes over a table.
        LongStream.concat(LongStream.of(keys).skip(1_000), random.longs(1_000)).forEach(builder::expect);
        LongStream.of(keys).forEach(key -> builder.add(key, 0));
        LongPairs pairs = builder.build();
        Map<Long, Set<Long>> model = new HashMap<>();
        LongStream.of(keys).forEach(key -> model.put(key, new HashSet<>(Set.of(0L))));

        for (int step = 0; step < 2 * KEYS; step++) {
            long key = keys[random.nextInt(KEYS)];
            long value = random.nextInt(3);
            Set<Long> values = model.getOrDefault(key, Set.of());
            if (values.remove(value)) {
                pairs.remove(key, value);
            } else {
                values.add(value);
                pairs.add(key, value);
            }
        }

        assertThat(LongStream.of(keys)
                        .filter(key -> !Set.of(
                                        LongStream.of(pairs.get(key)).boxed().toArray())
                                .equals(model.get(key))))
                .isEmpty();
        int size = model.values().stream().mapToInt(Set::size).sum();
        assertThat(pairs.size()).isEqualTo(size);
        assertThat(pairs.keys().count()).isEqualTo(size);
    }
}
