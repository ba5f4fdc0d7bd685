package tetra.ss.scenarios.nodes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.scenarios.nodes.Nodes.eventually;
import static tetra.ss.store.StoreContract.MANY;
import static tetra.ss.store.StoreContract.commit;
import static tetra.ss.store.StoreContract.manyRows;
import static tetra.ss.store.StoreContract.rowsOf;

import java.io.IOException;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.store.Change;
import tetra.ss.api.store.Store;
import tetra.ss.store.sql.SqlStore;

/** Node a prepares a large commit behind a cable, while it and node b go on with others. */
class PreparedCommitIT {
    private static final byte[] ONE = {1};
    private static final byte[] TWO = {2};

    @RegisterExtension
    final Nodes nodes = new Nodes();

    private final SqlStore b = nodes.store("b");
    private Cable cable;
    private SqlStore a;

    @BeforeEach
    void connect() throws IOException {
        cable = nodes.cable();
        a = nodes.store("a", cable.to(nodes.url()), Nodes.TIMEOUT);
    }

    @Test
    void otherChangesReachEveryNodeMeanwhileAndOutliveIt() {
        commit(
                a,
                a.table("t").put(-1, ONE),
                a.table("t").put(-2, ONE),
                a.table("t").put(0, TWO));
        try (Store.Prepared prepared = a.prepare(manyRows(a.table("t"), ONE))) {
            commit(a, a.table("t").remove(-1));
            commit(b, b.table("t").put(-3, TWO));
            for (SqlStore node : List.of(a, b)) {
                eventually(() -> assertThat(rowsOf(node.table("t"))).isEqualTo(Map.of(-3L, "02", -2L, "01", 0L, "02")));
            }
            commit(a, prepared, a.table("t").put(-4, TWO));
        }
        for (SqlStore node : List.of(a, b, nodes.store("c"))) {
            eventually(() -> assertThat(rowsOf(node.table("t")))
                    .hasSize(MANY + 3)
                    .containsAllEntriesOf(Map.of(-4L, "02", -3L, "02", -2L, "01", 0L, "01")));
        }
    }

    @Test
    void noNodeHasItsRowsLeftToReadWhenItIsCommitted() {
        List<Long> heard = new CopyOnWriteArrayList<>();
        b.follow(changed -> heard.add(changed.keys("t").count()));
        try (Store.Prepared prepared = a.prepare(manyRows(a.table("t"), ONE))) {
            Cluster.execute(nodes.url(), "UPDATE ss_change SET name = 'late'");
            commit(a, prepared, a.table("t").put(-1, ONE));
        }
        eventually(() -> assertThat(heard).containsExactly(MANY + 1L));
        assertThat(b.tableNames()).doesNotContain("late");
    }

    @Test
    void aChangeToOneOfItsRowsIsRefusedWithoutWaitingForIt() {
        try (Store.Prepared prepared = a.prepare(manyRows(a.table("t"), ONE))) {
            for (SqlStore node : List.of(a, b)) {
                assertClashes(node, node.table("t").put(7, TWO));
                assertClashes(node, node.table("t").expect(7, Optional.empty()));
            }
            commit(a, prepared);
            commit(b, b.table("t").put(7, TWO));
        }
        eventually(() -> assertThat(a.table("t").get(7)).contains(TWO));
    }

    @Test
    void closingItFreesItsRowsAndLeavesNothing() throws SQLException {
        Store.Prepared prepared = a.prepare(manyRows(a.table("t"), ONE));
        prepared.close();

        assertThat(leftOver()).isZero();
        assertThatThrownBy(() -> commit(a, prepared)).hasMessageContaining("committed or closed before");
        commit(b, b.table("t").put(7, TWO));
        eventually(() -> assertThat(a.table("t").keys()).containsExactly(7L));
    }

    @Test
    void aSecondOneWaitsForItsTurn() throws SQLException {
        CompletableFuture<Store.Prepared> second;
        try (Store.Prepared first = a.prepare(manyRows(a.table("t"), ONE))) {
            second = CompletableFuture.supplyAsync(
                    () -> b.prepare(manyRows(b.table("t"), TWO)), task -> new Thread(task).start());
            eventually(() -> assertThat(Cluster.number(
                            nodes.url(),
                            "SELECT count(*) FROM pg_stat_activity WHERE query LIKE 'SELECT pg_try_advisory_lock%'"))
                    .isOne());
            commit(a, first);
        }
        try (Store.Prepared prepared = await(second)) {
            commit(b, prepared);
        }
        eventually(() -> assertThat(rowsOf(a.table("t")).values()).hasSize(MANY).containsOnly("02"));
        assertThat(leftOver()).isZero();
    }

    @Test
    void aNodeThatStartsMeanwhileGetsIt() {
        try (Store.Prepared prepared = a.prepare(manyRows(a.table("t"), ONE))) {
            SqlStore c = nodes.store("c");
            assertThat(c.table("t").keys()).isEmpty();
            commit(a, prepared);
            eventually(() -> assertThat(c.table("t").keys().count()).isEqualTo(MANY));
        }
    }

    @Test
    void aNodeThatWasCutOffMeanwhileGetsIt() {
        cable.cut();
        eventually(() -> assertThat(a.trouble()).isPresent());
        try (Store.Prepared prepared = b.prepare(manyRows(b.table("t"), ONE))) {
            commit(b, prepared, b.table("t").put(-1, ONE));
        }
        cable.mend();
        eventually(() -> assertThat(a.table("t").keys().count()).isEqualTo(MANY + 1));
    }

    @Test
    void itIsLostWithItsConnectionAndCanBePreparedAgain() throws SQLException {
        try (Store.Prepared lost = a.prepare(manyRows(a.table("t"), ONE))) {
            cable.cut();
            eventually(() -> assertThat(a.trouble()).isPresent());
            cable.mend();
            eventually(() -> assertThat(a.trouble()).isEmpty());
            assertThatThrownBy(() -> commit(a, lost)).hasMessageContaining("nothing was done");
        }
        commit(b, b.table("t").put(7, ONE));
        try (Store.Prepared again = a.prepare(manyRows(a.table("t"), TWO))) {
            commit(a, again);
        }
        eventually(() -> assertThat(rowsOf(b.table("t")).values()).hasSize(MANY).containsOnly("02"));
        assertThat(leftOver()).isZero();
    }

    @Test
    void aCommitWhoseAnswerIsLostIsAcknowledgedAndMadeOnce() {
        try (Store.Prepared prepared = a.prepare(manyRows(a.table("t"), ONE))) {
            cable.atNextCommit(Cable.Mishap.UNANSWERED);
            commit(a, prepared, a.journal("j").append(1, "once"));
        }
        assertThat(cable.hasHappened()).isTrue();
        assertThat(a.table("t").keys().count()).isEqualTo(MANY);
        assertThat(b.journal("j").read(1, 9)).isEqualTo(Map.of(1L, "once"));
    }

    @Test
    void aNodeThatDiesInItsCommitKeepsNeitherRowsNorTurn() throws SQLException {
        try (Store.Prepared torn = a.prepare(manyRows(a.table("t"), ONE))) {
            cable.atNextCommit(Cable.Mishap.TORN_AND_CUT);
            assertThatThrownBy(() -> commit(a, torn)).hasMessageContaining("is not available");
        }
        try (Store.Prepared prepared = b.prepare(manyRows(b.table("t"), TWO))) {
            commit(b, prepared);
        }
        assertThat(rowsOf(nodes.store("c").table("t")).values()).hasSize(MANY).containsOnly("02");
        assertThat(leftOver()).isZero();
    }

    @Test
    void aDeadNodesRowsAreFreedBeforeAnyoneWaitsForThem() {
        try (Store.Prepared orphan = a.prepare(manyRows(a.table("t"), ONE))) {
            cable.stall();
            // As the server does, once the node's follower has been silent for long enough.
            Cluster.execute(
                    nodes.url(),
                    "SELECT pg_terminate_backend(pid) FROM pg_locks JOIN pg_stat_activity USING (pid)"
                            + " WHERE mode = 'ShareLock' AND locktype = 'advisory' AND application_name LIKE 'tetra-ss a %'");

            eventually(() -> assertThat(Cluster.number(
                            nodes.url(), "SELECT count(*) FROM pg_stat_activity WHERE backend_xid IS NOT NULL"))
                    .isZero());
            cable.cut();
            assertThatThrownBy(() -> commit(a, orphan)).isInstanceOf(RefusedException.class);
        }
    }

    @Test
    void aDeadNodesUnfinishedCommitDoesNotKeepOneFromBeingPrepared() {
        cable.atNextCommit(Cable.Mishap.TORN_AND_CUT);
        assertThatThrownBy(() -> commit(a, a.table("t").put(7, ONE))).hasMessageContaining("is not available");

        try (Store.Prepared prepared = b.prepare(manyRows(b.table("t"), TWO))) {
            commit(b, prepared);
        }
        assertThat(b.table("t").get(7)).contains(TWO);
    }

    private static void assertClashes(Store node, Change change) {
        assertThatThrownBy(() -> commit(node, change))
                .hasMessageContaining("an import or a restore is changing the same data")
                .isInstanceOfSatisfying(
                        RefusedException.class, e -> assertThat(e.reason()).isEqualTo(Refusal.BUSY));
    }

    private long leftOver() throws SQLException {
        return Cluster.number(
                nodes.url(),
                "SELECT (SELECT count(*) FROM ss_prepared)"
                        + " + (SELECT count(*) FROM ss_change WHERE commit_id NOT IN (SELECT id FROM ss_commit))");
    }
}
