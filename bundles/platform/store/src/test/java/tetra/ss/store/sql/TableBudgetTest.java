package tetra.ss.store.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.store.Change;
import tetra.ss.api.store.HeapBudget;

class TableBudgetTest {
    private static final int MEBIBYTE = 1 << 20;
    private static final int LARGE = 80_000;

    private final Mirror mirror = new Mirror();
    private final MemoryTable areas = mirror.table("areas");

    @Test
    void equalLargeValuesAreHeldOnce() {
        LongStream.range(0, 3_000).forEach(key -> areas.load(key, large(key % 2)));

        assertThat(areas.rows().liveBytes()).isLessThan(4 * LARGE);
        assertThat(areas.get(2_999).orElseThrow()).isEqualTo(large(1));
        assertThat(((Write.Row) areas.put(1, large(7))).value()).isSameAs(((Write.Row) areas.put(2, large(7))).value());
    }

    @Test
    void aReaderCannotChangeWhatRowsShare() {
        areas.load(1, large(1));
        areas.load(2, large(1));

        areas.get(1).orElseThrow()[0] = 9;

        assertThat(areas.get(2).orElseThrow()).isEqualTo(large(1));
    }

    @Test
    void removedAndOverwrittenValuesAreLetGo() {
        LongStream.range(0, 100).forEach(key -> areas.load(key, large(key)));
        PackedRows full = areas.rows();

        LongStream.range(0, 100).forEach(key -> areas.load(key, key < 50 ? null : large(0)));

        assertThat(areas.rows()).isNotSameAs(full);
        assertThat(areas.rows().liveBytes()).isLessThan(2 * LARGE);
    }

    @Test
    void distinctValuesAreRefusedWhereEqualOnesFit() {
        HeapBudget equal = new TableBudget(mirror, 16 * MEBIBYTE);
        HeapBudget distinct = new TableBudget(mirror, 16 * MEBIBYTE);

        for (int key = 0; key < 100; key++) {
            equal.add(areas.put(key, large(0)));
            distinct.add(areas.put(key, large(key)));
        }

        assertThatCode(equal::check).doesNotThrowAnyException();
        assertThatThrownBy(distinct::check)
                .isInstanceOf(RefusedException.class)
                .hasMessageContaining("at least 21 MiB, and there are 16 MiB");
    }

    @Test
    void aMillionNamesFitThe384MebibytesThatTheManualStatesAndTwoMillionDoNot() {
        MemoryTable names = mirror.table("names");
        HeapBudget budget = new TableBudget(mirror, 371L * MEBIBYTE);
        byte[] name = new byte[18];

        LongStream.range(0, 1_000_000).forEach(key -> budget.add(names.put(key, name)));
        assertThatCode(budget::check).doesNotThrowAnyException();

        LongStream.range(0, 1_000_000).forEach(key -> budget.add(names.put(~key, name)));
        assertThatThrownBy(budget::check).hasMessageContaining("not enough memory");
    }

    @Test
    void anOverfullStoreStillTakesRemovalsAndRowsOfSmallTables() {
        LongStream.range(0, 100).forEach(key -> areas.load(key, large(key)));

        assertThatThrownBy(() -> check(areas.put(100, large(100)))).isInstanceOf(RefusedException.class);
        assertThatCode(() -> check(areas.remove(1))).doesNotThrowAnyException();
        assertThatCode(() -> check(mirror.table("watches").put(1, new byte[30])))
                .doesNotThrowAnyException();
    }

    @Test
    void manySmallTablesCannotFillTheHeapTogether() {
        for (int service = 0; service < 40; service++) {
            MemoryTable table = mirror.table("service" + service);
            for (int key = 0; fits(table.put(key, new byte[200])); key++) {
                table.load(key, new byte[200]);
            }
            assertThat(table.get(0)).isPresent();
        }

        assertThat(mirror.liveBytes()).isBetween(8L * MEBIBYTE * 2 / 5, 8L * MEBIBYTE / 2);
    }

    @Test
    void aFullStoreTakesALongJobThatAddsOnlyToASmallTable() {
        LongStream.range(0, 3_400).forEach(key -> areas.load(key, new byte[640]));
        assertThat(fits(areas.put(-1, new byte[640]))).isFalse();
        HeapBudget restore = new TableBudget(mirror, 8 * MEBIBYTE);

        restore.addBytes(MEBIBYTE);
        restore.add(mirror.table("watches").put(1, new byte[30]));

        assertThatCode(restore::check).doesNotThrowAnyException();
    }

    private boolean fits(Change change) {
        try {
            check(change);
            return true;
        } catch (RefusedException full) {
            return false;
        }
    }

    private void check(Change change) {
        HeapBudget budget = new TableBudget(mirror, 8 * MEBIBYTE);
        budget.add(change);
        budget.check();
    }

    private static byte[] large(long contents) {
        return ByteBuffer.allocate(LARGE).putLong(contents).array();
    }
}
