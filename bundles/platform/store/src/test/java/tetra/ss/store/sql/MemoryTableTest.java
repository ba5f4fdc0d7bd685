package tetra.ss.store.sql;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongFunction;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MemoryTableTest {
    private final MemoryTable table = new MemoryTable("test");

    @ParameterizedTest
    @ValueSource(ints = {3, 40, 5_000})
    void agreesWithAMapThroughRandomChanges(int distinctKeys) {
        Random random = new Random(distinctKeys);
        long[] keys = LongStream.concat(LongStream.of(0, -1, Long.MAX_VALUE), random.longs(distinctKeys - 3))
                .toArray();
        Map<Long, byte[]> model = new HashMap<>();

        for (int step = 0; step < 30_000; step++) {
            long key = keys[random.nextInt(keys.length)];
            assertThat(table.get(key).orElse(null)).isEqualTo(model.get(key));
            assertThat(table.contains(key)).isEqualTo(model.containsKey(key));
            assertThat(table.isEmpty()).isEqualTo(model.isEmpty());
            byte[] value = new byte[random.nextInt(random.nextInt(100) == 0 ? 3_000 : 12)];
            random.nextBytes(value);
            byte[] stored = random.nextInt(4) == 0 ? null : value;
            table.load(key, stored);
            model.compute(key, (same, before) -> stored);
        }

        assertThat(table.version()).isEqualTo(30_000);
        assertThat(table.keys().sorted().toArray())
                .isEqualTo(
                        model.keySet().stream().mapToLong(key -> key).sorted().toArray());
    }

    @Test
    void keepsEveryValueOfATableOfManyPagesAsItGrowsAndShrinks() {
        LongFunction<byte[]> valueOf = key -> {
            Random random = new Random(key);
            byte[] value = new byte[(int) (key % 251)];
            random.nextBytes(value);
            return value;
        };
        LongStream.range(0, 60_000).forEach(key -> table.load(key, valueOf.apply(key)));
        LongStream.range(0, 40_000).forEach(key -> table.load(key, null));

        assertThat(table.keys().sorted().toArray())
                .isEqualTo(LongStream.range(40_000, 60_000).toArray());
        assertThat(table.keys().filter(key -> !Arrays.equals(table.get(key).orElseThrow(), valueOf.apply(key))))
                .isEmpty();
    }

    @Test
    void aReaderSeesWholeValuesWhileTheTableIsRewrittenAndGrows() {
        table.load(0, filled(0));
        CompletableFuture<Void> writer = CompletableFuture.runAsync(() -> {
            for (int step = 1; step < 200_000; step++) {
                table.load(step, filled(step));
                table.load(0, filled(step));
            }
        });

        do {
            byte[] seen = table.get(0).orElseThrow();
            assertThat(seen).isEqualTo(filled(seen[0]));
        } while (!writer.isDone());
        writer.join();
    }

    private static byte[] filled(int step) {
        byte[] value = new byte[1 + step % 16];
        Arrays.fill(value, (byte) (step % 16));
        return value;
    }
}
