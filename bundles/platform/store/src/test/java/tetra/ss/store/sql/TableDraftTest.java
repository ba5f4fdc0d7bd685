package tetra.ss.store.sql;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TableDraftTest {
    private static final int KEYS = 3_000;

    private final MemoryTable table = new MemoryTable("t");
    private final Map<Long, byte[]> model = new TreeMap<>();

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5})
    void equalsTheCommitMadeAfterEveryOtherChange(long seed) throws InterruptedException {
        Random random = new Random(seed);
        long[] keys = LongStream.range(-KEYS, KEYS).filter(key -> key % 3 == 0).toArray();
        byte[][] bodies = LongStream.of(keys).mapToObj(key -> value(random)).toArray(byte[][]::new);
        change(random);

        TableDraft draft = new TableDraft(table);
        draft.add(new Part("t", keys, bodies));
        Thread meanwhile = new Thread(() -> change(random));
        meanwhile.start();
        draft.complete();
        meanwhile.join();
        change(random);
        assertTableIsModel();
        long version = table.version();

        assertThat(draft.install()).isEqualTo(keys);
        for (int at = 0; at < keys.length; at++) {
            byte[] body = bodies[at];
            model.compute(keys[at], (key, old) -> body);
        }
        assertTableIsModel();
        assertThat(table.version()).isGreaterThan(version);
    }

    private void change(Random random) {
        for (long key : random.longs(KEYS, -KEYS, KEYS).toArray()) {
            byte[] value = value(random);
            table.load(key, value);
            model.compute(key, (same, old) -> value);
        }
    }

    private static byte[] value(Random random) {
        byte[] value = new byte[random.nextInt(20)];
        random.nextBytes(value);
        return random.nextInt(4) == 0 ? null : value;
    }

    private void assertTableIsModel() {
        assertThat(table.keys().sorted().boxed().toList()).containsExactlyElementsOf(model.keySet());
        model.forEach((key, value) -> assertThat(table.get(key)).contains(value));
    }
}
