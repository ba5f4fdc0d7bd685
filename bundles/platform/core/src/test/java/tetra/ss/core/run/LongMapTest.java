package tetra.ss.core.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LongMapTest {
    @ParameterizedTest
    @ValueSource(ints = {7, 40, 3_000})
    void agreesWithAHashMap(int keyCount) {
        Random random = new Random(keyCount);
        long[] keys = random.longs(keyCount).toArray();
        keys[0] = 0;
        LongMap<Integer> map = new LongMap<>();
        Map<Long, Integer> model = new HashMap<>();
        for (int step = 0; step < 20_000; step++) {
            long key = keys[random.nextInt(keyCount)];
            assertThat(map.get(key)).isEqualTo(model.get(key));
            if (random.nextInt(5) < 3) {
                map.put(key, step);
                model.put(key, step);
            } else {
                assertThat(map.remove(key)).isEqualTo(model.remove(key));
            }
            assertThat(map.size()).isEqualTo(model.size());
        }
    }
}
