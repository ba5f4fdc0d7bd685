package tetra.ss.store;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.store.Change;
import tetra.ss.api.store.Journal;
import tetra.ss.api.store.Snapshot;
import tetra.ss.api.store.Store;
import tetra.ss.api.store.Table;
import tetra.ss.store.sql.SqlStore;

/** What every kind of store does. */
public abstract class StoreContract {
    /** Enough rows to be worth preparing, and for more than one part of PostgreSQL's log. */
    public static final int MANY = 12_000;

    private static final byte[] ONE = {1};
    private static final byte[] TWO = {2};

    /** Opens the test's store, which is empty the first time. */
    protected abstract SqlStore open();

    public static void commit(Store store, Change... changes) {
        await(store.commit(List.of(changes)));
    }

    public static List<Change> manyRows(Table table, byte[] value) {
        return LongStream.range(0, MANY).mapToObj(key -> table.put(key, value)).toList();
    }

    /** Returns a table's rows in hex. */
    public static Map<Long, String> rowsOf(Table table) {
        Map<Long, String> rows = new TreeMap<>();
        table.keys()
                .forEach(key -> table.get(key)
                        .ifPresent(value -> rows.put(key, HexFormat.of().formatHex(value))));
        return rows;
    }

    @Test
    void journalRecordsAreFetchedByNumberAndRemovedByRange() {
        try (SqlStore store = open()) {
            Journal journal = store.journal("j");
            commit(
                    store,
                    LongStream.rangeClosed(1, 1_200)
                            .mapToObj(number -> journal.append(number, "r" + number))
                            .toArray(Change[]::new));
            commit(
                    store,
                    store.journal("k").append(2, "another's"),
                    journal.remove(1, 600),
                    journal.append(1_201, "removed"));

            assertThat(journal.get(List.of(600L, 601L, 1_201L, 5_000L)))
                    .isEqualTo(Map.of(601L, "r601", 1_201L, "removed"));
            assertThat(journal.get(LongStream.rangeClosed(1, 1_300).boxed().toList()))
                    .hasSize(601);
            assertThat(store.journal("k").last()).isPresent();
            assertThatThrownBy(() -> commit(store, journal.remove(601, 700), journal.append(1_201, "taken")))
                    .isNotNull();
            assertThat(journal.read(1, 1)).containsKey(601L);
        }
    }

    @Test
    void keepsRowsAndRecordsAcrossReopening() {
        String odd = "it's \"ö\" \\ {NULL},?";
        try (SqlStore store = open()) {
            Table table = store.table("names");
            commit(store, table.put(Long.MAX_VALUE, ONE), table.put(Long.MIN_VALUE, new byte[0]), table.put(3, TWO));
            commit(
                    store,
                    table.put(Long.MAX_VALUE, new byte[] {0, -1}),
                    table.remove(3),
                    store.table(odd).put(3, ONE));
            commit(
                    store,
                    store.journal("j").append(1, "one"),
                    store.journal("j").append(2, odd));
            commit(store);
        }
        try (SqlStore store = open()) {
            assertThat(rowsOf(store.table("names"))).isEqualTo(Map.of(Long.MAX_VALUE, "00ff", Long.MIN_VALUE, ""));
            assertThat(store.tableNames()).contains("names", odd);
            assertThat(store.table(odd).get(3)).contains(ONE);
            assertThat(store.journal("j").read(2, 10)).isEqualTo(Map.of(2L, odd));
            assertThat(store.journal("j").read(1, 1)).isEqualTo(Map.of(1L, "one"));
            assertThat(store.journal("j").last()).contains(odd);
            assertThat(store.journal("empty").last()).isEmpty();
        }
    }

    @Test
    void theLastWriteToARowWins() {
        Map<Long, String> model = new TreeMap<>();
        Random random = new Random(8);
        try (SqlStore store = open()) {
            Table table = store.table("t");
            CompletionStage<Void> last = completedFuture(null);
            for (int round = 0; round < 200; round++) {
                List<Change> changes = new ArrayList<>();
                for (long key : random.longs(8, 0, 30).toArray()) {
                    byte[] value = random.nextInt(3) == 0 ? null : new byte[] {(byte) random.nextInt()};
                    changes.add(value == null ? table.remove(key) : table.put(key, value));
                    model.compute(
                            key,
                            (same, old) -> value == null ? null : HexFormat.of().formatHex(value));
                }
                last = store.commit(changes);
            }
            await(last);
            assertThat(rowsOf(table)).isEqualTo(model);
        }
        try (SqlStore store = open()) {
            assertThat(rowsOf(store.table("t"))).isEqualTo(model);
        }
    }

    @Test
    void aCommitIsAllOrNothingAndSparesItsNeighbours() {
        try (SqlStore store = open()) {
            Table table = store.table("t");
            commit(store, store.journal("j").append(1, "taken"));
            List<CompletionStage<Void>> commits = new ArrayList<>();
            for (int key = 0; key < 100; key++) {
                Change record = store.journal("j").append(key == 50 ? 1 : key + 2, "r");
                commits.add(store.commit(List.of(table.put(key, ONE), record)));
            }
            await(commits.get(99));

            assertThatThrownBy(() -> await(commits.get(50))).isInstanceOf(RefusedException.class);
            assertThat(table.keys()).hasSize(99).doesNotContain(50L);
            assertThat(store.trouble()).isEmpty();
        }
        try (SqlStore store = open()) {
            assertThat(store.table("t").keys()).hasSize(99).doesNotContain(50L);
        }
    }

    @Test
    void anExpectationThatIsNotMetFailsItsCommit() {
        try (SqlStore store = open()) {
            Table table = store.table("t");
            commit(store, table.expect(1, Optional.empty()), table.put(1, ONE), table.expect(9, Optional.empty()));
            commit(store, table.expect(1, Optional.of(ONE)), table.put(1, TWO), table.expect(1, Optional.of(TWO)));
            commit(store, table.expect(1, Optional.of(TWO)));

            for (Change unmet : List.of(
                    table.expect(1, Optional.of(ONE)),
                    table.expect(1, Optional.empty()),
                    table.expect(2, Optional.of(new byte[0])))) {
                assertThatThrownBy(() -> commit(store, table.put(3, ONE), unmet))
                        .isInstanceOfSatisfying(
                                RefusedException.class,
                                e -> assertThat(e.reason()).isEqualTo(Refusal.BUSY));
            }
        }
        try (SqlStore store = open()) {
            assertThat(rowsOf(store.table("t"))).isEqualTo(Map.of(1L, "02"));
        }
    }

    @Test
    void preparedChangesShowOnlyWithTheirCommitWhichMayBeTriedAgain() {
        try (SqlStore store = open()) {
            Table table = store.table("t");
            Table other = store.table("other");
            commit(store, table.put(-1, ONE), table.put(0, TWO));
            List<Change> changes = new ArrayList<>(manyRows(table, ONE));
            changes.addAll(List.of(table.remove(-1), table.put(1, TWO)));
            List<Long> heard = new CopyOnWriteArrayList<>();
            store.follow(changed -> heard.add(changed.keys("t").distinct().count()));

            try (Store.Prepared many = store.prepare(changes);
                    Store.Prepared few = store.prepare(List.of(other.put(1, ONE)))) {
                assertThatThrownBy(() -> commit(store, many, other.expect(0, Optional.of(ONE))))
                        .hasMessageContaining("came first");
                assertThat(rowsOf(table)).isEqualTo(Map.of(-1L, "01", 0L, "02"));
                await(store.commitAndAnnounce(
                        List.of(few, many, store.journal("j").append(1, "with them"))));
            }
            assertThat(heard).containsExactly(MANY + 1L);
            assertThat(rowsOf(table)).hasSize(MANY).containsAllEntriesOf(Map.of(0L, "01", 1L, "02"));
        }
        try (SqlStore store = open()) {
            assertThat(rowsOf(store.table("t"))).hasSize(MANY).containsAllEntriesOf(Map.of(0L, "01", 1L, "02"));
            assertThat(store.table("other").keys()).containsExactly(1L);
            assertThat(store.journal("j").last()).contains("with them");
        }
    }

    @Test
    void preparedChangesAreNotMadeIfTheyExpectOtherRows() {
        try (SqlStore store = open()) {
            Table table = store.table("t");
            List<Change> changes = new ArrayList<>(List.of(table.expect(5, Optional.of(ONE))));
            changes.addAll(manyRows(table, TWO));

            assertThatThrownBy(() -> {
                        try (Store.Prepared prepared = store.prepare(changes)) {
                            commit(store, prepared);
                        }
                    })
                    .hasMessageContaining("came first");
            commit(store, table.put(5, ONE));
            assertThat(table.keys()).containsExactly(5L);
        }
    }

    @Test
    void aSnapshotShowsOneMomentWhileCommitsGoOn() {
        try (SqlStore store = open()) {
            Table table = store.table("b");
            commit(
                    store,
                    table.put(2, TWO),
                    table.put(-1, ONE),
                    store.table("a").put(1, ONE),
                    store.journal("j").append(1, "one"));
            try (Snapshot snapshot = store.snapshot()) {
                commit(
                        store,
                        table.remove(-1),
                        table.put(2, ONE),
                        store.table("c").put(1, ONE),
                        store.journal("j").append(2, "two"),
                        store.journal("k").append(1, "one"));

                List<String> seen = new ArrayList<>();
                snapshot.rows("b", (key, value) -> seen.add(key + "=" + value[0]));
                snapshot.records("j", (number, text) -> seen.add(number + "=" + text));
                assertThat(seen).containsExactly("-1=1", "2=2", "1=one");
                assertThat(snapshot.tableNames()).containsExactly("a", "b");
                assertThat(snapshot.journalNames()).containsExactly("j");
            }
        }
    }

    @Test
    void followersHearOnlyOfAnnouncedCommitsOnceTheyAreVisible() {
        try (SqlStore store = open()) {
            Table table = store.table("t");
            List<String> heard = new CopyOnWriteArrayList<>();
            Store.Following following = store.follow(changed -> heard.add(
                    changed.tables() + " " + changed.keys("t").sorted().boxed().toList() + " " + rowsOf(table)));
            commit(store, table.put(1, ONE));
            await(store.commitAndAnnounce(List.of(table.remove(1), table.put(2, TWO))));
            following.close();
            await(store.commitAndAnnounce(List.of(table.put(3, TWO))));

            assertThat(heard).containsExactly("[t] [1, 2] {2=02}");
        }
    }

    @Test
    void closingFinishesAcceptedCommitsAndRefusesLaterOnes() {
        SqlStore store = open();
        List<Change> change = List.of(store.table("t").put(1, ONE));
        CompletionStage<Void> accepted = store.commit(change);
        store.close();

        assertThat(accepted).isCompleted();
        assertThat(store.commit(change)).isCompletedExceptionally();
    }

    @Test
    void callersCannotChangeWhatIsStored() {
        try (SqlStore store = open()) {
            byte[] value = {1};
            Change change = store.table("t").put(1, value);
            value[0] = 2;
            commit(store, change);
            store.table("t").get(1).orElseThrow()[0] = 3;

            assertThat(store.table("t").get(1)).contains(ONE);
        }
    }

    @Test
    void refusesASecondUserUnderTheSameName() {
        try (SqlStore first = open()) {
            assertThatThrownBy(this::open)
                    .hasMessageMatching(".*another (switch has it open|node is running under the name).*");
            commit(first, first.table("t").put(1, ONE));
        }
    }

    private static <T> T await(CompletionStage<T> stage) {
        try {
            return stage.toCompletableFuture().orTimeout(30, TimeUnit.SECONDS).join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }
}
