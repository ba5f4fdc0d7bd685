package tetra.ss.al;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static tetra.ss.al.api.AmbienceListening.LISTEN;
import static tetra.ss.al.api.AmbienceListening.SECOND_LISTENER;
import static tetra.ss.rig.Hearing.ssIn;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;
import static tetra.ss.rig.Rig.ids;
import static tetra.ss.rig.Wire.bits;
import static tetra.ss.rig.Wire.n;
import static tetra.ss.rig.Wire.ssi;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tetra.ss.al.api.InterrogationResult;
import tetra.ss.al.api.InvocationResult;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Party;
import tetra.ss.api.call.Place;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.Descriptor;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.service.SupplementaryService;
import tetra.ss.codec.cmce.DConnect;
import tetra.ss.codec.cmce.DInfo;
import tetra.ss.codec.cmce.DRelease;
import tetra.ss.codec.cmce.DSetup;
import tetra.ss.codec.cmce.UDisconnect;
import tetra.ss.codec.cmce.element.DemandPriority;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.cmce.element.TransmissionGrant;
import tetra.ss.codec.identity.Ssi;
import tetra.ss.codec.ss.Notification;
import tetra.ss.codec.ss.SsType;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Setup;
import tetra.ss.rig.Wire;

/** The service's behaviour, in the current dialect. */
class AlTest {
    private static final String INVOKE1 = "010101 00111 0";

    @RegisterExtension
    final Rig rig = new Rig("unsubscribed 1004 al", "group 2002 1001 9002");

    private Al al = rig.install(al(Map.of("provisionalPdus", true)));

    @Test
    void theAffectedRadioIsCalledDirectlyWithNoCallerAndGetsTheFloorOnConnecting() {
        Hearing heard = rig.call(9001, Setup.to(1001).hook().duplex().carrying(INVOKE1));
        assertThat(heard.bitsBy(1001))
                .containsExactly(
                        // Direct, simplex, speech, not granted, may not demand; notification 3, and nothing else.
                        bits("00111", n(1, 14), "0000 0 0 00000000 01 1 0000 1 1 000011 0 0 0"),
                        bits("00011", n(1, 14), "0000 00 1 0"));
        // TS 100 392-2 table E.8: not granted, and an INVOKE1 ACK of 42 bits.
        assertThat(heard.bitsBy(9001).get(1))
                .isEqualTo(bits("00010", n(1, 14), "0000 0 0 01 1 0 1 0000 1 0011", n(42, 11), outcome(1001, 0), "0"));
        assertThat(rig.talk(9001, DemandPriority.EMERGENCY).radios()).containsExactly(9001);
        assertThat(rig.audit())
                .extracting(
                        AuditEvent::kind,
                        AuditEvent::holder,
                        event -> event.target().toString())
                .containsExactly(tuple(AuditEvent.Kind.STARTED, id(9001), "901-1-1001"));
    }

    @Test
    void aSettingTellsTheAffectedUser() {
        al = rig.update(al, () -> al(Map.of("tellAffectedUser", true)));
        assertThat(invoke(1001).one(1001, DSetup.class).notification()).contains(Notification.of(25));
    }

    @Test
    void aRefusalClearsTheCallWithItsResultAndIsRecorded() {
        rig.grant(1005, LISTEN, "all");
        rig.call(1002, 1003);
        rig.power(9002, false);
        assertRefused(1001, Setup.to(1005), 1005, 2);
        assertRefused(1001, Setup.to(3000), 3000, 2);
        assertRefused(1005, Setup.to(1001), 1001, 2);
        assertRefused(9001, Setup.to(1004), 1004, 1);
        assertRefused(9001, Setup.to(1002), 1002, 3);
        assertRefused(9001, Setup.to(3000), 3000, 5);
        assertRefused(9001, Setup.to(2001), 2001, 6);
        assertRefused(9001, Setup.to(1001).data(), 1001, 6);
        assertRefused(9001, Setup.to(9002), 9002, 8);
        assertThat(rig.audit()).hasSize(9).allMatch(event -> event.kind() == AuditEvent.Kind.REFUSED);
    }

    @Test
    void aCutOrUnknownInvocationNeverBecomesAnOrdinaryCall() {
        Hearing cut = rig.call(9001, Setup.to(1001).carrying("010101 00111 1 1 01 0000"));
        assertThat(cut.radios()).containsExactly(9001);
        assertThat(ssIn(cut.one(9001, DRelease.class))).containsExactly(outcome(1001, 7));
        Hearing unknown = rig.call(9001, Setup.to(1001).carrying("010101 11110 0"));
        assertThat(unknown.radios()).containsExactly(9001);
        assertThat(ssIn(unknown.one(9001, DRelease.class))).containsExactly(bits("010101 00001 11110 0"));
    }

    @ParameterizedTest
    @ValueSource(ints = {8, 9, 10, 11, 12})
    void norDoesOneThatIsCutInsideItsHeader(int length) {
        String element = bits("00", INVOKE1).substring(0, length);
        Hearing heard = rig.uplink(9001, Wire.uSetup(1001, 0), "1 1 0011", n(length, 11), element, "0");
        assertThat(heard.radios()).containsExactly(9001);
        assertThat(heard.typesBy(9001)).containsExactly("D-RELEASE");
    }

    @Test
    void theAffectedRadioNeverSeesAnEmergencyPriority() {
        assertThat(rig.call(9001, Setup.to(1001).emergency().carrying(INVOKE1))
                        .one(1001, DSetup.class)
                        .priority()
                        .code())
                .isEqualTo(11);
    }

    @Test
    void anAttemptThatCoreRefusesIsRecordedToo() {
        rig.call(9002, Setup.to(1001).carrying("010101 11110 0"));
        rig.lab().licence().set("al", false);
        rig.call(9002, Setup.to(1001).carrying(INVOKE1));
        assertThatThrownBy(() -> invoke(1001)).isInstanceOf(RefusedException.class);
        assertThat(rig.audit())
                .extracting(AuditEvent::actor, AuditEvent::detail)
                .containsExactly(
                        tuple(id(9002), "action not supported"),
                        tuple(id(9002), "not licensed"),
                        tuple(id(9001), "not licensed"));
    }

    @Test
    void aSessionWhoseEndWasLostIsClosedInTheTrailAtTheNextStartAndItsNumberIsNotReused() {
        invoke(1001);
        rig.store().fail(true);
        rig.restart();
        al = rig.install(al(Map.of()));
        invoke(1001);
        rig.restart();
        List<String> details = rig.audit().stream().map(AuditEvent::detail).toList();
        assertThat(details).hasSize(4).doesNotHaveDuplicates();
        assertThat(details.get(1)).endsWith("every earlier session has ended");
        assertThat(details.get(3)).endsWith("core stopped");
    }

    @Test
    void aRadioThatRefusesOrDoesNotKnowTheServiceEndsTheAttempt() {
        rig.radio(1001).answerByItself(false);
        rig.call(9001, Setup.to(1001).carrying(INVOKE1));
        Hearing unsupported = rig.uplink(1001, "00010", n(1, 14), "0 0", Wire.withFacility(1, "010101 00000 0"));
        assertThat(ssIn(unsupported.one(9001, DRelease.class))).containsExactly(outcome(1001, 1));
        assertThat(unsupported.typesBy(1001)).containsExactly("D-RELEASE");

        rig.call(9001, Setup.to(1001).carrying(INVOKE1));
        assertThat(rig.send(1001, UDisconnect.of(2, DisconnectCause.CALLED_PARTY_BUSY))
                        .ssBy(9001))
                .containsExactly(outcome(1001, 3));
    }

    @Test
    void aSecondListenerIsAttachedAndToldWithoutTheAffectedRadioNoticing() {
        Hearing heard = rig.call(9001, Setup.to(1001).carrying(INVOKE1).carrying("010101 01000", ssi(9002), "0"));
        assertThat(heard.ssBy(9001)).containsExactly(outcome(1001, 0), added(9002, 0));
        assertThat(ssIn(heard.one(9002, DSetup.class))).containsExactly(bits("010101 01101", ssi(1001), "0"));
        assertThat(heard.typesBy(1001)).containsExactly("D-SETUP", "D-CONNECT ACKNOWLEDGE");
        assertThat(rig.hangUp(9002).radios()).containsExactly(9002);
        assertThat(rig.audit())
                .extracting(AuditEvent::kind, AuditEvent::permission)
                .containsExactly(
                        tuple(AuditEvent.Kind.STARTED, LISTEN),
                        tuple(AuditEvent.Kind.STARTED, SECOND_LISTENER),
                        tuple(AuditEvent.Kind.ENDED, SECOND_LISTENER));
    }

    @Test
    void aSecondListenerWithoutAGrantIsLeftOutOfACallThatGoesOn() {
        Hearing heard = rig.call(9001, Setup.to(1001).carrying("010101 01010 1 1", ssi(1002), "0"));
        assertThat(ssIn(heard.one(9001, DConnect.class))).containsExactly(outcome(1001, 4));
        assertThat(heard.radios()).containsExactlyInAnyOrder(9001, 1001);
    }

    @Test
    void aGroupIsAddedToARunningCallWithoutItsAffectedMember() {
        invoke(1001);
        String adding = bits("010101 01000", ssi(2002), "0");
        assertThat(rig.ask(9001, adding)).containsExactly(added(2002, 4));
        rig.grant(2002, SECOND_LISTENER, "1001");
        Hearing heard = rig.uplink(9001, "00101", n(1, 14), "0", Wire.withFacility(1, adding));
        assertThat(heard.radios()).containsExactlyInAnyOrder(9001, 9002);
        assertThat(ssIn(heard.one(9001, DInfo.class))).containsExactly(added(2002, 0));
        assertThat(rig.revoke(2002, SECOND_LISTENER).radios()).containsExactly(9002);
    }

    @Test
    void aStrangerCannotAddAListenerOrLearnThatThereIsACall() {
        List<String> before = rig.ask(9002, "010101 01000", ssi(9002), "0");
        invoke(1001);
        assertThat(rig.ask(9002, "010101 01000", ssi(9002), "0"))
                .isEqualTo(before)
                .containsExactly(added(9002, 2));
        assertThat(await(al.interrogate(Rig.user(1001), ids(1001, 1002, 3000))))
                .containsOnly(InterrogationResult.NOT_AUTHORIZED);
        assertThat(await(al.end(Rig.user(1001), id(1001)))).isEqualTo(InterrogationResult.NOT_AUTHORIZED);
        assertThat(await(al.interrogate(DISPATCHER, ids(1001, 1002, 3000))))
                .containsExactly(
                        InterrogationResult.INVOKED,
                        InterrogationResult.NOT_INVOKED,
                        InterrogationResult.UNKNOWN_IDENTITY);
    }

    @Test
    void aUserMayAskToBeHeardButOnlyByAListenerWithAGrant() {
        Hearing heard = rig.call(1001, Setup.to(9001).clir().carrying("010101 01001 0"));
        assertThat(heard.one(9001, DSetup.class).callingParty()).contains(new Ssi(1001));
        assertThat(heard.one(1001, DConnect.class).grant()).isEqualTo(TransmissionGrant.GRANTED);
        assertThat(heard.ssBy(1001)).containsExactly(outcome(1001, 0));
        assertThat(await(al.askToBeHeard(Rig.user(1002), id(9002)))).isEqualTo(InvocationResult.NOT_AUTHORIZED);
        assertThat(await(al.askToBeHeard(Rig.user(1002), id(9001)))).isEqualTo(InvocationResult.ACCEPTED);
    }

    @Test
    void theTimeLimitEndsTheCallAcrossAnUpdate() {
        invoke(1001);
        al = rig.update(al, () -> al(Map.of()));
        assertThat(rig.advance(Duration.ofSeconds(500)).all()).isEmpty();
        assertEnded(rig.advance(Duration.ofSeconds(100)), "time limit");
    }

    @Test
    void theAffectedUsersOwnCallEndsItFirst() {
        invoke(1001);
        Hearing heard = rig.call(1001, 1002);
        assertThat(heard.typesBy(1001)).containsExactly("D-RELEASE", "D-CALL PROCEEDING", "D-CONNECT");
        assertEnded(heard, "affected user has another call");
    }

    @Test
    void soDoesACallForThemAndTheirGroupsEmergency() {
        invoke(1001);
        assertThat(rig.call(1002, 1001).typesBy(1001)).containsExactly("D-RELEASE", "D-SETUP", "D-CONNECT ACKNOWLEDGE");
        rig.hangUp(1002);
        invoke(1001);
        assertThat(rig.call(1002, Setup.to(2001).emergency()).typesBy(1001)).containsExactly("D-RELEASE", "D-SETUP");
    }

    @Test
    void aSecondInvocationFindsTheUserBusyAndLeavesTheFirstAlone() {
        invoke(1001);
        assertRefused(9001, Setup.to(1001), 1001, 3);
    }

    @Test
    void revokingTheGrantEndsItAtOnce() {
        invoke(1001);
        assertEnded(rig.revoke(9001, LISTEN), "grant withdrawn");
    }

    @Test
    void soDoesTheGrantRunningOut() {
        Instant end = rig.lab().clock().now().plusSeconds(300);
        rig.revoke(9001, LISTEN);
        await(rig.core().grants().grant(id(9001), id(9001), LISTEN, IdentityRange.allOf(Rig.HOME), Optional.of(end)));
        invoke(1001);
        assertEnded(rig.advance(Duration.ofSeconds(300)), "grant withdrawn");
    }

    @Test
    void stoppingTheServiceForGoodLeavesNobodyListening() {
        await(al.invoke(DISPATCHER, id(1001), Optional.of(id(9002))));
        rig.lab().settle();
        Hearing heard = rig.stopForGood(al);
        assertThat(heard.typesBy(9002)).containsExactly("D-RELEASE");
        assertEnded(heard, "service stopped");
    }

    @Test
    void theLicenceLimitsCallsAtOnce() {
        rig.lab().licence().limit("al.calls", 1);
        invoke(1001);
        assertRefused(9001, Setup.to(1002), 1002, 8);
        await(al.end(DISPATCHER, id(1001)));
        assertThat(invoke(1002).typesBy(1002)).contains("D-SETUP");
    }

    @Test
    void anExpiredLicenceCutsNoCallAndLetsItBeEnded() {
        invoke(1001);
        rig.lab().licence().set("al", false);
        assertThat(rig.cease(1001).all()).isEmpty();
        assertThatThrownBy(() -> invoke(1002)).hasMessageContaining("not licensed");
        assertEnded(rig.observe(() -> await(al.end(DISPATCHER, id(1001)))), "ended by 901-1-9001");
    }

    @Test
    void nothingIsSentToTheAffectedRadioBeforeTheRecordIsOnDisk() {
        rig.store().stall();
        rig.radio(9001).send(Setup.to(1001).carrying(INVOKE1).pdu());
        Awaitility.await().until(() -> sessions() == 1);
        assertThat(rig.lab().air().takeHeard()).isEmpty();
        rig.store().resume();
        rig.lab().settle();
        assertThat(new Hearing(rig.lab().air().takeHeard()).typesBy(1001)).contains("D-SETUP");
    }

    @Test
    void aGrantRevokedWhileTheRecordIsWrittenStopsTheCall() {
        rig.store().stall();
        CompletionStage<InvocationResult> pending = al.invoke(DISPATCHER, id(1001), Optional.empty());
        rig.core().grants().list().stream()
                .filter(grant -> grant.permission().equals(LISTEN))
                .forEach(grant -> rig.core().grants().revoke(id(9001), grant.id()));
        await(al.interrogate(Rig.user(1002), ids(1002)));
        rig.store().resume();
        assertThat(await(pending)).isEqualTo(InvocationResult.NOT_AUTHORIZED);
        rig.lab().settle();
        assertThat(rig.lab().air().takeHeard()).isEmpty();
    }

    @Test
    void withoutTheAuditTrailThereIsNoListeningAndTheAttemptIsRecordedLater() {
        rig.store().fail(true);
        assertRefused(9001, Setup.to(1001), 1001, 8);
        assertThat(await(al.interrogate(DISPATCHER, ids(1001)))).containsExactly(InterrogationResult.ANY_REASON);
        rig.store().fail(false);
        rig.advance(Duration.ofSeconds(1));
        assertThat(rig.audit())
                .extracting(AuditEvent::kind, AuditEvent::detail)
                .containsExactly(tuple(AuditEvent.Kind.REFUSED, "not recorded"));
    }

    @Test
    void aCallThatAnotherServiceDivertsIsCleared() {
        rig.install(new SupplementaryService() {
            @Override
            public Descriptor descriptor() {
                return Descriptor.of("cfu", SsType.CF).at(Place.INCOMING_CFU);
            }

            @Override
            public Decision decideAt(Place place, CallEvent event) {
                return Decision.GO_ON.change(
                        event.call().toBuilder().called(Party.of(id(1002))).build());
            }
        });
        Hearing heard = rig.call(9001, Setup.to(1001).carrying(INVOKE1));
        assertThat(heard.radios()).containsExactly(9001);
        assertThat(ssIn(heard.one(9001, DRelease.class))).containsExactly(outcome(1001, 8));
    }

    private int sessions() {
        ServiceContext context = rig.core().contextOf("al");
        return await(context.perform(
                Rig.user(1002),
                Action.TERMINATION,
                () -> completedFuture(context.listening().sessions().size())));
    }

    @Test
    void anInvocationOnACallThatAnotherServiceRejectsFirstIsAnsweredAndRecorded() {
        rig.install(new SupplementaryService() {
            @Override
            public Descriptor descriptor() {
                return Descriptor.of("as", SsType.AS).at(Place.OUTGOING_AS);
            }

            @Override
            public Decision decideAt(Place place, CallEvent event) {
                return Decision.GO_ON.reject(DisconnectCause.SS_SPECIFIC);
            }
        });
        Hearing heard = rig.call(9001, Setup.to(1001).area(3).carrying(INVOKE1));
        assertThat(heard.radios()).containsExactly(9001);
        assertThat(heard.ssBy(9001)).containsExactly(outcome(1001, 8));
        assertThat(rig.audit())
                .extracting(event -> event.kind() + " " + event.actor() + " " + event.target())
                .containsExactly("REFUSED 901-1-9001 901-1-1001");
    }

    private Al al(Map<String, Object> settings) {
        return new Al(rig.core(), Configs.of(AlConfig.class, settings));
    }

    private Hearing invoke(int affected) {
        return rig.observe(() -> assertThat(await(al.invoke(DISPATCHER, id(affected), Optional.empty())))
                .isEqualTo(InvocationResult.ACCEPTED));
    }

    private static String outcome(int affected, int result) {
        return bits("010101 01011", ssi(affected), n(result, 4), "0");
    }

    private static String added(int second, int result) {
        return bits("010101 01100", ssi(second), n(result, 4), "0");
    }

    private void assertRefused(int caller, Setup setup, int affected, int result) {
        Hearing heard = rig.call(caller, setup.carrying(INVOKE1));
        assertThat(heard.radios()).containsExactly(caller);
        assertThat(heard.typesBy(caller)).containsExactly("D-RELEASE");
        assertThat(heard.ssBy(caller)).containsExactly(outcome(affected, result));
    }

    private void assertEnded(Hearing heard, String reason) {
        assertThat(heard.typesBy(1001)).contains("D-RELEASE");
        assertThat(heard.typesBy(9001)).containsExactly("D-RELEASE");
        assertThat(rig.audit())
                .filteredOn(event -> event.kind() == AuditEvent.Kind.ENDED
                        && event.permission().equals(LISTEN))
                .singleElement()
                .satisfies(event -> assertThat(event.detail()).endsWith(reason));
    }
}
