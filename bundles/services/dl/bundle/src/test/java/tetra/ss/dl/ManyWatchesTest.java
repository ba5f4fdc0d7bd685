package tetra.ss.dl;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.dl.api.DiscreetListening.INTRUDE;
import static tetra.ss.dl.api.DiscreetListening.LISTEN;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;
import static tetra.ss.rig.Rig.ids;
import static tetra.ss.rig.Rig.user;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Party;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.grant.Grant;
import tetra.ss.api.grant.GrantBatch;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.codec.cmce.element.BasicService;
import tetra.ss.codec.cmce.element.CommunicationType;
import tetra.ss.dl.api.MonitoredCall;
import tetra.ss.dl.api.Outcome;
import tetra.ss.dl.api.Watch;
import tetra.ss.dl.api.WatchResult;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Rig;

/** DL's work, counted: none grows with a table that it need not read, and no turn grows with any table. */
class ManyWatchesTest {
    private static final int FIRST = 100_000;
    private static final int MANY = 8_000;
    /** Less than one question for each of the watches or calls. */
    private static final long ONE_TURN = 4_000;

    @RegisterExtension
    final Rig rig = new Rig("user 100000..107999 site 3");

    private CountedRuntime work = new CountedRuntime(rig.core());
    private Dl dl = install();

    @Test
    void anothersRevocationAndARestartGoThroughSingleGrantsAndWatchesInShortTurns() {
        grantEach(9002, FIRST, MANY);
        watchMany(9002);
        rig.grant(1001, LISTEN, "1002");

        work.reset();
        rig.revoke(9001, INTRUDE);
        assertThat(work.total()).as("for another permission").isLessThan(10);
        rig.revoke(1001, LISTEN);
        assertThat(work.longestTurn()).isLessThan(ONE_TURN);

        rig.restart();
        work = new CountedRuntime(rig.core());
        dl = new Dl(work, Configs.of(DlConfig.class, Map.of()));
        work.reset();
        rig.install(dl);
        assertThat(work.longestTurn()).isLessThan(ONE_TURN);
        assertThat(rig.call(FIRST + MANY - 1, 1002).typesBy(9002)).contains("D-SETUP");
        assertThat(rig.store().table("dl.watches").keys()).hasSize(MANY);
    }

    @Test
    void aRevocationRemovesEveryWatchInShortTurnsThoughTheGrantIsGivenAgainAtOnce() {
        Grant first = rig.grant(9002, LISTEN, "all");
        watchMany(9002);

        work.reset();
        rig.core().grants().revoke(id(9001), first.id());
        rig.grant(9002, LISTEN, "all");
        await(dl.activate(user(9002), ids(FIRST), Watch.EVERYTHING));

        assertThat(rig.audit())
                .filteredOn(event -> event.detail().equals("watch: grant withdrawn"))
                .hasSize(MANY);
        assertThat(work.longestTurn()).isLessThan(ONE_TURN);
        assertThat(rig.store().table("dl.watches").keys()).hasSize(1);
        assertThat(rig.call(FIRST, 1002).typesBy(9002)).contains("D-SETUP");
    }

    @Test
    void requestsDoNotGoThroughOtherPeoplesCalls() {
        dl = rig.update(dl, () -> new Dl(work, Configs.of(DlConfig.class, Map.of("provisionalPdus", true))));
        rig.call(1001, 1002);
        connectMany();

        work.reset();
        assertThat(rig.observe(() -> await(dl.activate(DISPATCHER, ids(1001), Watch.EVERYTHING)))
                        .typesBy(9001))
                .contains("D-SETUP");
        assertThat(await(dl.calls(DISPATCHER))).hasSize(1);
        await(dl.interrogate(DISPATCHER, ids(1001)));
        assertThat(rig.ask(9002, DlWire.onCall(DlWire.MONITOR, 1))).hasSize(1);
        rig.observe(() -> await(dl.deactivate(DISPATCHER, ids(1001), Set.of(Traffic.values()))));

        assertThat(work.total()).isLessThan(500);
    }

    @Test
    void whereTheSwitchCannotNameAPartysCallsAllAreReviewedInShortTurns() {
        rig.callControl().throwAt("callsOf");
        connectMany();

        work.reset();
        rig.observe(() -> await(dl.activate(DISPATCHER, ids(FIRST + MANY - 1), Watch.EVERYTHING)));
        dl = rig.update(dl, () -> new Dl(work, Configs.of(DlConfig.class, Map.of())));

        assertThat(work.longestTurn()).isLessThan(ONE_TURN);
        assertThat(await(dl.calls(DISPATCHER)))
                .extracting(MonitoredCall::watched)
                .containsExactly(id(FIRST + MANY - 1));
    }

    @Test
    void aPartyHasNoMoreMonitorsThanOneCallCanHave() {
        List<Grant> grants = IntStream.rangeClosed(FIRST, FIRST + Offer.MAX_PER_CALL)
                .mapToObj(holder -> grant(holder, 1001))
                .toList();
        await(rig.core().grants().apply(id(9001), new GrantBatch("a test", grants, Set.of(), List.of(), List.of())));

        List<Outcome> outcomes = grants.stream()
                .map(grant -> await(dl.activate(user(grant.holder().ssi()), ids(1001), Watch.EVERYTHING)))
                .flatMap(results -> results.stream().map(WatchResult::outcome))
                .toList();

        assertThat(outcomes.subList(0, Offer.MAX_PER_CALL)).containsOnly(Outcome.DONE);
        assertThat(outcomes).last().isEqualTo(Outcome.ANY_REASON);
    }

    private void grantEach(int holder, int first, int count) {
        List<Grant> grants = IntStream.range(first, first + count)
                .mapToObj(target -> grant(holder, target))
                .toList();
        await(rig.core().grants().apply(id(9001), new GrantBatch("a test", grants, Set.of(), List.of(), List.of())));
    }

    private static Grant grant(int holder, int target) {
        return new Grant(0, id(holder), LISTEN, new IdentityRange(Rig.HOME, target, target), Optional.empty());
    }

    private void watchMany(int monitor) {
        for (int from = FIRST; from < FIRST + MANY; from += 1_000) {
            await(dl.activate(user(monitor), new IdentityRange(Rig.HOME, from, from + 999).asList(), Watch.EVERYTHING));
        }
        rig.lab().settle();
    }

    /** Reports the calls to core directly, since the lab would take long to make them. */
    private void connectMany() {
        BasicService speech = BasicService.speech(CommunicationType.INDIVIDUAL);
        for (int at = 0; at < MANY; at++) {
            Call call = Call.builder(FIRST + at, Party.of(id(FIRST + at)), Party.of(id(1004)), speech)
                    .airIdentifier(100 + at)
                    .build();
            rig.core().decide(CallEvent.of(CallEvent.Kind.CONNECT, call));
        }
        rig.lab().settle();
    }

    private Dl install() {
        return rig.install(new Dl(work, Configs.of(DlConfig.class, Map.of())));
    }
}
