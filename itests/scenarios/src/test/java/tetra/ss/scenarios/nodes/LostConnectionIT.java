package tetra.ss.scenarios.nodes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tetra.ss.scenarios.nodes.Nodes.eventually;
import static tetra.ss.store.StoreContract.commit;
import static tetra.ss.store.StoreContract.rowsOf;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.rig.Rig;
import tetra.ss.store.postgres.PostgresStore;
import tetra.ss.store.sql.SqlStore;

/** Node a is behind a cable, and node b is not. */
class LostConnectionIT {
    private static final byte[] ONE = {1};
    private static final byte[] TWO = {2};

    @RegisterExtension
    final Nodes nodes = new Nodes();

    private final SqlStore b = nodes.store("b");
    private final List<Long> heard = new CopyOnWriteArrayList<>();
    private Cable cable;
    private SqlStore a;

    @BeforeEach
    void connect() throws IOException {
        commit(
                b,
                b.table("t").put(1, ONE),
                b.table("t").put(2, ONE),
                b.table("t").put(3, ONE));
        cable = nodes.cable();
        a = nodes.store("a", cable.to(nodes.url()), Nodes.TIMEOUT);
        a.follow(changed -> changed.keys("t").forEach(heard::add));
    }

    @Test
    void aNodeThatIsCutOffRefusesChangesAndCatchesUp() {
        cutOff();
        assertThatThrownBy(() -> commit(a, a.table("t").put(9, ONE)))
                .hasMessageContainingAll("the database jdbc:postgresql://127.0.0.1", "is not available")
                .hasMessageNotContaining(Cluster.PASSWORD);
        assertThat(a.table("t").get(1)).contains(ONE);

        changeElsewhereAndMend("SELECT 1");
    }

    @Test
    void aNodeThatTheLogHasLeftBehindReadsTheTablesAgain() {
        cutOff();
        changeElsewhereAndMend("DELETE FROM ss_commit WHERE revision < (SELECT revision FROM ss_head)");
    }

    @Test
    void aNodeFollowsADatabaseThatWasPutBackToAnEarlierState() {
        Cluster.execute(
                nodes.url(),
                "DELETE FROM ss_row; DELETE FROM ss_commit WHERE revision > 0; UPDATE ss_head SET revision = 0");

        eventually(() -> assertThat(heard).containsExactlyInAnyOrder(1L, 2L, 3L));
        assertThat(a.table("t").keys()).isEmpty();
    }

    @Test
    void aChangedTimeOutAppliesToTheSessionsThatAreOpen() {
        PostgresStore patient = (PostgresStore) nodes.store("patient", cable.to(nodes.url()), Duration.ofSeconds(60));
        List<Boolean> reloads = new CopyOnWriteArrayList<>();
        patient.onReload(reloads::add);

        patient.setTimeout(Duration.ofSeconds(2));

        // The follower has begun another round once it shows two commits.
        commit(patient, patient.table("t").put(8, ONE));
        commit(patient, patient.table("t").put(8, TWO));
        assertThat(patient.trouble()).isEmpty();
        cable.stall();
        Awaitility.await()
                .atMost(Duration.ofSeconds(40))
                .until(() -> patient.trouble().isPresent());
        cable.mend();
        assertThat(reloads).isEmpty();
    }

    @Test
    void aSilentStallIsNoticedAndItsSessionsAreEnded() {
        SqlStore hasty = nodes.store("hasty", cable.to(nodes.url()), Duration.ofSeconds(2));
        cable.stall();

        assertThatThrownBy(() -> commit(hasty, hasty.table("t").put(9, ONE))).hasMessageContaining("is not available");
        commit(b, b.table("t").remove(1));
        cable.mend();

        eventually(() -> assertThat(hasty.table("t").keys()).containsExactlyInAnyOrder(2L, 3L));
        eventually(() -> assertThat(hasty.trouble()).isEmpty());
    }

    @Test
    void aCommitWhoseAnswerIsLostIsAcknowledgedAndMadeOnce() {
        assertMadeOnceDespite(Cable.Mishap.UNANSWERED);
    }

    @Test
    void aCommitThatIsLostIsMadeAgainOnce() {
        assertMadeOnceDespite(Cable.Mishap.LOST);
    }

    @Test
    void aCommitWhoseOutcomeCannotBeLearntFailsAndShowsLater() {
        cable.atNextCommit(Cable.Mishap.UNANSWERED_AND_CUT);

        assertThatThrownBy(() -> commit(a, a.table("t").put(9, ONE)))
                .hasMessageContaining("may or may not have been made");
        eventually(() -> assertThat(b.table("t").get(9)).isPresent());
        cable.mend();

        eventually(() -> assertThat(heard).containsExactly(9L));
        assertThat(a.table("t").get(9)).contains(ONE);
    }

    @Test
    void aCommitThatThisNodeCannotReadBackFailsAndIsSaidToHaveBeenMade() {
        CompletableFuture<Void> heldUp = new CompletableFuture<>();
        a.follow(changed -> heldUp.join());
        CompletableFuture<Void> own;
        try {
            commit(b, b.table("t").remove(1));
            eventually(() -> assertThat(heard).containsExactly(1L));
            own = a.commit(List.of(a.table("t").put(9, ONE))).toCompletableFuture();
            // It has the server's answer, and waits for the log.
            eventually(() -> assertThat(
                            Thread.getAllStackTraces().values().stream().flatMap(Stream::of))
                    .anyMatch(frame -> frame.getClassName().endsWith("PostgresFollower")
                            && frame.getMethodName().equals("await")));
            assertThat(own).isNotDone();
            cable.cut();
        } finally {
            heldUp.complete(null);
        }

        assertThatThrownBy(() -> Rig.await(own)).hasMessageContaining("the change was made");
        cable.mend();
        eventually(() -> assertThat(heard).containsExactly(1L, 9L));
    }

    @Test
    void aNodeThatDiesInTheMiddleOfAStatementDoesNotKeepItsLocks() {
        SqlStore hasty = nodes.store("hasty", nodes.url(), Duration.ofSeconds(2));
        cable.atNextCommit(Cable.Mishap.TORN_AND_CUT);
        assertThatThrownBy(() -> commit(a, a.table("t").put(9, ONE))).hasMessageContaining("is not available");
        eventually(() -> assertThat(Cluster.number(nodes.url(), "SELECT count(*) FROM ss_head WHERE xmax::text <> '0'"))
                .isOne());

        eventually(() ->
                assertThat(hasty.commit(List.of(hasty.table("t").put(8, ONE)))).succeedsWithin(Nodes.TIMEOUT));

        assertThat(hasty.table("t").keys()).containsExactlyInAnyOrder(1L, 2L, 3L, 8L);
    }

    private void assertMadeOnceDespite(Cable.Mishap mishap) {
        cable.atNextCommit(mishap);

        commit(a, a.table("t").put(9, ONE), a.journal("j").append(1, "once"));

        assertThat(cable.hasHappened()).isTrue();
        assertThat(a.table("t").get(9)).contains(ONE);
        assertThat(heard).isEmpty();
        assertThat(b.journal("j").read(1, 9)).isEqualTo(Map.of(1L, "once"));
    }

    private void cutOff() {
        cable.cut();
        eventually(() -> assertThat(a.trouble()).isPresent());
    }

    private void changeElsewhereAndMend(String meanwhile) {
        commit(b, b.table("t").remove(1), b.table("t").put(2, TWO));
        commit(b, b.table("t").put(4, ONE));
        Cluster.execute(nodes.url(), meanwhile);
        cable.mend();

        eventually(() -> assertThat(a.trouble()).isEmpty());
        assertThat(rowsOf(a.table("t"))).isEqualTo(Map.of(2L, "02", 3L, "01", 4L, "01"));
        assertThat(heard).containsExactlyInAnyOrder(1L, 2L, 4L);
        commit(a, a.table("t").put(5, ONE));
    }
}
