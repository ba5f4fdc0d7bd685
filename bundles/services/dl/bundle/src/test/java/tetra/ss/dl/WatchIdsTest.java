package tetra.ss.dl;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Random;
import java.util.Set;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class WatchIdsTest {
    private static final int WATCHES = 200_000;
    private static final int TARGETS = 100_000;

    /** With more targets than buckets, so that they share them. */
    @Test
    void agreesWithASetOfIds() {
        Random random = new Random(1);
        long[] all = random.longs(WATCHES).toArray();
        WatchIds.Builder builder = new WatchIds.Builder();
        // As when rows come and go between the two passes over a table.
        LongStream.concat(LongStream.of(all).skip(1_000), random.longs(1_000))
                .forEach(id -> builder.expect(targetOf(id), id));
        LongStream.of(all).forEach(id -> builder.add(targetOf(id), id));
        WatchIds ids = builder.build();
        Set<Long> model = new HashSet<>(LongStream.of(all).boxed().toList());

        for (int step = 0; step < WATCHES; step++) {
            long id = all[random.nextInt(WATCHES)];
            boolean there = model.remove(id);
            assertThat(ids.contains(targetOf(id), id)).isEqualTo(there);
            assertThat(ids.remove(id)).isEqualTo(there ? OptionalLong.of(targetOf(id)) : OptionalLong.empty());
            if (!there) {
                model.add(id);
                ids.add(targetOf(id), id);
            }
        }

        Map<Long, Set<Long>> byTarget = model.stream().collect(groupingBy(WatchIdsTest::targetOf, toSet()));
        assertThat(LongStream.range(0, TARGETS)
                        .filter(target -> !Set.of(
                                        LongStream.of(ids.on(target)).boxed().toArray())
                                .equals(byTarget.getOrDefault(target, Set.of()))))
                .isEmpty();
        assertThat(ids.size()).isEqualTo(model.size());
        assertThat(ids.all().filter(model::contains).count()).isEqualTo(model.size());
    }

    private static long targetOf(long id) {
        return Math.floorMod(id, TARGETS);
    }
}
