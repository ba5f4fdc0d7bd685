package tetra.ss.scenarios.nodes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.scenarios.nodes.Nodes.eventually;
import static tetra.ss.store.StoreContract.commit;
import static tetra.ss.store.StoreContract.rowsOf;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.store.Snapshot;
import tetra.ss.api.store.Store;
import tetra.ss.api.store.Table;
import tetra.ss.rig.Rig;
import tetra.ss.store.sql.SqlStore;

/** Stores on one database, with no faults. */
class ReplicationIT {
    private static final byte[] ONE = {1};

    @RegisterExtension
    final Nodes nodes = new Nodes();

    private final SqlStore a = nodes.store("a");
    private final SqlStore b = nodes.store("b");

    @Test
    void anotherNodeIsToldOfEachCommitInOrder() {
        List<String> heard = new CopyOnWriteArrayList<>();
        b.follow(changed -> heard.add(changed.keys("t").boxed().toList() + " " + rowsOf(b.table("t"))));
        Table table = a.table("t");

        commit(a, table.put(1, ONE), table.put(2, new byte[0]));
        commit(a, table.remove(1));
        commit(b, b.table("t").put(3, ONE));

        assertThat(heard).containsExactly("[1, 2] {1=01, 2=}", "[1] {2=}");
    }

    @Test
    void aTransactionThatBeganFirstAndCommitsLastIsNotMissed() throws Exception {
        CompletionStage<Void> slow;
        try (Connection obstacle = DriverManager.getConnection(nodes.url());
                Statement sql = obstacle.createStatement()) {
            sql.execute("BEGIN; INSERT INTO ss_row VALUES ('u', 2, '')");
            slow = a.commit(List.of(a.table("t").put(1, ONE), a.table("u").put(2, ONE)));
            eventually(() -> assertThat(Cluster.number(nodes.url(), "SELECT count(*) FROM pg_locks WHERE NOT granted"))
                    .isOne());

            commit(b, b.table("t").put(3, ONE));
            eventually(() -> assertThat(a.table("t").keys()).containsExactly(3L));
        }
        await(slow);

        eventually(() -> assertThat(b.table("t").keys()).containsExactlyInAnyOrder(1L, 3L));
    }

    @Test
    void aRowThatAnotherHoldsFailsOnlyTheCommitsThatTouchIt() throws Exception {
        SqlStore hasty = nodes.store("hasty", nodes.url(), Duration.ofSeconds(2));
        Table table = hasty.table("t");
        try (Connection obstacle = DriverManager.getConnection(nodes.url());
                Statement sql = obstacle.createStatement()) {
            sql.execute("BEGIN; INSERT INTO ss_row VALUES ('t', 1, '')");
            // Again, if the machine is so busy that the node takes the database for lost.
            eventually(() -> {
                // The store is still busy with the first, so the last two share a transaction.
                hasty.commit(List.of(table.put(1, ONE)));
                CompletionStage<Void> blocked = hasty.commit(List.of(table.put(1, ONE)));
                CompletionStage<Void> free = hasty.commit(List.of(table.put(2, ONE)));

                assertThatThrownBy(() -> await(blocked)).hasMessageContaining("still changing the same data");
                assertThat(free).succeedsWithin(Nodes.TIMEOUT);
            });
        }
        assertThat(table.keys()).containsExactly(2L);
    }

    @Test
    void manyNewRowsReplaceOneThatThisNodeHasNotSeen() {
        Cluster.execute(nodes.url(), "INSERT INTO ss_row VALUES ('t', 15000, '')");
        Table table = a.table("t");

        await(a.commit(
                LongStream.range(0, 30_000).mapToObj(key -> table.put(key, ONE)).toList()));

        assertThat(rowsOf(nodes.store("c").table("t"))).hasSize(30_000).containsEntry(15_000L, "01");
        eventually(() -> assertThat(b.table("t").keys().count()).isEqualTo(30_000));
    }

    @Test
    void nodesThatWriteAndRemoveTheSameRowsAgreeWithTheDatabase() {
        Random random = new Random(392);
        List<SqlStore> all = List.of(a, b, nodes.store("c"));
        for (int round = 0; round < 60; round++) {
            List<CompletionStage<Void>> commits = new ArrayList<>();
            for (SqlStore node : all) {
                Table table = node.table("t");
                commits.add(node.commit(random.longs(3, 0, 5)
                        .mapToObj(key -> random.nextBoolean()
                                ? table.remove(key)
                                : table.put(key, new byte[] {(byte) random.nextInt()}))
                        .toList()));
            }
            commits.forEach(Rig::await);
            Map<Long, String> stored = new TreeMap<>();
            try (Snapshot snapshot = a.snapshot()) {
                snapshot.rows(
                        "t", (key, value) -> stored.put(key, HexFormat.of().formatHex(value)));
            }
            all.forEach(
                    node -> eventually(() -> assertThat(rowsOf(node.table("t"))).isEqualTo(stored)));
        }
    }

    @Test
    void noIncrementIsLostWhereTwoNodesReadAndWriteOneRow() {
        CompletableFuture<Void> other =
                CompletableFuture.runAsync(() -> increment(b, 60), task -> new Thread(task).start());
        increment(a, 60);
        await(other);

        assertThat(nodes.store("c").table("t").get(0)).contains(new byte[] {120});
    }

    @Test
    void aCommitOfManyPartsArrivesAsOne() {
        List<Long> heard = new CopyOnWriteArrayList<>();
        b.follow(changed -> heard.add(changed.keys("t").count()));
        Table table = a.table("t");

        await(a.commit(LongStream.range(0, 100_000)
                .mapToObj(key -> table.put(key, ONE))
                .toList()));
        await(a.commit(LongStream.range(1, 100_000).mapToObj(table::remove).toList()));

        eventually(() -> assertThat(heard).containsExactly(100_000L, 99_999L));
        assertThat(b.table("t").keys()).containsExactly(0L);
        assertThat(nodes.store("c").table("t").keys()).containsExactly(0L);
    }

    @Test
    void theLogKeepsTheLastTenThousandCommits() throws Exception {
        commit(a, a.table("t").put(1, ONE));
        Cluster.execute(
                nodes.url(),
                "INSERT INTO ss_commit SELECT generate_series(2, 10100), gen_random_uuid(), 0; UPDATE ss_head SET revision = 10100");
        SqlStore c = nodes.store("c");

        commit(c, c.table("t").put(2, ONE));

        assertThat(Cluster.number(nodes.url(), "SELECT min(revision) FROM ss_commit"))
                .isEqualTo(100);
        assertThat(Cluster.number(nodes.url(), "SELECT count(*) FROM ss_change"))
                .isOne();
        eventually(() -> assertThat(b.table("t").keys()).containsExactlyInAnyOrder(1L, 2L));
    }

    private static void increment(Store node, int times) {
        Table table = node.table("t");
        for (int done = 0; done < times; ) {
            Optional<byte[]> before = table.get(0);
            try {
                commit(node, table.expect(0, before), table.put(0, new byte[] {
                    (byte) (before.orElse(new byte[1])[0] + 1)
                }));
                done++;
            } catch (RefusedException e) {
                assertThat(e.reason()).isEqualTo(Refusal.BUSY);
                assertThat(table.get(0).orElseThrow()).isNotEqualTo(before.orElse(null));
            }
        }
    }
}
