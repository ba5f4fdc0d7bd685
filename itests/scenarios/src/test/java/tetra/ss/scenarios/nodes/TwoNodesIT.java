package tetra.ss.scenarios.nodes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;
import static tetra.ss.rig.Rig.ids;
import static tetra.ss.scenarios.nodes.Nodes.eventually;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.api.audit.AuditChain;
import tetra.ss.api.audit.AuditHead;
import tetra.ss.api.audit.AuditRecord;
import tetra.ss.api.audit.AuditTrail;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.grant.Grant;
import tetra.ss.api.grant.Grants;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.store.Store;
import tetra.ss.as.As;
import tetra.ss.as.AsConfig;
import tetra.ss.as.api.Area;
import tetra.ss.as.api.Assignment;
import tetra.ss.as.api.Definition;
import tetra.ss.dl.Dl;
import tetra.ss.dl.DlConfig;
import tetra.ss.dl.api.DiscreetListening;
import tetra.ss.dl.api.Outcome;
import tetra.ss.dl.api.Watch;
import tetra.ss.dl.api.WatchResult;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Setup;
import tetra.ss.store.postgres.PostgresStore;
import tetra.ss.store.postgres.PostgresUrl;

/** Two switches with core and services on one database. Node a is behind a cable. */
class TwoNodesIT {
    private static final Permission ANY = new Permission("test.any");

    @RegisterExtension
    final Nodes nodes = new Nodes();

    private Cable cable;
    private Rig a;
    private Rig b;
    private Dl dlOfA;
    private Dl dlOfB;

    @BeforeEach
    void start() throws IOException {
        cable = nodes.cable();
        a = nodes.rig("a", cable.to(nodes.url()));
        b = nodes.rig("b", nodes.url());
        dlOfA = a.install(new Dl(a.core(), Configs.of(DlConfig.class, Map.of())));
        dlOfB = b.install(new Dl(b.core(), Configs.of(DlConfig.class, Map.of())));
    }

    @AfterEach
    void eachChainVerifies() throws IOException {
        for (Rig node : List.of(a, b)) {
            AuditChain chain = new AuditChain(Files.readString(node.folder().resolve("audit.key")));
            AuditHead head = AuditHead.EMPTY;
            for (AuditRecord record : records(node.store().node())) {
                assertThat(record).isEqualTo(chain.next(head, record.time(), record.event()));
                head = AuditHead.of(record);
            }
        }
    }

    @Test
    void aWatchSetOnOneNodeIsServedOnTheOtherUntilItsGrantIsRevoked() {
        listenOnA();

        Hearing heard = a.observe(() -> {
            b.revoke(9001, DiscreetListening.LISTEN);
            catchUp(a);
        });

        assertThat(heard.typesBy(9001)).contains("D-RELEASE");
        catchUp(b);
        assertThat(b.store().table("dl.watches").keys()).isEmpty();
        assertThat(details("a")).anyMatch(detail -> detail.matches("session .*: grant withdrawn"));
        assertThat(Stream.concat(details("a").stream(), details("b").stream()))
                .containsOnlyOnce("watch: grant withdrawn");
        assertThat(b.core().trail().nodes()).containsExactly("b", "a");
    }

    @Test
    void aWatchEndedOnOneNodeEndsListeningOnTheOther() {
        listenOnA();

        Hearing heard = a.observe(() -> {
            await(dlOfB.deactivate(DISPATCHER, ids(1002), Set.of(Traffic.values())));
            catchUp(a);
        });

        assertThat(heard.typesBy(9001)).contains("D-RELEASE");
    }

    @Test
    void grantsGivenOnBothAtOnceAllHaveIdsOfTheirOwn() {
        List<CompletionStage<Grant>> giving = new ArrayList<>();
        for (int holder = 0; holder < 60; holder++) {
            giving.add(grant(holder % 2 == 0 ? a : b, holder));
        }
        List<Grant> given = giving.stream().map(Rig::await).toList();

        assertThat(given).extracting(Grant::id).doesNotHaveDuplicates();
        for (Rig node : List.of(a, b)) {
            catchUp(node);
            assertThat(node.core().grants().list()).containsAll(given);
        }
    }

    @Test
    void watchesChangedOnBothAtOnceLoseNothing() {
        for (int party : List.of(1001, 1002, 1003, 1004, 2001)) {
            CompletionStage<List<WatchResult>> speech = dlOfA.activate(DISPATCHER, ids(party), watchOn(Traffic.SPEECH));
            CompletionStage<List<WatchResult>> data = dlOfB.activate(DISPATCHER, ids(party), watchOn(Traffic.DATA));
            assertThat(List.of(await(speech).get(0), await(data).get(0)))
                    .allMatch(result -> result.outcome() == Outcome.DONE);

            catchUp(a);
            assertThat(await(dlOfA.interrogate(DISPATCHER, ids(party))).get(0).watch())
                    .contains(Watch.EVERYTHING);
        }
        assertThat(a.store().table("dl.watches").keys()).hasSize(5);
    }

    @Test
    void anAreaDefinedOnOneNodeLimitsCallsOnTheOther() {
        a.install(new As(a.core(), a.lab().sites(), Configs.of(AsConfig.class, Map.of())));
        As as = b.install(new As(b.core(), b.lab().sites(), Configs.of(AsConfig.class, Map.of())));
        for (int site : List.of(2, 3)) {
            await(as.define(DISPATCHER, ids(2001), Map.of(1, Definition.of(Area.SiteList.of(site))), Assignment.NONE));
            catchUp(a);

            assertThat(a.call(1001, Setup.to(2001).area(1)).radios()).containsExactlyInAnyOrder(1001, 1001 + site);
            a.hangUp(1001);
        }
    }

    @Test
    void withoutTheDatabaseCallsGoOnAndWhatEndedMeanwhileIsRecordedAfterwards() {
        listenOnA();
        cable.cut();

        assertThatThrownBy(() -> await(grant(a, 1))).hasMessageContaining("is not available");
        a.hangUp(1001);
        Hearing next = a.call(1001, 1002);
        assertThat(next.typesBy(1001)).contains("D-CONNECT");
        assertThat(next.by(9001)).isEmpty();
        b.revoke(9001, DiscreetListening.LISTEN);
        cable.mend();

        eventually(() -> assertThat(details("a"))
                .anyMatch(detail -> detail.matches("session .*: call released"))
                .anyMatch(detail -> detail.endsWith(": not recorded")));
        assertThat(a.core().grants().list()).isEqualTo(b.core().grants().list());
    }

    @Test
    void aRecordThatWasWrittenUnacknowledgedIsNeitherRepeatedNorForked() {
        listenOnA();
        cable.atNextCommit(Cable.Mishap.UNANSWERED_AND_CUT);
        a.hangUp(1001);
        eventually(() -> assertThat(details("a")).anyMatch(detail -> detail.endsWith("call released")));
        cable.mend();

        eventually(() -> assertThat(grant(a, 1)).succeedsWithin(Nodes.TIMEOUT));
        assertThat(details("a"))
                .filteredOn(detail -> detail.endsWith("call released") && !detail.contains("through"))
                .hasSize(1);
    }

    @Test
    void aGrantWhoseRevocationFailedStaysSuspendedWhenOtherGrantsChange() {
        Grant grant = await(grant(a, 1001));
        cable.cut();
        assertThatThrownBy(() -> await(a.core().grants().revoke(id(9001), grant.id())))
                .hasMessageContaining("suspended");
        await(grant(b, 1002));
        cable.mend();

        eventually(() -> assertThat(permitsOnA(1002)).isTrue());
        assertThat(permitsOnA(1001)).isFalse();
    }

    @Test
    void aNodeThatIsCutOffDoesNotSayThatThereIsNothingToRevoke() {
        cable.cut();
        Grant unseen = await(grant(b, 1001));

        assertThatThrownBy(() -> await(a.core().grants().revoke(id(9001), unseen.id())))
                .hasMessageContainingAll("nothing was revoked", "is not available");
        assertThatThrownBy(() -> await(a.core().grants().revokeAll(id(9001), id(1001), ANY)))
                .hasMessageContaining("nothing was revoked");
    }

    @Test
    void aNodeThatIsBehindRevokesTheGrantsThatItHasNotSeenYet() {
        Grant seen = await(grant(a, 1001));
        CompletableFuture<Void> reached = new CompletableFuture<>();
        CompletableFuture<Void> heldUp = new CompletableFuture<>();
        a.store().follow(changed -> {
            reached.complete(null);
            heldUp.join();
        });
        try {
            Grant other = await(grant(b, 1004));
            await(reached);
            List<Grant> unseen = List.of(await(grant(b, 1001)), await(grant(b, 1002)), await(grant(b, 1003)));
            Grants grants = a.core().grants();
            CompletionStage<List<Grant>> partlyKnown = grants.revokeAll(id(9001), id(1001), ANY);
            CompletionStage<List<Grant>> unknown = grants.revokeAll(id(9001), id(1002), ANY);
            CompletionStage<Optional<Grant>> byId =
                    grants.revoke(id(9001), unseen.get(2).id());
            assertThat(permitsOnA(1001)).isFalse();
            heldUp.complete(null);

            assertThat(await(partlyKnown)).containsExactly(seen, unseen.get(0));
            assertThat(await(unknown)).containsExactly(unseen.get(1));
            assertThat(await(byId)).contains(unseen.get(2));
            catchUp(b);
            assertThat(b.core().grants().list())
                    .filteredOn(grant -> grant.permission().equals(ANY))
                    .containsExactly(other);
        } finally {
            heldUp.complete(null);
        }
    }

    @Test
    void listeningOnANodeThatIsCutOffEndsWhenItIsBack() {
        listenOnA();
        cable.cut();
        b.revoke(9001, DiscreetListening.LISTEN);
        a.lab().settle();
        assertThat(details("a")).noneMatch(detail -> detail.endsWith("grant withdrawn"));

        cable.mend();

        eventually(() -> assertThat(details("a")).anyMatch(detail -> detail.matches("session .*: grant withdrawn")));
    }

    @Test
    void listeningOnANodeThatIsCutOffEndsWhenItsGrantIsRevokedThere() {
        listenOnA();
        cable.cut();

        Hearing heard = a.observe(() -> assertThatThrownBy(
                        () -> await(a.core().grants().revokeAll(id(9001), id(9001), DiscreetListening.LISTEN)))
                .hasMessageContaining("suspended"));

        assertThat(heard.typesBy(9001)).contains("D-RELEASE");
    }

    @Test
    void aNodeAddsNothingToAChainThatANamesakeBeganWithAnotherKey() throws IOException {
        Cable ofFirst = nodes.cable();
        Rig first = nodes.rig("c", ofFirst.to(nodes.url()));
        assertThat(records("c")).isEmpty();
        ofFirst.cut();
        try (Rig namesake = new Rig(folder -> new PostgresStore(new PostgresUrl(nodes.url()), "c", Nodes.TIMEOUT))) {
            await(grant(namesake, 1));
        }
        ofFirst.mend();

        eventually(() -> assertThat(grant(first, 2))
                .failsWithin(Nodes.TIMEOUT)
                .withThrowableThat()
                .withMessageContaining("did not seal this node's trail"));
        assertThat(records("c")).hasSize(1);
    }

    @Test
    void coreThatStartsWithoutTheDatabaseTakesUpItsChainLater() {
        cable.cut();
        eventually(() -> assertThatThrownBy(a.core().trail()::head).isInstanceOf(RefusedException.class));
        a.restartCore();
        assertThatThrownBy(() -> await(grant(a, 1))).hasMessageContaining("audit trail cannot be written");
        cable.mend();

        eventually(() -> assertThat(grant(a, 1)).succeedsWithin(Nodes.TIMEOUT));
    }

    private void listenOnA() {
        await(dlOfB.activate(DISPATCHER, ids(1002), Watch.EVERYTHING));
        catchUp(a);
        assertThat(a.call(1001, 1002).typesBy(9001)).contains("D-SETUP");
    }

    private boolean permitsOnA(int user) {
        return await(a.core().grants().permits(Rig.user(user), ANY, IdentityRange.allOf(Rig.HOME)));
    }

    private List<AuditRecord> records(String node) {
        return b.store().journal(Store.nameFor(AuditTrail.JOURNAL, node)).read(1, 1_000).values().stream()
                .map(AuditRecord::parse)
                .toList();
    }

    private List<String> details(String node) {
        return records(node).stream().map(record -> record.event().detail()).toList();
    }

    /** A commit completes only when all before it are visible. */
    private static void catchUp(Rig node) {
        await(node.store().commit(List.of()));
        node.lab().settle();
    }

    private static CompletionStage<Grant> grant(Rig node, int holder) {
        return node.core().grants().grant(id(9001), id(holder), ANY, IdentityRange.allOf(Rig.HOME), Optional.empty());
    }

    private static Watch watchOn(Traffic traffic) {
        return new Watch(Set.of(traffic), Watch.Calls.ALL, Watch.Joining.AT_ONCE, 0);
    }
}
