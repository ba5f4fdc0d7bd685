package tetra.ss.dl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static tetra.ss.dl.DlWire.ack;
import static tetra.ss.dl.DlWire.cleared;
import static tetra.ss.dl.DlWire.inform;
import static tetra.ss.dl.DlWire.onCall;
import static tetra.ss.dl.DlWire.pdu;
import static tetra.ss.dl.DlWire.talking;
import static tetra.ss.dl.api.DiscreetListening.FORCE_RELEASE;
import static tetra.ss.dl.api.DiscreetListening.INTRUDE;
import static tetra.ss.dl.api.DiscreetListening.LISTEN;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;
import static tetra.ss.rig.Rig.ids;
import static tetra.ss.rig.Rig.user;
import static tetra.ss.rig.Wire.bits;
import static tetra.ss.rig.Wire.n;
import static tetra.ss.rig.Wire.ssi;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.codec.cmce.DSetup;
import tetra.ss.codec.cmce.DTxGranted;
import tetra.ss.codec.cmce.UInfo;
import tetra.ss.codec.cmce.element.BasicService;
import tetra.ss.codec.cmce.element.CommunicationType;
import tetra.ss.codec.cmce.element.DemandPriority;
import tetra.ss.codec.cmce.element.Duplex;
import tetra.ss.codec.cmce.element.Modify;
import tetra.ss.codec.cmce.element.RequestPermission;
import tetra.ss.codec.cmce.element.TransmissionGrant;
import tetra.ss.codec.identity.Ssi;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.dl.api.DiscreetListening;
import tetra.ss.dl.api.Indication;
import tetra.ss.dl.api.MonitoredCall;
import tetra.ss.dl.api.Outcome;
import tetra.ss.dl.api.Watch;
import tetra.ss.dl.api.WatchResult;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Setup;
import tetra.ss.rig.Wire;

class DlTest {
    private static final Set<Traffic> BOTH = Set.of(Traffic.values());
    private static final Watch ASKING = new Watch(BOTH, Watch.Calls.ALL, Watch.Joining.ON_ACCEPTING, 0);

    @RegisterExtension
    final Rig rig = new Rig("unsubscribed 1005 dl");

    private Dl dl = rig.install(dl(true));

    @Test
    void watchesAreManagedByRangeWithOneAckForEachOutcome() {
        String range = bits("1111", ssi(1003), ssi(1006));
        String options = bits("1 0", n(30, 8));
        assertThat(rig.ask(9001, pdu(5, range, "11 1", options)))
                .containsExactly(
                        pdu(6, range, "1 0011 0000 11", options),
                        pdu(6, range, "1 0100 0110"),
                        pdu(6, range, "1 1000 0011"));
        String list = bits("0010", ssi(1003), ssi(2001));
        assertThat(rig.ask(9001, pdu(5, "0001", ssi(1003), "01 0")))
                .containsExactly(pdu(6, "0001", ssi(1003), "0 0000 10", options));
        rig.restart();
        dl = rig.install(dl(true));
        assertThat(rig.ask(9001, pdu(9, list)))
                .containsExactly(pdu(10, list, "1 01 0000 10", options), pdu(10, list, "1 10 0000 00"));
    }

    @Test
    void aVersionThatIsStoppingStillAnswersWhatCoreHasGivenIt() {
        List<Tsi> many = IntStream.range(1001, 2001).mapToObj(Rig::id).toList();
        dl.deactivate();

        assertThat(Rig.await(dl.activate(Rig.DISPATCHER, many, Watch.EVERYTHING)))
                .hasSize(1_000);
        assertThat(Rig.await(dl.interrogate(Rig.DISPATCHER, many)).get(0).watch())
                .isPresent();
        assertThat(Rig.await(dl.calls(Rig.DISPATCHER))).isEmpty();
        assertThat(rig.counter("faults.dl")).isZero();
    }

    @Test
    void aStrangerIsRefusedAlikeWhetherOrNotThereIsAWatchAndIsRecorded() {
        watch(Watch.EVERYTHING, 1001);
        String list = bits("0011", ssi(1001), ssi(1002), ssi(3000));
        assertThat(rig.ask(1001, pdu(9, list))).containsExactly(pdu(10, list, "0 0010"));
        assertThat(rig.ask(9002, pdu(5, list, "11 1 0 1", n(0, 8)))).containsExactly(pdu(6, list, "0 0010"));
        assertThat(rig.ask(9002, pdu(5, list, "11 0"))).containsExactly(pdu(6, list, "0 0010"));
        assertThat(rig.audit())
                .filteredOn(event ->
                        event.kind() == AuditEvent.Kind.REFUSED && event.actor().equals(id(9002)))
                .extracting(event -> event.target().toString())
                .containsExactly("901-1-1001..1002", "901-1-3000", "901-1-1001..1002", "901-1-3000");
        rig.call(1001, 1002);
        assertThat(rig.ask(9002, onCall(DlWire.MONITOR, 1))).containsExactly(ack(DlWire.MONITOR_ACK, 1, 2));
        assertThat(rig.audit())
                .last()
                .extracting(event -> event.target().toString(), AuditEvent::detail)
                .containsExactly("901-1-1001..1002", "call 1: not authorized");
    }

    @Test
    void theLicenceLimitsNewWatchesButNotChangesToOldOnes() {
        rig.lab().licence().limit("dl.watches", 2);
        watch(ASKING, 1001);
        assertThat(await(dl.activate(DISPATCHER, ids(1002, 1003, 1001), Watch.EVERYTHING)))
                .extracting(WatchResult::outcome)
                .containsExactly(Outcome.DONE, Outcome.NOT_LICENSED, Outcome.DONE);
    }

    @Test
    void badRequestsAreRefusedByCause() {
        String everyone = bits("1111", ssi(0), ssi(0xFFFFFF));
        assertThat(rig.ask(9001, pdu(9, everyone))).containsExactly(pdu(10, everyone, "0 0100"));
        assertThat(rig.ask(9001, pdu(5, "0001", ssi(1001), "00 0")))
                .containsExactly(pdu(6, "0001", ssi(1001), "0 0101"));
        assertThat(rig.ask(9001, "010100 01011 000")).containsExactly(ack(DlWire.MONITOR_ACK, 0, 5));
        assertThat(rig.ask(9001, onCall(DlWire.MONITOR, 9))).containsExactly(ack(DlWire.MONITOR_ACK, 9, 8));
    }

    @Test
    void aMonitorIsToldJoinedAndKeptUpToDateUntilTheCallClears() {
        watch(Watch.EVERYTHING, 1002);
        Hearing start = rig.call(1001, 1002);
        assertThat(start.ssBy(9001)).containsExactly(inform(1, 1002, 1001, 1002, "0110"), talking(1, 1001));
        assertThat(start.one(9001, DSetup.class).permission()).isEqualTo(RequestPermission.NOT_ALLOWED);
        assertThat(rig.talk(1002, DemandPriority.PRE_EMPTIVE).ssBy(9001)).containsExactly(talking(1, 1002));
        BasicService data = BasicService.data(CommunicationType.INDIVIDUAL);
        assertThat(rig.send(1001, UInfo.of(1, false).withModify(new Modify(Duplex.SIMPLEX, data)))
                        .ssBy(9001))
                .containsExactly(onCall(21, 1, n(data.code(), 8)));
        Hearing end = rig.hangUp(1001);
        assertThat(end.typesBy(9001)).containsExactly("D-RELEASE", "D-FACILITY");
        assertThat(end.ssBy(9001)).containsExactly(cleared(1));
        assertThat(rig.audit())
                .filteredOn(event -> event.target().contains(id(1002)))
                .extracting(event -> event.detail().replaceFirst(", grant .*:", ":"))
                .containsExactly(
                        "watch on speech and data",
                        "told of call 1",
                        "session 1, call 1: attached",
                        "session 1, call 1: call released");
    }

    @Test
    void aCallInProgressIsReportedAtActivationAndLeftAtDeactivation() {
        rig.call(1001, 2001);
        assertThat(watch(Watch.EVERYTHING, 2001).ssBy(9001))
                .containsExactly(inform(1, 2001, 1001, 2001, "1110"), talking(1, 1001));
        rig.lab().licence().set("dl", false);
        Hearing ended = rig.observe(() -> await(dl.deactivate(DISPATCHER, ids(2001), BOTH)));
        assertThat(ended.radios()).containsExactly(9001);
        assertThat(ended.typesBy(9001)).contains("D-RELEASE");
    }

    @Test
    void basicServiceAndGroupCallOnlyNarrowAWatch() {
        watch(new Watch(Set.of(Traffic.SPEECH), Watch.Calls.GROUP_ONLY, Watch.Joining.AT_ONCE, 0), 1002);
        for (Setup unwatched : List.of(Setup.to(1002), Setup.to(2001).data())) {
            assertThat(rig.call(1001, unwatched).by(9001)).isEmpty();
            rig.hangUp(1001);
        }
        assertThat(rig.call(1001, 2001).typesBy(9001)).contains("D-SETUP");
    }

    @Test
    void informAckAcceptsOrSaysNoOrNever() {
        watch(ASKING, 1001);
        assertThat(rig.call(1001, 1002).typesBy(9001)).containsExactly("D-FACILITY");
        assertThat(send(onCall(8, 1, "01")).typesBy(9001)).containsExactly("D-FACILITY");
        assertThat(send(onCall(DlWire.MONITOR, 1)).typesBy(9001)).contains("D-SETUP");
        rig.hangUp(1001);

        rig.call(1001, 1002);
        assertThat(send(onCall(8, 2, "00")).ssBy(9001))
                .containsExactly(talking(2, 1001), ack(DlWire.MONITOR_ACK, 2, 0));
        rig.hangUp(1001);

        rig.call(1001, 1002);
        send(onCall(8, 3, "10"));
        assertThat(send(onCall(DlWire.MONITOR, 3)).ssBy(9001)).containsExactly(ack(DlWire.MONITOR_ACK, 3, 8));
        assertThat(rig.hangUp(1001).by(9001)).isEmpty();
    }

    @Test
    void theDelayTimerClosesAnUnansweredInformAcrossAnUpdate() {
        watch(new Watch(BOTH, Watch.Calls.ALL, Watch.Joining.ON_ACCEPTING, 200), 1001, 1003);
        rig.call(1001, 1002);
        rig.call(1003, 1004);
        dl = rig.update(dl, () -> dl(true));
        assertThat(await(dl.answer(DISPATCHER, 2, DiscreetListening.Answer.ACCEPT)))
                .isEqualTo(Outcome.DONE);
        rig.advance(Duration.ofSeconds(200));
        assertThat(await(dl.calls(DISPATCHER)))
                .extracting(MonitoredCall::id, MonitoredCall::hearing)
                .containsExactly(tuple(2L, true));
    }

    @Test
    void aMonitorLeavesForNowOrForGood() {
        watch(Watch.EVERYTHING, 1001);
        rig.call(1001, 1002);
        assertThat(send(onCall(19, 1, "1")).typesBy(9001)).contains("D-RELEASE");
        assertThat(rig.cease(1001).by(9001)).isEmpty();
        assertThat(send(onCall(DlWire.MONITOR, 1)).typesBy(9001)).contains("D-SETUP");
        assertThat(rig.hangUp(9001).typesBy(9001)).containsExactly("D-RELEASE");
        assertThat(await(dl.monitor(DISPATCHER, 1))).isEqualTo(Outcome.DONE);
        assertThat(send(onCall(19, 1, "0")).typesBy(9001)).contains("D-RELEASE");
        assertThat(await(dl.monitor(DISPATCHER, 1))).isEqualTo(Outcome.NO_SUCH_CALL);
    }

    @Test
    void severalWatchedUsersInOneCallGiveOneInformAndALaterOneAnAddOn() {
        watch(Watch.EVERYTHING, 1002, 1003, 1004);
        rig.power(1004, false);
        assertThat(rig.call(1001, 2001).ssBy(9001))
                .containsExactly(inform(1, 1002, 1001, 2001, "0111"), talking(1, 1001));
        assertThat(rig.power(1004, true).ssBy(9001)).containsExactly(onCall(12, 1, ssi(1004)));
        rig.hangUp(1002);
        assertThat(await(dl.calls(DISPATCHER)))
                .extracting(MonitoredCall::watched, MonitoredCall::hearing)
                .containsExactly(tuple(id(1003), true));
        rig.hangUp(1003);
        Hearing last = rig.hangUp(1004);
        assertThat(last.typesBy(9001)).containsExactly("D-RELEASE", "D-FACILITY");
        assertThat(last.ssBy(9001)).containsExactly(cleared(1));
        assertThat(rig.call(1004, 2001).ssBy(9001)).contains(inform(1, 1004, 1001, 2001, "1110"));
    }

    @Test
    void severalMonitorsShareACallAndOneMonitorHasSeveral() {
        rig.grant(9002, LISTEN, "1001");
        watch(Watch.EVERYTHING, 1001, 1003);
        await(dl.activate(Rig.user(9002), ids(1001), Watch.EVERYTHING));
        rig.call(1001, 1002);
        rig.call(1003, 1004);
        assertThat(rig.cease(1001).radios()).containsExactlyInAnyOrder(1001, 1002, 9001, 9002);
        assertThat(rig.cease(1003).radios()).containsExactlyInAnyOrder(1003, 1004, 9001);
        assertThat(rig.revoke(9002, LISTEN).radios()).containsExactly(9002);
        assertThat(await(dl.calls(DISPATCHER)))
                .extracting(MonitoredCall::hearing)
                .containsExactly(true, true);
    }

    @Test
    void clirIsOverriddenForTheMonitorAloneEvenWithoutProvisionalPdus() {
        dl = rig.update(dl, () -> dl(false));
        List<Indication> wired = new CopyOnWriteArrayList<>();
        dl.addListener(wired::add);
        watch(Watch.EVERYTHING, 1002);
        Hearing start = rig.call(1001, Setup.to(1002).clir());
        assertThat(start.one(9001, DSetup.class).callingParty()).contains(new Ssi(1001));
        assertThat(start.one(1002, DSetup.class).callingParty()).isEmpty();
        rig.cease(1001);
        Hearing grant = rig.talk(1001, DemandPriority.LOW);
        assertThat(grant.one(9001, DTxGranted.class).transmittingParty()).contains(new Ssi(1001));
        assertThat(grant.one(1002, DTxGranted.class).transmittingParty()).isEmpty();
        assertThat(Stream.of(start, grant, rig.hangUp(1001)).flatMap(heard -> heard.ssBy(9001).stream()))
                .isEmpty();
        assertThat(wired)
                .extracting(Indication::kind)
                .containsExactly(
                        Indication.Kind.INFORM,
                        Indication.Kind.TALKING,
                        Indication.Kind.TALKING,
                        Indication.Kind.CLEARED);
        assertThat(rig.ask(9001, pdu(9, "0001", ssi(1002)))).containsExactly(bits("010100 00001 01001 0"));
    }

    @Test
    void intrusionTakesTheFloorAndEndsWithItsOwnGrant() {
        watch(Watch.EVERYTHING, 1001);
        rig.call(1001, 1002);
        Hearing heard = send(onCall(DlWire.INTRUDE, 1));
        assertThat(heard.ssBy(9001)).contains(ack(DlWire.INTRUDE_ACK, 1, 0));
        assertThat(heard.ssBy(9001)).as("the floor is the monitor's own").contains(onCall(17, 1, ssi(9001), "00"));
        assertThat(heard.one(9001, DTxGranted.class).grant()).isEqualTo(TransmissionGrant.GRANTED);
        assertThat(heard.typesBy(1001)).containsExactly("D-TX INTERRUPT");
        assertThat(rig.revoke(9001, INTRUDE).typesBy(9001)).containsExactly("D-TX CEASED");
        assertThat(rig.talk(9001, DemandPriority.EMERGENCY).radios()).containsExactly(9001);
        assertThat(rig.ask(9001, onCall(DlWire.INTRUDE, 1))).containsExactly(ack(DlWire.INTRUDE_ACK, 1, 2));
    }

    @Test
    void anIntrusionEndsWhenTheCallBecomesAnEmergency() {
        watch(Watch.EVERYTHING, 1001);
        rig.call(1002, 2001);
        send(onCall(DlWire.INTRUDE, 1));
        rig.cease(9001);
        rig.call(1003, Setup.to(2001).emergency());
        rig.cease(1003);
        rig.talk(1003, DemandPriority.LOW);
        assertThat(rig.talk(9001, DemandPriority.PRE_EMPTIVE).radios()).containsExactly(9001);
    }

    @Test
    void forcedReleaseIsRecordedAndNeedsItsOwnGrant() {
        watch(ASKING, 2001);
        rig.call(1001, 2001);
        Hearing heard = send(onCall(DlWire.FORCE, 1));
        assertThat(heard.ssBy(9001)).contains(ack(DlWire.FORCE_ACK, 1, 0));
        assertThat(heard.typesBy(1001)).containsExactly("D-RELEASE");
        assertThat(rig.audit())
                .anyMatch(event -> event.kind() == AuditEvent.Kind.DONE
                        && event.permission().equals(FORCE_RELEASE));
        rig.revoke(9001, FORCE_RELEASE);
        rig.call(1001, 2001);
        Hearing refused = send(onCall(DlWire.FORCE, 2));
        assertThat(refused.radios()).containsExactly(9001);
        assertThat(refused.ssBy(9001)).containsExactly(ack(DlWire.FORCE_ACK, 2, 2));
    }

    @Test
    void intrusionAndForcedReleaseHaveTheirFailureCauses() {
        watch(ASKING, 1001, 1003);
        rig.call(1001, 1002);
        rig.call(1003, Setup.to(1004).emergency());
        assertThat(await(dl.intrude(DISPATCHER, 1))).isEqualTo(Outcome.NOT_MONITORING);
        assertThat(await(dl.intrude(DISPATCHER, 2))).isEqualTo(Outcome.EMERGENCY_CALL);
        assertThat(await(dl.forceRelease(DISPATCHER, 2))).isEqualTo(Outcome.EMERGENCY_CALL);
        assertThat(await(dl.forceRelease(DISPATCHER, 3))).isEqualTo(Outcome.NO_SUCH_CALL);
        rig.lab().licence().set("dl-intrusion", false);
        assertThat(await(dl.intrude(DISPATCHER, 1))).isEqualTo(Outcome.NOT_LICENSED);
        rig.store().fail(true);
        assertThat(rig.observe(() -> assertThat(await(dl.forceRelease(DISPATCHER, 1)))
                                .isEqualTo(Outcome.NOT_RECORDED))
                        .all())
                .isEmpty();
    }

    @Test
    void aWatchWhoseGrantRanOutWhileTheStoreFailedIsEndedAfterwards() {
        Instant end = rig.clock().now().plusSeconds(60);
        await(rig.core().grants().grant(id(9001), id(9002), LISTEN, IdentityRange.allOf(Rig.HOME), Optional.of(end)));
        await(dl.activate(user(9002), ids(1001), Watch.EVERYTHING));
        rig.store().fail(true);
        rig.advance(Duration.ofSeconds(61));
        rig.store().fail(false);
        rig.advance(Duration.ofSeconds(2));

        rig.grant(9002, LISTEN, "1001");
        assertThat(rig.call(1001, 1002).by(9002)).isEmpty();
        assertThat(rig.audit()).extracting(AuditEvent::detail).containsOnlyOnce("watch: grant withdrawn");
    }

    @Test
    void revokingTheGrantEndsTheWatchForGoodWithOneRecord() {
        watch(Watch.EVERYTHING, 1001);
        rig.call(1001, 1002);
        rig.observe(() ->
                rig.core().grants().list().forEach(grant -> rig.core().grants().revoke(id(9001), grant.id())));
        rig.grant(9001, LISTEN, "all");
        rig.hangUp(1001);
        assertThat(rig.call(1001, 1002).by(9001)).isEmpty();
        assertThat(rig.audit())
                .filteredOn(event ->
                        event.kind() == AuditEvent.Kind.ENDED && event.target().contains(id(1001)))
                .extracting(event -> event.detail().replaceFirst(", grant .*:", ":"))
                .containsExactly("session 1, call 1: grant withdrawn", "watch: grant withdrawn");
    }

    @Test
    void withoutTheAuditTrailNobodyIsAttachedButAMonitorCanStillBeTakenOff() {
        watch(Watch.EVERYTHING, 1001, 1003);
        rig.call(1001, 1002);
        rig.store().fail(true);
        assertThat(rig.call(1003, 1004).by(9001)).isEmpty();
        assertThat(await(dl.calls(DISPATCHER))).extracting(MonitoredCall::id).containsExactly(1L);
        assertThat(await(dl.activate(DISPATCHER, ids(1004), Watch.EVERYTHING)))
                .containsExactly(WatchResult.failed(Outcome.NOT_RECORDED));
        assertThat(rig.ask(9001, pdu(5, "0001", ssi(1004), "11 1 0 1", n(0, 8))))
                .containsExactly(pdu(6, "0001", ssi(1004), "0 0001"));
        assertThat(rig.observe(() -> await(dl.deactivate(DISPATCHER, ids(1001), BOTH)))
                        .typesBy(9001))
                .containsExactly("D-RELEASE");
    }

    @Test
    void aServiceThatIsStoppedForGoodLeavesNobodyAttachedAndItsSuccessorCatchesUp() {
        watch(Watch.EVERYTHING, 1001, 1003);
        rig.call(1001, 1002);
        Hearing stopped = rig.stopForGood(dl);
        assertThat(stopped.radios()).containsExactly(9001);
        assertThat(stopped.typesBy(9001)).containsExactly("D-RELEASE");
        assertThat(rig.audit())
                .last()
                .satisfies(event -> assertThat(event.detail()).endsWith("service stopped"));
        assertThat(await(dl.monitor(DISPATCHER, 1)))
                .as("through a reference that was kept")
                .isEqualTo(Outcome.ANY_REASON);
        rig.hangUp(1001);
        rig.call(1001, 1002);
        rig.call(1003, 1004);
        dl = rig.install(dl(true));
        assertThat(await(dl.calls(DISPATCHER)))
                .extracting(MonitoredCall::hearing)
                .containsExactly(true, true);
    }

    @Test
    void aVersionThatRunsBesideAnotherSeesItsWatches() {
        Dl next = rig.install(dl(true));
        watch(Watch.EVERYTHING, 1001);
        assertThat(rig.call(1001, 1002).typesBy(9001)).contains("D-SETUP");
        assertThat(await(next.interrogate(DISPATCHER, ids(1001))).get(0).watch())
                .contains(Watch.EVERYTHING);
    }

    private Dl dl(boolean provisionalPdus) {
        return new Dl(rig.core(), Configs.of(DlConfig.class, Map.of("provisionalPdus", provisionalPdus)));
    }

    private Hearing watch(Watch watch, int... parties) {
        return rig.observe(() -> assertThat(await(dl.activate(DISPATCHER, ids(parties), watch)))
                .allMatch(result -> result.outcome() == Outcome.DONE));
    }

    private Hearing send(String ssPdu) {
        return rig.uplink(9001, Wire.uFacility(ssPdu));
    }
}
