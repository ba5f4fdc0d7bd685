package tetra.ss.dl;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.dl.api.DiscreetListening.LISTEN;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;
import static tetra.ss.rig.Rig.ids;
import static tetra.ss.rig.Rig.user;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Party;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.listening.Access;
import tetra.ss.api.listening.Session;
import tetra.ss.api.operations.Problem;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.cmce.element.BasicService;
import tetra.ss.codec.cmce.element.CommunicationType;
import tetra.ss.codec.cmce.element.DemandPriority;
import tetra.ss.dl.api.Watch;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Rig;

/** The trail alone tells who heard a user, when, for how long and under which grant. */
class WhoHeardWhomTest {
    private static final Requester MONITOR = user(9002);

    @RegisterExtension
    final Rig rig = new Rig("user 9003 site 1");

    private final Dl dl = rig.install(new Dl(rig.core(), Configs.of(DlConfig.class, Map.of())));

    @BeforeEach
    void stopTheClock() {
        rig.clock().step(Duration.ZERO);
    }

    @Test
    void aSessionIsFoundUnderEveryWatchedPartyAndBothEndsOfTheCall() {
        long group = grant("2001");
        long member = grant("1002");
        watch(1002, 2001);
        rig.call(1001, 2001);
        pass(12_040);
        rig.hangUp(1001);

        assertThat(about(2001)).containsExactly(started(group), ended(group, "12.040", "call released"));
        assertThat(about(1002)).containsExactly(started(member), ended(member, "12.040", "call released"));
        String through = group + " through 901-1-2001";
        assertThat(about(1001)).containsExactly(started(through), ended(through, "12.040", "call released"));
        assertThat(about(1003)).isEmpty();
    }

    @Test
    void aMemberWhoTalksIsFoundThoughNobodyWatchesThem() {
        long group = grant("2001");
        rig.call(1001, 2001);
        rig.cease(1001);
        rig.talk(1002, DemandPriority.LOW);
        watch(2001);
        pass(1_000);
        rig.cease(1002);
        rig.talk(1003, DemandPriority.LOW);
        pass(2_000);
        rig.hangUp(1001);

        String through = group + " through 901-1-2001";
        assertThat(about(1002)).containsExactly(started(through), ended(through, "3.000", "call released"));
        assertThat(about(1003)).containsExactly(started(through), ended(through, "2.000", "call released"));
        assertThat(about(1004)).isEmpty();
    }

    @Test
    void everyPartysStartIsOnDiskBeforeTheMonitorHears() {
        grant("all");
        rig.call(1001, 2001);
        rig.callControl().throwAt("attach");
        watch(1002, 1003);

        assertThat(rig.audit())
                .filteredOn(event -> event.detail().startsWith("session"))
                .extracting(event -> event.kind() + " " + event.target().first())
                .startsWith("STARTED 1002", "STARTED 1003", "STARTED 1001", "STARTED 2001", "ENDED 1002");
    }

    @Test
    void aPartyIsHeardFromEnteringUntilLeaving() {
        long all = grant("all");
        watch(2001, 1003);
        rig.power(1003, false);
        rig.call(1001, 2001);
        pass(5_000);
        rig.power(1003, true);
        pass(2_000);
        rig.power(1003, false);
        rig.power(1001, false);
        pass(1_000);
        rig.power(1003, true);
        rig.power(1001, true);
        pass(3_000);
        rig.hangUp(1001);

        assertThat(about(1003))
                .containsExactly(
                        started(all),
                        ended(all, "2.000", "party left"),
                        started(all),
                        ended(all, "3.000", "call released"));
        String through = all + " through 901-1-2001";
        assertThat(about(1001))
                .containsExactly(
                        started(through),
                        ended(through, "7.000", "party left"),
                        started(through),
                        ended(through, "3.000", "call released"));
        assertThat(about(2001)).containsExactly(started(all), ended(all, "11.000", "call released"));
    }

    @Test
    void aWatchThatComesInMidCallStartsARecordAndItsRemovalHidesNoHearing() {
        long all = grant("all");
        watch(2001);
        rig.call(1001, 2001);
        pass(1_000);
        watch(1004);
        pass(2_000);
        rig.observe(() -> await(dl.deactivate(MONITOR, ids(1004), Set.of(Traffic.values()))));
        pass(4_000);
        rig.observe(() -> await(dl.deactivate(MONITOR, ids(2001), Set.of(Traffic.values()))));

        assertThat(about(1004)).containsExactly(started(all), ended(all, "6.000", "watch deactivated"));
    }

    @Test
    void aTransferEndsOnePartysRecordAndStartsTheOthers() {
        long own = grant("1001");
        watch(1001);
        rig.call(1001, 1002);
        pass(1_500);
        BasicService speech = BasicService.speech(CommunicationType.INDIVIDUAL);
        Call transferred =
                Call.builder(1, Party.of(id(1001)), Party.of(id(1003)), speech).build();
        rig.callControl().throwAt("participants");
        await(rig.core().decide(CallEvent.of(CallEvent.Kind.TRANSFER, transferred)));
        pass(500);
        await(rig.core().decide(CallEvent.of(CallEvent.Kind.RELEASE, transferred)));

        String through = own + " through 901-1-1001";
        assertThat(about(1002)).containsExactly(started(through), ended(through, "1.500", "call transferred"));
        assertThat(about(1003)).containsExactly(started(through), ended(through, "0.500", "call released"));
    }

    @Test
    void theRecordsFollowTheGrantThatIsInForce() {
        long first = grant("2001");
        long member = grant("1002");
        watch(1002, 2001);
        rig.call(1002, 2001);
        long second = grant("2001");
        pass(1_000);
        rig.observe(() -> await(rig.core().grants().revoke(id(9001), first)));
        rig.observe(() -> await(rig.core().grants().revoke(id(9001), member)));
        pass(2_000);
        rig.hangUp(1002);

        String changed = "goes on under another grant";
        assertThat(about(2001))
                .containsExactly(
                        started(first),
                        ended(first, "1.000", changed),
                        started(second),
                        ended(second, "2.000", "call released"));
        String through = second + " through 901-1-2001";
        assertThat(about(1002))
                .containsExactly(
                        started(member),
                        ended(member, "1.000", changed),
                        started(through),
                        ended(through, "2.000", "call released"));
    }

    @Test
    void anIntrusionIsFoundUnderTheSamePartiesAsItsAttachment() {
        await(dl.activate(DISPATCHER, ids(1003, 2001), Watch.EVERYTHING));
        rig.call(1001, 2001);
        await(dl.intrude(DISPATCHER, 1));

        assertThat(rig.audit())
                .filteredOn(event -> event.detail().endsWith(": intruder"))
                .extracting(event -> event.target().first())
                .containsExactlyInAnyOrder(1001, 1003, 2001);
    }

    @ParameterizedTest
    @ValueSource(ints = {1001, 1002, 2001})
    void aSupervisorSeesTheSessionUnderTheirOwnTargetAlone(int supervised) {
        grant("all");
        watch(1002, 2001);
        rig.call(1001, 2001);
        rig.grant(9003, LISTEN, "1003");
        assertThat(await(rig.core().monitor().listening(user(9003)))).isEmpty();

        rig.grant(9003, LISTEN, String.valueOf(supervised));
        assertThat(await(rig.core().monitor().listening(user(9003))))
                .extracting(Session::access)
                .containsExactly(Access.own(MONITOR, LISTEN, id(supervised)));
    }

    @Test
    void aDetachThatThrowsIsRepeatedAndOnlyThenRecorded() {
        long all = grant("all");
        watch(1001);
        rig.call(1001, 1002);
        rig.callControl().throwAt("detach");
        assertThat(rig.revoke(9002, LISTEN).all()).isEmpty();
        pass(3_000);
        assertThat(about(1001)).noneMatch(record -> record.startsWith("ENDED"));
        assertThat(rig.core().problems()).extracting(Problem::severity).containsExactly(Problem.Severity.CRITICAL);

        rig.callControl().throwAt();
        assertThat(pass(1_000).typesBy(9002)).containsExactly("D-RELEASE");
        assertThat(about(1001)).endsWith(ended(all, "4.000", "grant withdrawn"));
        assertThat(rig.core().problems()).isEmpty();
    }

    private long grant(String over) {
        return rig.grant(9002, LISTEN, over).id();
    }

    private void watch(int... parties) {
        rig.observe(() -> await(dl.activate(MONITOR, ids(parties), Watch.EVERYTHING)));
    }

    private Hearing pass(long millis) {
        return rig.observe(() -> rig.clock().step(Duration.ofMillis(millis)));
    }

    private List<String> about(int party) {
        return rig.audit().stream()
                .filter(event ->
                        event.target().contains(id(party)) && event.detail().startsWith("session"))
                .peek(event -> assertThat(event.holder()).isEqualTo(MONITOR.identity()))
                .map(event -> event.kind() + " " + event.detail())
                .toList();
    }

    private static String started(Object grant) {
        return "STARTED session 1, call 1, grant " + grant + ": attached";
    }

    private static String ended(Object grant, String seconds, String reason) {
        return "ENDED session 1, call 1, grant " + grant + ", lasted " + seconds + " s: " + reason;
    }
}
