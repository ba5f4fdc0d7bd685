package tetra.ss.scenarios.nodes;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tetra.ss.dl.api.DiscreetListening.LISTEN;
import static tetra.ss.rig.Rig.HOME;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;
import static tetra.ss.rig.Rig.user;
import static tetra.ss.scenarios.nodes.Nodes.eventually;

import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.api.audit.AuditHead;
import tetra.ss.api.audit.AuditRecord;
import tetra.ss.api.audit.Rollback;
import tetra.ss.api.grant.Grant;
import tetra.ss.api.operations.Problem;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.store.ChangedRows;
import tetra.ss.api.store.Store;
import tetra.ss.dl.Dl;
import tetra.ss.dl.DlConfig;
import tetra.ss.dl.api.Watch;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Rig;
import tetra.ss.store.postgres.PostgresStore;
import tetra.ss.store.postgres.PostgresUrl;
import tetra.ss.store.sql.SqlStore;

/** A primary with a streaming standby, and a database that goes back in time. */
class FailoverIT {
    private static final String WAITING = " FROM pg_stat_activity WHERE wait_event = 'SyncRep'";

    private interface Work {
        void run() throws IOException;
    }

    @RegisterExtension
    final Nodes nodes = new Nodes();

    private final AtomicReference<Work> whileStopped = new AtomicReference<>(() -> {});
    private final AtomicReference<SqlStore> storeOfLastNode = new AtomicReference<>();
    private Cluster primary;
    private Cluster standby;
    private String url;

    @Test
    void withoutItsSynchronousStandbyNothingIsAcknowledgedAndAFailoverLosesNothingThatWas() throws Exception {
        startPair("*");
        Rig a = node("a");
        Grant grant = a.grant(9002, LISTEN, "all");

        standby.crash();
        eventually(() -> assertThat(storeOfLastNode.get().trouble())
                .get()
                .asString()
                .contains("synchronous standby", "none is"));
        assertThatThrownBy(() -> await(a.core().grants().revoke(id(9001), grant.id())))
                .hasMessageContainingAll("suspended", "synchronous standby", "nothing was done");
        assertThat(listens(a, 9002)).isFalse();

        standby.start();
        eventually(() -> assertThat(storeOfLastNode.get().trouble()).isEmpty());
        assertThat(await(a.core().grants().revoke(id(9001), grant.id()))).contains(grant);

        failOver();
        eventually(() -> catchUp(a));
        a.restart();
        a.lab().settle();
        assertThat(a.core().grants().list()).isNotEmpty().doesNotContain(grant);
        assertThat(a.core().problems()).isEmpty();
    }

    @Test
    void aWaitForTheStandbyThatIsCancelledOrGivenUpIsNoSuccess() throws Exception {
        startPair("*");
        SqlStore store = nodes.store("a", url, Duration.ofSeconds(1));
        List<ChangedRows> told = new CopyOnWriteArrayList<>();
        store.follow(told::add);

        for (boolean cancelled : List.of(true, false)) {
            // The standby stays connected, so the node cannot know ahead that a commit would wait in vain.
            requireStandbys("2 (*)");
            long key = cancelled ? 1 : 2;
            CompletionStage<Void> commit = store.commit(List.of(store.table("t").put(key, new byte[] {1})));
            if (cancelled) {
                eventually(() -> assertThat(number("SELECT count(pg_cancel_backend(pid))" + WAITING))
                        .isPositive());
            }

            assertThatThrownBy(() -> await(commit)).hasMessageContaining("may or may not survive a failover");
            assertThat(told).anyMatch(rows -> rows.keys("t").anyMatch(changed -> changed == key));
            assertThat(store.trouble()).get().asString().contains("synchronous standby");
            assertThatThrownBy(() -> catchUp(store)).hasMessageContaining("nothing was done");

            requireStandbys("*");
            eventually(() -> assertThat(store.trouble()).isEmpty());
            catchUp(store);
        }
    }

    @Test
    void aLaggingStandbyIsPromotedUnderARunningNodeAndAStoppedOne() throws Exception {
        startPair("");
        Rig a = node("a");
        Rig b = node("b");
        Dl dl = a.install(new Dl(a.core(), Configs.of(DlConfig.class, Map.of())));
        Grant revokedOnA = a.grant(1003, LISTEN, "all");
        a.grant(9002, LISTEN, "all");
        watch(dl, 9001, 1001);
        watch(dl, 9002, 1004);
        a.call(1001, 1002);
        String written = Cluster.text(primary.url(), "SELECT pg_current_wal_lsn()");
        eventually(() -> assertThat(Cluster.text(standby.url(), "SELECT pg_last_wal_replay_lsn() >= '" + written + "'"))
                .isEqualTo("t"));
        standby.crash();

        a.revoke(1003, LISTEN);
        Grant lost = b.grant(1004, LISTEN, "all");
        a.call(1004, 1003);
        assertThat(listeners(a)).containsExactlyInAnyOrder(9001, 9002);
        catchUp(a);
        AuditHead headOfA = a.core().trail().head();
        AuditHead headOfB = b.core().trail().head();

        whileStopped.set(() -> {
            primary.crash();
            standby.start();
            standby.promote();
        });
        b.restart();

        Map.of(a, headOfA, b, headOfB)
                .forEach((node, head) -> eventually(() -> {
                    node.advance(Duration.ofSeconds(1));
                    assertCritical(node);
                    assertThat(listens(node, 1003)).isFalse();
                    assertThat(records(node))
                            .filteredOn(record -> record.event().permission().equals(Rollback.PERMISSION))
                            .singleElement()
                            .satisfies(record -> {
                                assertThat(record.number()).isEqualTo(head.number() + 1);
                                assertThat(Rollback.lostUpTo(record.event())).contains(head);
                            });
                }));
        assertThat(listeners(a)).containsExactly(9001);
        eventually(() -> assertThat(records(a))
                .anyMatch(record -> record.event().detail().endsWith("its start record is lost")));

        Rig newcomer = node("c");
        assertThat(newcomer.core().grants().list()).isNotEmpty().doesNotContain(revokedOnA, lost);
        assertThat(newcomer.grant(1001, LISTEN, "1002").id()).isGreaterThan(lost.id());

        assertThat(a.core().trail().acknowledgeRollback(id(9001))).isTrue();
        assertThat(a.core().problems()).isEmpty();
        assertCritical(b);
    }

    @Test
    void anOldDumpIsRestoredUnderARunningNodeAndAStoppedOne() throws Exception {
        url = nodes.url();
        Rig a = node("a");
        Rig b = node("b");
        a.grant(9002, LISTEN, "all");
        a.lab().settle();
        b.lab().settle();
        String dump = Cluster.shared().dump(url);
        a.revoke(9002, LISTEN);
        catchUp(b);

        whileStopped.set(() -> Cluster.shared().restore(dump));
        b.restart();

        for (Rig node : List.of(a, b)) {
            eventually(() -> {
                node.advance(Duration.ofSeconds(1));
                assertCritical(node);
                assertThat(records(node))
                        .filteredOn(record -> record.event().permission().equals(Rollback.PERMISSION))
                        .singleElement()
                        .matches(record -> Rollback.lostUpTo(record.event()).isPresent() == node.equals(a));
            });
            assertThat(listens(node, 9002)).isFalse();
        }
    }

    private void startPair(String synchronous) throws IOException {
        primary = nodes.closedAfter(Cluster.primary());
        standby = nodes.closedAfter(primary.standby());
        url = primary.url().replace("/postgres?", ",127.0.0.1:" + standby.port() + "/postgres?")
                + "&hostRecheckSeconds=0";
        eventually(() -> assertThat(number("SELECT count(*) FROM pg_stat_replication WHERE state = 'streaming'"))
                .isOne());
        requireStandbys(synchronous);
    }

    /** Commits wait only once the checkpointer has read the setting, which it does before a checkpoint. */
    private void requireStandbys(String names) {
        Cluster.execute(primary.url(), "ALTER SYSTEM SET synchronous_standby_names = '" + names + "'");
        Cluster.execute(primary.url(), "SELECT pg_reload_conf()");
        eventually(() -> assertThat(Cluster.text(primary.url(), "SHOW synchronous_standby_names"))
                .isEqualTo(names));
        Cluster.execute(primary.url(), "CHECKPOINT");
    }

    private void failOver() throws IOException {
        primary.crash();
        standby.promote();
    }

    private Rig node(String name) {
        return nodes.closedAfter(new Rig(folder -> {
            try {
                whileStopped.getAndSet(() -> {}).run();
            } catch (IOException e) {
                throw new IllegalStateException(e);
            }
            storeOfLastNode.set(new PostgresStore(new PostgresUrl(url), name, Nodes.TIMEOUT));
            return storeOfLastNode.get();
        }));
    }

    private long number(String query) throws SQLException {
        return Cluster.number(primary.url(), query);
    }

    private static void watch(Dl dl, int listener, int target) {
        await(dl.activate(user(listener), Rig.ids(target), Watch.EVERYTHING));
    }

    private static List<Integer> listeners(Rig node) {
        node.lab().settle();
        ServiceContext dl = node.core().contextOf("dl");
        return await(dl.perform(
                Rig.DISPATCHER,
                Action.INTERROGATION,
                () -> completedFuture(dl.listening().sessions().stream()
                        .map(session -> session.access().listener().ssi())
                        .toList())));
    }

    private static void assertCritical(Rig node) {
        assertThat(node.core().problems())
                .anyMatch(problem -> problem.severity() == Problem.Severity.CRITICAL
                        && problem.cause().contains("gone back in time"));
    }

    private static boolean listens(Rig node, int holder) {
        return await(node.core().grants().permits(user(holder), LISTEN, IdentityRange.allOf(HOME)));
    }

    private static List<AuditRecord> records(Rig node) {
        return node.store().journal(Store.nameFor("audit", node.store().node())).read(1, 1_000).values().stream()
                .map(AuditRecord::parse)
                .toList();
    }

    private static void catchUp(Rig node) {
        catchUp(node.store());
        node.lab().settle();
    }

    private static void catchUp(Store store) {
        await(store.commit(List.of()));
    }
}
