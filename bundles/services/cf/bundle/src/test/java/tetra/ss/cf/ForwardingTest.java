package tetra.ss.cf;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.cf.api.Condition.BUSY;
import static tetra.ss.cf.api.Condition.NOT_REACHABLE;
import static tetra.ss.cf.api.Condition.NO_REPLY;
import static tetra.ss.cf.api.Condition.UNCONDITIONAL;
import static tetra.ss.rig.Rig.id;
import static tetra.ss.rig.Wire.bits;
import static tetra.ss.rig.Wire.ssi;

import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tetra.ss.api.host.HostAbilities;
import tetra.ss.api.operations.Problem;
import tetra.ss.cf.api.Forwarding;
import tetra.ss.cf.api.Result;
import tetra.ss.cf.api.TrafficKind;
import tetra.ss.codec.cmce.DInfo;
import tetra.ss.codec.cmce.DRelease;
import tetra.ss.codec.cmce.DSetup;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.ss.ExternalNumber;
import tetra.ss.codec.ss.Notification;
import tetra.ss.codec.ss.SsType;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Setup;

class ForwardingTest extends CfScenario {
    @Test
    void aCallIsForwardedUnconditionallyAndBothEndsAreNotified() {
        forward(1002, UNCONDITIONAL, 1003);
        Hearing heard = rig.call(1001, 1002);

        assertThat(heard.radios()).containsExactlyInAnyOrder(1001, 1003);
        assertThat(heard.one(1001, DInfo.class).notification()).contains(Notification.of(6));
        assertThat(heard.one(1003, DSetup.class).notification()).contains(Notification.of(21));
        assertThat(heard.typesBy(1001)).contains("D-CONNECT");
        assertThat(heard.ssBy(1001)).as("a peer's layout is not sent unasked").isEmpty();
    }

    @Test
    void withProvisionalPdusTheInformsNameTheChainButNobodyUnderClir() {
        configure(Map.of("provisionalPdus", true));
        forward(1002, UNCONDITIONAL, 1003);
        forward(1003, NOT_REACHABLE, 1004);
        rig.power(1003, false);
        Hearing heard = rig.call(1001, 1002);

        assertThat(heard.ssBy(1001)).containsExactly(bits("000100 10000 00 0"), bits("000100 10000 11 0"));
        assertThat(heard.ssBy(1004))
                .containsExactly(bits("000100 10010 1 1 00 1", ssi(1002), "0 1 11 1", ssi(1003), "0"));

        rig.hangUp(1001);
        rig.radio(1002).restrictIdentity(true);
        rig.radio(1003).restrictIdentity(true);
        assertThat(rig.call(1001, 1002).ssBy(1004)).containsExactly(bits("000100 10010 1 1 00 0 0 1 11 0 0"));
    }

    @Test
    void eachConditionAppliesInItsOwnStateAlone() {
        forward(1002, BUSY, 1003);
        forward(1002, NOT_REACHABLE, 1004);

        assertThat(rung(rig.call(1001, 1002))).containsExactly(1002);
        assertThat(rung(rig.call(1006, 1002))).containsExactly(1003);
        rig.power(1002, false);
        assertThat(rung(rig.call(1007, 1002))).containsExactly(1004);
    }

    @Test
    void unconditionalComesBeforeBusyAndBusyNeverReachesNoReply() {
        rig.call(1002, 1009);
        forward(1002, NO_REPLY, 1004);
        assertThat(rig.call(1001, 1002).one(1001, DRelease.class).cause()).isEqualTo(DisconnectCause.CALLED_PARTY_BUSY);

        forward(1002, BUSY, 1004);
        forward(1002, UNCONDITIONAL, 1003);
        assertThat(rung(rig.call(1001, 1002))).containsExactly(1003);
    }

    @Test
    void aRadioThatRefusesAsBusyIsForwarded() {
        forward(1002, BUSY, 1003);
        rig.radio(1002).answerByItself(false);
        rig.call(1001, Setup.to(1002).hook());

        assertThat(rung(rig.refuse(1002, DisconnectCause.CALLED_PARTY_BUSY))).containsExactly(1003);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void noReplyFiresAtTheUsersTimeAcrossAnUpdate(boolean hook) {
        forward(1002, new Forwarding(NO_REPLY, Set.of(), id(1003), Optional.empty(), Optional.of(8)));
        rig.radio(1002).answerByItself(false);
        rig.call(1001, hook ? Setup.to(1002).hook() : Setup.to(1002));

        assertThat(rig.advance(Duration.ofSeconds(7)).all()).isEmpty();
        configure(Map.of());
        Hearing heard = rig.advance(Duration.ofSeconds(1));

        assertThat(heard.typesBy(1002)).containsExactly("D-RELEASE");
        assertThat(heard.one(1003, DSetup.class).notification()).contains(Notification.of(23));
        assertThat(heard.typesBy(1001)).contains("D-CONNECT");
    }

    @Test
    void theTimerAndTheChainOutliveAnUpgradeOfCore() {
        forward(1002, UNCONDITIONAL, 1003);
        forward(1003, NO_REPLY, 1004);
        forward(1004, UNCONDITIONAL, 1002);
        rig.radio(1003).answerByItself(false);
        rig.call(1001, Setup.to(1002).hook());
        rig.advance(Duration.ofSeconds(15));
        rig.upgradeCore(() -> newCf(Map.of()));

        assertThat(rung(rig.advance(Duration.ofSeconds(5)))).containsExactly(1004);
    }

    @Test
    void aCallThatIsAnsweredInTimeStays() {
        forward(1002, NO_REPLY, 1003);
        rig.radio(1002).answerByItself(false);
        rig.call(1001, Setup.to(1002).hook());
        rig.answer(1002);

        assertThat(rig.advance(Duration.ofSeconds(30)).all()).isEmpty();
    }

    @Test
    void oneUsersTimerDoesNotForwardTheNextUsersCall() {
        forward(1002, new Forwarding(NO_REPLY, Set.of(), id(1004), Optional.empty(), Optional.of(5)));
        forward(1002, BUSY, 1003);
        rig.radio(1002).answerByItself(false);
        rig.radio(1003).answerByItself(false);
        rig.call(1001, Setup.to(1002).hook());
        rig.refuse(1002, DisconnectCause.CALLED_PARTY_BUSY);
        forward(1003, NO_REPLY, 1006);

        assertThat(rig.advance(Duration.ofSeconds(5)).all()).isEmpty();
    }

    @Test
    void aChainEndsAtItsLimitAndALoopBeforeItCloses() {
        forward(1002, UNCONDITIONAL, 1003);
        forward(1003, UNCONDITIONAL, 1004);
        forward(1004, UNCONDITIONAL, 1002);
        assertThat(rung(rig.call(1001, 1002))).containsExactly(1004);
        rig.hangUp(1001);
        assertThat(rung(rig.call(1003, 1002))).as("never back to the caller").containsExactly(1002);
        rig.hangUp(1003);

        configure(Map.of("maxDiversions", 1));
        assertThat(rung(rig.call(1001, 1002))).containsExactly(1003);
    }

    @Test
    void aGroupIsForwardedOnlyUnconditionally() {
        assertThat(forward(2001, BUSY, 2002)).isEqualTo(Result.Failure.CONDITION_NOT_AVAILABLE);
        forward(2001, UNCONDITIONAL, 2002);

        assertThat(rung(rig.call(1001, 2001))).containsExactlyInAnyOrder(1006, 1007);
    }

    @Test
    void speechDataAndShortDataGoTheirOwnWays() {
        forward(
                1002,
                new Forwarding(UNCONDITIONAL, Set.of(TrafficKind.DATA), id(1003), Optional.empty(), Optional.empty()));
        forward(
                1002,
                new Forwarding(
                        UNCONDITIONAL, Set.of(TrafficKind.SHORT_DATA), id(1004), Optional.empty(), Optional.empty()));

        assertThat(rung(rig.call(1001, Setup.to(1002).data()))).containsExactly(1003);
        assertThat(rung(rig.call(1006, 1002))).containsExactly(1002);
        assertThat(rig.shortData(1007, 1002, "hello").radios()).containsExactly(1004);
        assertThat(rig.status(1007, 1002, 0).radios())
                .as("the emergency status")
                .containsExactly(1002);
    }

    @Test
    void aCallGoesToAnExternalNumber() {
        forward(1002, new Forwarding(UNCONDITIONAL, Set.of(), id(8000), Optional.of("+4930123"), Optional.empty()));
        rig.call(1001, 1002);

        assertThat(rig.lab().switchboard().audiences().get(0).call().called().externalNumber())
                .contains(new ExternalNumber("+4930123"));
    }

    @Test
    void aCallFromAGatewayIsForwardedThroughItButNotBackToItsCaller() {
        forward(1002, new Forwarding(UNCONDITIONAL, Set.of(), id(8000), Optional.of("+4930123"), Optional.empty()));
        assertThat(rung(rig.call(8000, Setup.to(1002).number("+4930123")))).containsExactly(1002);
        rig.hangUp(1002);

        assertThat(rung(rig.call(8000, Setup.to(1002).number("+4930999")))).doesNotContain(1002);
    }

    @Test
    void anEmergencyCallIsForwardedOnlyWhereItWouldFailAndOnlyToSomeoneInReach() {
        forward(1002, UNCONDITIONAL, 1003);
        assertThat(rung(rig.call(1001, Setup.to(1002).emergency()))).containsExactly(1002);
        rig.hangUp(1001);
        rig.power(1002, false);
        assertThat(rung(rig.call(1001, Setup.to(1002).emergency()))).containsExactly(1003);
        rig.hangUp(1001);

        rig.power(1003, false);
        forward(1002, NOT_REACHABLE, 1004);
        assertThat(rung(rig.call(1001, Setup.to(1002).emergency()))).containsExactly(1004);
    }

    @Test
    void aSwitchWithNoAbilitiesStillForwardsAtTheOfferAndHealthNamesWhatIsLost() {
        assertThat(rig.core().problems()).noneMatch(problem -> problem.cause().startsWith("cf "));
        rig.offer(HostAbilities.NONE);
        forward(1002, UNCONDITIONAL, 1003);

        assertThat(rung(rig.call(1001, 1002))).containsExactly(1003);
        assertThat(rig.core().problems())
                .extracting(Problem::cause)
                .contains("cf works without forwarding on no reply: the switch lacks the ability ROUTING");
    }

    @Test
    void anEndedSubscriptionEndsTheForwarding() {
        forward(1002, UNCONDITIONAL, 1003);
        rig.subscribe(1002, SsType.CF, false);

        assertThat(rung(rig.call(1001, 1002))).containsExactly(1002);
        assertThat(forward(1002, BUSY, 1003)).isEqualTo(Result.Failure.NOT_SUBSCRIBED);
    }
}
