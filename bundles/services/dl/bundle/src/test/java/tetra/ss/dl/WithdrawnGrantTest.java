package tetra.ss.dl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tetra.ss.dl.api.DiscreetListening.LISTEN;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;
import static tetra.ss.rig.Rig.ids;
import static tetra.ss.rig.Rig.user;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.grant.Grant;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.store.Change;
import tetra.ss.api.store.Table;
import tetra.ss.dl.api.Watch;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Rig;

/** A watch whose grant was withdrawn never comes alive again, and one whose grant was renewed in time goes on. */
class WithdrawnGrantTest {
    private static final Watch SPEECH = new Watch(Set.of(Traffic.SPEECH), Watch.Calls.ALL, Watch.Joining.AT_ONCE, 0);

    @RegisterExtension
    final Rig rig = new Rig();

    private Dl dl = install();

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aGrantThatIsRevokedAndGivenAgainWhileDlIsAwayRevivesNothing(boolean restart) {
        rig.grant(9002, LISTEN, "all");
        watch(1001);
        rig.stopForGood(dl);
        rig.revoke(9002, LISTEN);
        restartIf(restart);
        rig.grant(9002, LISTEN, "all");
        restartIf(restart);

        dl = install();

        assertThat(rig.call(1001, 1002).by(9002)).isEmpty();
        assertThat(rig.store().table("dl.watches").keys()).isEmpty();
        assertThat(details()).containsOnlyOnce("watch: grant withdrawn");
    }

    @Test
    void aGrantThatRanOutAMomentBeforeTheNextRevivesNothing() {
        await(give("1001", Optional.of(rig.clock().now().plusSeconds(3_600))));
        watch(1001);
        rig.clock().step(Duration.ZERO);
        rig.clock().jump(Duration.ofHours(2));

        rig.grant(9002, LISTEN, "1001");

        assertThat(rig.call(1001, 1002).by(9002)).isEmpty();
    }

    @Test
    void aWatchOnItsWayToASlowDiskDoesNotOutliveItsGrant() {
        Grant first = rig.grant(9002, LISTEN, "1001");
        rig.store().stall();
        dl.activate(user(9002), ids(1001), Watch.EVERYTHING);
        await(dl.interrogate(Rig.DISPATCHER, ids(1002)));
        rig.core().grants().revoke(id(9001), first.id());
        CompletionStage<Grant> second = give("1001", Optional.empty());
        await(dl.interrogate(Rig.DISPATCHER, ids(1002)));

        rig.store().resume();
        await(second);

        assertThat(rig.call(1001, 1002).by(9002)).isEmpty();
        assertThat(rig.store().table("dl.watches").keys()).isEmpty();
    }

    @Test
    void aWatchThatCouldNotBeRemovedHasNoEffectAndOneSetAfterwardsSurvivesARestart() {
        await(give("all", Optional.of(rig.clock().now().plusSeconds(60))));
        watch(1001, 1003);
        rig.store().fail(true);
        rig.advance(Duration.ofSeconds(61));
        rig.clock().step(Duration.ZERO);
        rig.store().fail(false);

        rig.grant(9002, LISTEN, "all");
        assertThat(rig.store().table("dl.watches").keys()).hasSize(2);
        assertThat(rig.call(1001, 1002).by(9002)).isEmpty();
        assertThat(await(dl.activate(user(9002), ids(1003), SPEECH)).get(0).watch())
                .as("nothing of the old watch is kept")
                .contains(SPEECH);
        rig.restart();
        rig.advance(Duration.ofSeconds(61));
        dl = install();

        assertThat(watched()).containsExactly(1003);
        assertThat(details()).filteredOn("watch: grant withdrawn"::equals).hasSize(2);
    }

    @Test
    void aWideGrantIsRefusedWhileTheStoreFailsThoughOlderRecordsWait() {
        rig.store().fail(true);
        await(dl.interrogate(user(9002), ids(1001)));
        rig.lab().settle();

        assertThatThrownBy(() -> await(give("all", Optional.empty()))).isInstanceOf(RefusedException.class);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void afterASweepCoreKeepsNoGapsThatWouldVoidARestoredWatch(boolean byExpiry) {
        for (String over : List.of("1001", "1002", "1003")) {
            await(give(over, Optional.of(rig.clock().now().plusSeconds(60))));
        }
        watch(1001);
        Table watches = rig.store().table("dl.watches");
        long key = watches.keys().findAny().orElseThrow();
        Change restored = watches.put(key, watches.get(key).orElseThrow());
        if (byExpiry) {
            rig.advance(Duration.ofSeconds(61));
        } else {
            await(rig.core().grants().revokeAll(id(9001), id(9002), LISTEN));
        }

        rig.observe(() -> rig.grant(9002, LISTEN, "all"));
        rig.observe(() -> await(rig.store().commitAndAnnounce(List.of(restored))));

        assertThat(watched()).containsExactly(1001);
    }

    @Test
    void aRenewalWhileDlIsAwayKeepsTheWatchesThatItCovers() {
        Grant first = rig.grant(9002, LISTEN, "1001..1004");
        watch(1001, 1004);
        rig.stopForGood(dl);
        rig.revoke(9001, LISTEN);
        rig.grant(9002, LISTEN, "1001..1002");
        await(rig.core().grants().revoke(id(9001), first.id()));
        rig.grant(9002, LISTEN, "all");
        rig.restart();

        dl = install();

        assertThat(watched()).containsExactly(1001);
        assertThat(rig.store().table("core.grant-gaps").keys())
                .as("only the row that voids the others")
                .containsExactly(0L);
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void aWatchLastsExactlyAsLongAsItsTargetIsCoveredWithoutABreak(long seed) {
        Random random = new Random(seed);
        List<Grant> held = new ArrayList<>();
        Set<Integer> expected = new HashSet<>();
        for (int round = 0; round < 12; round++) {
            int target = 1001 + random.nextInt(4);
            held.add(rig.grant(9002, LISTEN, target + ".." + (target + 1)));
            watch(target, target + 1);
            expected.addAll(List.of(target, target + 1));
            rig.stopForGood(dl);
            for (int step = 0; step < 4; step++) {
                if (!held.isEmpty() && random.nextInt(5) < 3) {
                    await(rig.core()
                            .grants()
                            .revoke(
                                    id(9001),
                                    held.remove(random.nextInt(held.size())).id()));
                } else {
                    int first = 1000 + random.nextInt(6);
                    held.add(rig.grant(9002, LISTEN, first + ".." + (first + random.nextInt(4))));
                }
                expected.removeIf(
                        ssi -> held.stream().noneMatch(grant -> grant.over().contains(id(ssi))));
            }
            dl = install();
            assertThat(watched()).as("round %d", round).containsExactlyInAnyOrderElementsOf(expected);
        }
    }

    private CompletionStage<Grant> give(String over, Optional<Instant> until) {
        return rig.core().grants().grant(id(9001), id(9002), LISTEN, IdentityRange.parse(over, Rig.HOME), until);
    }

    private void watch(int... targets) {
        await(dl.activate(user(9002), ids(targets), Watch.EVERYTHING));
    }

    private List<Integer> watched() {
        return IntStream.rangeClosed(1001, 1005)
                .filter(ssi -> await(dl.interrogate(user(9002), ids(ssi)))
                        .get(0)
                        .watch()
                        .isPresent())
                .boxed()
                .toList();
    }

    private List<String> details() {
        return rig.audit().stream().map(AuditEvent::detail).toList();
    }

    private void restartIf(boolean restart) {
        if (restart) {
            rig.restart();
        }
    }

    private Dl install() {
        return rig.install(new Dl(rig.core(), Configs.of(DlConfig.class, Map.of())));
    }
}
