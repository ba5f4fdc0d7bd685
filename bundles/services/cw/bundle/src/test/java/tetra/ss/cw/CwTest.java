package tetra.ss.cw;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.ids;
import static tetra.ss.rig.Rig.user;
import static tetra.ss.rig.Wire.bits;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.api.host.HostAbilities;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.cmce.DAlert;
import tetra.ss.codec.cmce.DRelease;
import tetra.ss.codec.cmce.DSetup;
import tetra.ss.codec.cmce.Routeing;
import tetra.ss.codec.cmce.UInfo;
import tetra.ss.codec.cmce.UplinkExtras;
import tetra.ss.codec.cmce.UplinkFacility;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.ss.Notification;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.ss.SsType;
import tetra.ss.cw.api.CallWaiting;
import tetra.ss.cw.api.Result;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Setup;

class CwTest {
    private static final String CW = "001011";
    private static final String ACTIVATE = bits(CW, "00101 0");
    private static final String INVOKE = bits(CW, "01010 0");

    @RegisterExtension
    final Rig rig = new Rig();

    private Cw cw = rig.install(version(Map.of()));

    @BeforeEach
    void make1002Busy() {
        rig.grant(9001, CallWaiting.MANAGE, "all");
        assertThat(await(cw.activate(DISPATCHER, ids(1002)))).containsExactly(Result.ACTIVE);
        rig.call(1001, 1002);
    }

    @Test
    void bothAreToldThatTheCallWaitsAndTheUserMayAcceptIt() {
        Hearing heard = rig.call(1003, 1002);
        assertThat(heard.one(1002, DSetup.class).notification()).contains(Notification.of(10));
        assertThat(heard.one(1003, DAlert.class).notification()).contains(Notification.of(10));
        assertThat(heard.by(1001)).isEmpty();

        heard = rig.answer(1002);
        assertThat(heard.typesBy(1003)).containsExactly("D-CONNECT");
        assertThat(heard.typesBy(1001)).containsExactly("D-RELEASE");
        assertThat(waits(1004)).as("the answered call no longer counts").isTrue();
    }

    @Test
    void aRejectedCallEndsAloneAndMakesRoom() {
        assertThat(waits(1003)).isTrue();
        assertThat(causeFor(1004, rig.call(1004, 1002))).isEqualTo(2);
        Hearing heard = rig.refuse(1002, DisconnectCause.REJECTED_BY_CALLED_PARTY);
        assertThat(causeFor(1003, heard)).isEqualTo(11);
        assertThat(heard.by(1001)).isEmpty();
        assertThat(waits(1004)).isTrue();
    }

    @Test
    void anIgnoredCallEndsWhenTheSwitchStopsRinging() {
        rig.call(1003, 1002);
        assertThat(rig.advance(Duration.ofSeconds(179)).all()).isEmpty();
        Hearing heard = rig.advance(Duration.ofSeconds(1));
        assertThat(causeFor(1003, heard)).isEqualTo(13);
        assertThat(heard.by(1001)).isEmpty();
    }

    @Test
    void waitingCallsTheirLimitAndTheirTimersOutliveUpgradesOfTheServiceAndOfCore() {
        Map<String, Integer> settings = Map.of("maxWaitingCalls", 2, "waitSeconds", 30);
        cw = rig.update(cw, () -> version(settings));
        assertThat(waits(1003)).isTrue();
        rig.update(cw, () -> version(settings));
        assertThat(waits(1004)).isTrue();
        assertThat(rig.upgradeCore(() -> version(settings)).all()).isEmpty();

        assertThat(waits(1005)).isFalse();
        assertThat(rig.answer(1002).typesBy(1003)).containsExactly("D-CONNECT");
        Hearing heard = rig.advance(Duration.ofSeconds(31));
        assertThat(causeFor(1004, heard)).isEqualTo(13);
        assertThat(heard.by(1003)).isEmpty();
    }

    @Test
    void anEmergencyNeitherWaitsNorIsDisturbed() {
        assertThat(rig.call(1003, Setup.to(1002).emergency()).typesBy(1003)).contains("D-CONNECT");
        assertThat(rig.call(1004, 1002).by(1002)).isEmpty();
    }

    @Test
    void theUserIsBusyWithoutActivationSubscriptionOrTheSwitchsAbility() {
        assertThat(causeFor(1003, rig.call(1003, 1001))).isEqualTo(2);
        rig.subscribe(1002, SsType.CW, false);
        assertThat(waits(1003)).isFalse();
        rig.subscribe(1002, SsType.CW, true);
        rig.offer(HostAbilities.NONE);
        assertThat(waits(1003)).isFalse();
    }

    @Test
    void aRadioManagesItsOwnCallWaitingUnauthenticated() {
        assertThat(rig.ask(1005, ACTIVATE)).containsExactly(bits(CW, "00110 1 1 0"));
        assertThat(await(cw.interrogate(DISPATCHER, ids(1005, 1001)))).containsExactly(Result.ACTIVE, Result.INACTIVE);
        assertThat(rig.ask(1002, CW, "00111")).containsExactly(bits(CW, "01000 1 0 0"));
        assertThat(waits(1003)).isFalse();
        rig.subscribe(1002, SsType.CW, false);
        assertThat(rig.ask(1002, ACTIVATE)).containsExactly(bits(CW, "00110 0 0 0"));
    }

    @Test
    void othersNeedAGrantAndGroupsAreRefused() {
        assertThat(await(cw.deactivate(user(1001), ids(1002)))).containsExactly(Result.NOT_AUTHORIZED);
        assertThat(await(cw.activate(DISPATCHER, ids(2001, 3000))))
                .containsExactly(Result.NOT_A_USER, Result.UNKNOWN_IDENTITY);
    }

    @Test
    void invokeIsTakenOnlyFromTheCalledUserOfACallThatMayWait() {
        rig.call(1003, 1002);
        assertThat(invoke(1002, rig.radio(1002).ringingCall())).isEmpty();
        assertThat(invoke(1003, rig.radio(1003).latestCall())).containsExactly(bits(CW, "01001 00 0"));
        assertThat(invoke(1002, rig.radio(1002).currentCall())).containsExactly(bits(CW, "01001 00 0"));
    }

    @Test
    void aRadioThatHasMovedIsToldThatItsCallStillWaits() {
        rig.call(1003, 1002);
        assertThat(rig.ask(1002, CW, "01100 001 0")).containsExactly(bits(CW, "01101 00 0"));
        assertThat(rig.ask(1002, CW, "01100 010 0")).containsExactly(bits(CW, "00001 01100 0"));
    }

    private List<String> invoke(int radio, int call) {
        UplinkFacility facility = new UplinkFacility(Routeing.SAME_SWMI, new SsPdu(Bits.parse(INVOKE)));
        return rig.send(radio, UInfo.of(call, false).withExtras(UplinkExtras.NONE.with(facility)))
                .ssBy(radio);
    }

    private boolean waits(int caller) {
        return rig.call(caller, 1002).typesBy(caller).contains("D-ALERT");
    }

    private static int causeFor(int radio, Hearing heard) {
        return heard.one(radio, DRelease.class).cause().code();
    }

    private Cw version(Map<String, ?> settings) {
        return new Cw(rig.runtime(), Configs.of(CwConfig.class, settings));
    }
}
