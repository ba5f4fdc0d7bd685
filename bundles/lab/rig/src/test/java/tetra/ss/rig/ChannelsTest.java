package tetra.ss.rig;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;
import static tetra.ss.rig.Wire.bits;
import static tetra.ss.rig.Wire.n;

import java.time.Duration;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.api.call.Additions;
import tetra.ss.codec.cmce.DConnect;
import tetra.ss.codec.cmce.DInfo;
import tetra.ss.codec.cmce.DRelease;
import tetra.ss.codec.cmce.DSetup;
import tetra.ss.codec.cmce.element.DisconnectCause;

/** The lab's limited channels, beyond what the conformance suite asks of every switch. */
class ChannelsTest {
    @RegisterExtension
    final Rig rig = new Rig("user 1200..1301 site 1", "user 1500 site 2");

    @Test
    void aQueuedCallerIsToldSoAndKeptWaitingForThreeMinutes() {
        rig.channels(1, 0);
        // TS 100 392-2, 14.7.1: set-up time-out 60 s, call status "queued".
        String queued = bits("00101", n(1, 14), "0 0 1  0 0 1 111 0 0 1 001 0 0 0 0  0");

        assertThat(rig.call(1001, 1002).bitsBy(1001)).endsWith(queued);
        assertThat(rig.advance(Duration.ofSeconds(50)).bitsBy(1001)).containsExactly(queued);
        assertThat(rig.advance(Duration.ofSeconds(130))
                        .one(1001, DRelease.class)
                        .cause())
                .isEqualTo(DisconnectCause.CONGESTION);
    }

    @Test
    void aCallThatNeedsTwoSitesIsNotOvertakenByALowerOneThatNeedsOne() {
        rig.channels(1, 1);
        rig.channels(2, 1);
        rig.call(1001, 1002);
        rig.call(1500, 1004);
        rig.call(1200, Setup.to(2001).priority(9));
        rig.call(1201, Setup.to(1202).priority(3));

        assertThat(rig.hangUp(1001).radios(DSetup.class)).isEmpty();
        assertThat(rig.hangUp(1500).radios(DSetup.class)).containsOnly(1001, 1002, 1003, 1004);
        assertThat(rig.hangUp(1200).radios(DSetup.class)).containsOnly(1202);
    }

    @Test
    void aFullQueueLosesItsLowestCall() {
        rig.channels(1, 0);
        rig.observe(() -> IntStream.range(1200, 1300)
                .forEach(ssi -> rig.radio(ssi).send(Setup.to(1001).pdu())));

        assertThat(rig.call(1300, 1001).radios(DRelease.class)).containsOnly(1300);
        assertThat(rig.call(1301, Setup.to(1001).priority(1)).radios(DRelease.class))
                .containsOnly(1299);
    }

    @Test
    void anEmergencyConnectsEvenWhereOnlyEmergenciesCouldGiveWay() {
        rig.channels(1, 1);
        rig.call(1001, Setup.to(1002).emergency());

        Hearing heard = rig.call(1200, Setup.to(1201).emergency());

        assertThat(heard.typesBy(1200)).contains("D-CONNECT");
        assertThat(heard.radios(DRelease.class)).isEmpty();
    }

    @Test
    void aMemberWhoMovesToAFullSiteDropsOutAndEntersAgainWhenItHasRoom() {
        rig.channels(3, 1);
        rig.call(1004, 1200);
        rig.call(1001, 2001);

        assertThat(rig.move(1003, 3).one(1003, DRelease.class).cause()).isEqualTo(DisconnectCause.CONGESTION);
        assertThat(rig.hangUp(1200).radios(DSetup.class)).containsOnly(1003, 1004);
    }

    @Test
    void aCallerWhoWasQueuedForARunningGroupCallIsGivenItsIdentifier() {
        rig.power(1004, false);
        rig.call(1001, 2001);
        rig.channels(3, 0);
        rig.power(1004, true);
        assertThat(rig.call(1004, 2001).typesBy(1004)).containsExactly("D-CALL PROCEEDING", "D-INFO");

        Hearing heard = rig.channels(3, 1);

        assertThat(heard.one(1004, DInfo.class).newCallId()).contains(1);
        assertThat(heard.one(1004, DConnect.class).callId()).isEqualTo(1);
    }

    @Test
    void aListenerTakesNoChannel() {
        rig.channels(1, 1);
        rig.call(1003, 1004);
        await(rig.lab().switchboard().callControl().attach(1, id(9001), Additions.NONE));

        assertThat(rig.call(1001, 1002).typesBy(1001)).contains("D-CONNECT");
    }
}
