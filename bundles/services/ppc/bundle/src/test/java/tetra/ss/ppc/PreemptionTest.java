package tetra.ss.ppc;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.rig.Wire.bits;
import static tetra.ss.rig.Wire.n;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tetra.ss.api.host.HostAbilities;
import tetra.ss.api.priority.Limits;
import tetra.ss.codec.cmce.DConnect;
import tetra.ss.codec.cmce.DInfo;
import tetra.ss.codec.cmce.DRelease;
import tetra.ss.codec.cmce.DSetup;
import tetra.ss.codec.cmce.element.DemandPriority;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.ss.Notification;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Setup;

class PreemptionTest extends PpcScenario {
    // SS type 16, PDU type 15; O-bit, P-bit, the seconds, M-bit.
    private static final String IN_3_SECONDS = bits("010000 01111 1 1 0011 0");
    private static final String NOW = bits("010000 01111 1 1 0000 0");

    @Test
    void withNothingDefinedEveryPriorityGivesTheBitsThatItGivesWithoutPpc() {
        try (Rig bare = new Rig("user 1006..1013 site 1")) {
            assertThat(play(rig)).isNotEmpty().isEqualTo(play(bare));
        }
    }

    private static List<String> play(Rig rig) {
        List<Hearing> heard = new ArrayList<>();
        rig.channels(1, 1);
        for (int priority = 0; priority <= 15; priority++) {
            heard.add(rig.call(1001, 1002));
            heard.add(rig.call(1003, Setup.to(1002).priority(priority)));
            heard.add(rig.call(1006, Setup.to(1007).priority(priority)));
            heard.add(rig.advance(Duration.ofSeconds(11)));
            IntStream.of(1006, 1003, 1001).forEach(user -> heard.add(rig.hangUp(user)));
        }
        return heard.stream()
                .flatMap(each -> each.all().stream())
                .map(each -> each.radio() + " " + each.bits())
                .toList();
    }

    @ParameterizedTest
    @CsvSource({"12,14,12", "14,13,13", "15,14,14", "0,14,11", "0,15,15", "12,15,15", "13,4,4"})
    void aPriorityIsHeldToItsLimitButAnEmergencyIsNot(int limit, int asked, int given) {
        allow(1001, limit);
        assertThat(call(1001, 1002, asked).one(1002, DSetup.class).priority().code())
                .isEqualTo(given);
    }

    @Test
    void aGroupCallUsesTheGroupsLimitsForMembersAndForOthers() {
        allow(1001, 14);
        define(2002, new Limits(Optional.empty(), 13, Optional.of(12)));
        assertThat(call(1001, 2002, 14).one(1007, DSetup.class).priority().code())
                .isEqualTo(12);
        rig.hangUp(1001);
        assertThat(call(1006, 2002, 14).one(1007, DSetup.class).priority().code())
                .isEqualTo(13);
    }

    @Test
    void theDefaultAppliesToThoseWithNoDefinition() {
        configure(Map.of("defaultPriority", 11));
        assertThat(call(1001, 1002, 14).one(1002, DSetup.class).priority().code())
                .isEqualTo(11);
    }

    private Hearing congest() {
        allow(1001, 13);
        rig.channels(1, 3);
        call(1006, 1007, 5);
        call(1008, 1009, 2);
        call(1010, 1011, 15);
        return call(1001, 1002, 12);
    }

    @Test
    void theLowestPriorityIsWarnedAndGivesUpItsChannel() {
        Hearing warned = congest();
        assertThat(warned.radios()).containsExactlyInAnyOrder(1001, 1008, 1009);
        assertThat(warned.ssBy(1008)).containsExactly(IN_3_SECONDS);
        assertThat(warned.one(1009, DInfo.class).notification()).contains(Notification.IMMINENT_DISCONNECTION);
        assertThat(seconds(2).all()).isEmpty();

        Hearing heard = seconds(1);
        assertThat(preEmpted(heard)).containsExactlyInAnyOrder(1008, 1009);
        assertThat(heard.typesBy(1001)).contains("D-CONNECT");
        assertThat(seconds(20).all()).isEmpty();
    }

    @Test
    void withNoWarningTimeTheCallConnectsAtOnce() {
        configure(Map.of("warningSeconds", 0));
        Hearing heard = congest();
        assertThat(heard.ssBy(1008)).containsExactly(NOW);
        assertThat(preEmpted(heard)).containsExactlyInAnyOrder(1008, 1009);
        assertThat(heard.typesBy(1001)).contains("D-CONNECT");
    }

    @ParameterizedTest
    @ValueSource(ints = {1001, 1006})
    void theWarnedAreSparedIfTheCallerGivesUpOrAnotherCallEnds(int hangsUp) {
        congest();
        rig.hangUp(hangsUp);
        assertThat(seconds(20).all()).isEmpty();
    }

    @Test
    void aCallThatBecomesAnEmergencyIsSparedAndTheNextGivesWay() {
        congest();
        rig.talk(1009, DemandPriority.EMERGENCY);
        assertThat(preEmpted(seconds(3))).isEmpty();
        assertThat(seconds(2).ssBy(1006)).containsExactly(IN_3_SECONDS);
        assertThat(preEmpted(seconds(3))).containsExactlyInAnyOrder(1006, 1007);
    }

    @Test
    void twoCallsTakeTwoChannels() {
        allow(1012, 13);
        congest();
        assertThat(call(1012, 1013, 13).ssBy(1006)).containsExactly(IN_3_SECONDS);
        assertThat(seconds(10).radios(DConnect.class)).containsExactlyInAnyOrder(1001, 1012);
    }

    @Test
    void neitherAnEmergencyNorAnEqualGivesWay() {
        allow(1001, 15);
        rig.channels(1, 2);
        call(1006, 1007, 14);
        call(1010, 1011, 15);
        assertThat(call(1001, 1011, 14).one(1001, DRelease.class).cause()).isEqualTo(DisconnectCause.CALLED_PARTY_BUSY);
        assertThat(call(1001, 1002, 14).radios()).containsExactly(1001);
        assertThat(seconds(20).all()).isEmpty();
    }

    @Test
    void oneCallThatFreesBothSitesIsEnough() {
        allow(1001, 12);
        rig.channels(1, 2);
        rig.channels(2, 1);
        call(1006, 1007, 1);
        call(1008, 1014, 3);
        call(1001, 1015, 12);
        Hearing heard = seconds(20);
        assertThat(preEmpted(heard)).containsExactlyInAnyOrder(1008, 1014);
        assertThat(heard.radios(DConnect.class)).containsExactly(1001);
    }

    private Hearing callBusyUser(int priority) {
        allow(1001, 14);
        call(1003, 1002, 3);
        return call(1001, 1002, priority);
    }

    @Test
    void priority14TakesTheCalledUserAfterTheWarning() {
        Hearing warned = callBusyUser(14);
        assertThat(warned.ssBy(1002)).containsExactly(IN_3_SECONDS);
        assertThat(warned.ssBy(1003)).containsExactly(IN_3_SECONDS);
        Hearing heard = seconds(3);
        assertThat(preEmpted(heard)).containsExactlyInAnyOrder(1002, 1003);
        assertThat(heard.typesBy(1001)).contains("D-CONNECT");
    }

    @Test
    void priority13DoesNot() {
        assertThat(callBusyUser(13).one(1001, DRelease.class).cause()).isEqualTo(DisconnectCause.CALLED_PARTY_BUSY);
    }

    @Test
    void anEmergencyWaitsForNoWarning() {
        assertThat(callBusyUser(15).typesBy(1001)).contains("D-CONNECT");
    }

    @Test
    void aUserWhoHangsUpOnTheWarningIsCalledAtOnce() {
        rig.radio(1002).yieldWhenWarned(true);
        assertThat(callBusyUser(14).typesBy(1001)).contains("D-CONNECT");
        assertThat(seconds(20).all()).isEmpty();
    }

    @Test
    void aGroupCallGoesOnAndIsToldThatSomeoneWasTaken() {
        allow(1001, 14);
        rig.call(1006, 2002);
        assertThat(call(1001, 1007, 14).ssBy(1008)).containsExactly(bits("010000 10000 00000 0"));
    }

    @Test
    void aSettingHasThatUserNamed() {
        configure(Map.of("namePreEmptedUser", true));
        allow(1001, 14);
        rig.call(1007, 2002);
        Hearing heard = call(1001, 1007, 14);
        assertThat(preEmpted(heard)).containsExactly(1007);
        // One party: O-bit, P-bit, SSI, no extension, no number. Then the PDU's O-bit.
        assertThat(heard.ssBy(1008)).containsExactly(bits("010000 10000 00001 1 1", n(1007, 24), "0 0 0"));
        assertThat(heard.typesBy(1001)).contains("D-CONNECT");
    }

    @Test
    void aMemberWhoOnlyListensMayBeRestrictedAndIsNeverNamed() {
        configure(Map.of("namePreEmptedUser", true));
        allow(1001, 14);
        rig.call(1006, 2002);
        assertThat(call(1001, 1007, 14).ssBy(1008)).containsExactly(bits("010000 10000 00000 0"));
    }

    @Test
    void aGroupCallConnectsAtOnceAndItsBusyMembersFollow() {
        allow(2002, 14);
        rig.call(1007, 1003);
        Hearing warned = call(1006, 2002, 14);
        assertThat(warned.radios(DSetup.class)).containsExactly(1008);
        assertThat(warned.ssBy(1007)).containsExactly(IN_3_SECONDS);
        Hearing heard = seconds(3);
        assertThat(preEmpted(heard)).containsExactlyInAnyOrder(1003, 1007);
        assertThat(heard.radios(DSetup.class)).containsExactly(1007);
    }

    @ParameterizedTest
    @CsvSource({"true,true", "true,false", "false,true", "false,false"})
    void aPreemptionOutlivesAnUpgrade(boolean ofChannel, boolean ofCore) {
        Hearing warned = ofChannel ? congest() : callBusyUser(14);
        seconds(1);
        if (ofCore) {
            rig.upgradeCore(() -> newPpc(Map.of()));
        } else {
            configure(Map.of());
        }
        Hearing heard = seconds(2);
        assertThat(preEmpted(heard)).hasSize(2).isSubsetOf(warned.radios());
        assertThat(heard.typesBy(1001)).contains("D-CONNECT");
    }

    @Test
    void aSwitchThatCannotPreEmptStillHasItsPrioritiesHeld() {
        rig.offer(HostAbilities.NONE);
        assertThat(callBusyUser(14).one(1001, DRelease.class).cause()).isEqualTo(DisconnectCause.CALLED_PARTY_BUSY);
        allow(1001, 12);
        assertThat(call(1001, 1004, 14).one(1004, DSetup.class).priority().code())
                .isEqualTo(12);
    }
}
