package tetra.ss.rig;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.rig.Wire.bits;
import static tetra.ss.rig.Wire.n;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.codec.cmce.DConnect;
import tetra.ss.codec.cmce.DConnectAcknowledge;
import tetra.ss.codec.cmce.DRelease;
import tetra.ss.codec.cmce.DSetup;
import tetra.ss.codec.cmce.DTxGranted;
import tetra.ss.codec.cmce.UConnect;
import tetra.ss.codec.cmce.UDisconnect;
import tetra.ss.codec.cmce.element.DemandPriority;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.cmce.element.Duplex;
import tetra.ss.codec.cmce.element.Hook;
import tetra.ss.codec.cmce.element.TransmissionGrant;
import tetra.ss.codec.ss.Notification;

/** The lab switch by itself, with no service installed. */
class CallControlTest {
    @RegisterExtension
    final Rig rig = new Rig();

    @Test
    void aHookCallRingsUntilItIsAnswered() {
        rig.radio(1002).answerByItself(false);
        assertThat(rig.call(1001, Setup.to(1002).hook()).typesBy(1001)).containsExactly("D-CALL PROCEEDING", "D-ALERT");
        Hearing answered = rig.send(1002, UConnect.of(1, Hook.HOOK, Duplex.SIMPLEX));
        assertThat(answered.one(1001, DConnect.class).grant()).isEqualTo(TransmissionGrant.GRANTED);
        assertThat(answered.one(1002, DConnectAcknowledge.class).grant())
                .isEqualTo(TransmissionGrant.GRANTED_TO_ANOTHER);
    }

    @Test
    void aCallThatCannotBeMadeIsReleasedWithItsCause() {
        rig.call(1001, 1002);
        rig.power(1004, false);
        assertThat(Stream.of(1002, 1004, 3000, 1003)
                        .map(called -> rig.call(1003, called)
                                .one(1003, DRelease.class)
                                .cause()
                                .code()))
                .containsExactly(2, 3, 16, 6);
    }

    @Test
    void aStrangersPduForACallIsAnsweredAsIfThereWereNone() {
        rig.call(1001, 1002);
        Hearing heard = rig.send(1003, UDisconnect.of(1, DisconnectCause.USER_REQUEST));
        assertThat(heard.radios()).containsExactly(1003);
        assertThat(heard.bitsBy(1003)).containsExactly(bits("00110", n(1, 14), n(10, 5), "0"));
    }

    @Test
    void demandsAreQueuedByPriorityAndCanBeWithdrawn() {
        rig.call(1001, 2001);
        assertThat(rig.talk(1002, DemandPriority.LOW)
                        .one(1002, DTxGranted.class)
                        .grant())
                .isEqualTo(TransmissionGrant.QUEUED);
        rig.talk(1003, DemandPriority.HIGH);
        rig.talk(1004, DemandPriority.LOW);
        rig.cease(1002);
        assertThat(rig.cease(1001).one(1003, DTxGranted.class).grant()).isEqualTo(TransmissionGrant.GRANTED);
        assertThat(rig.cease(1003).one(1004, DTxGranted.class).grant()).isEqualTo(TransmissionGrant.GRANTED);
        assertThat(rig.cease(1004).typesBy(1002)).containsExactly("D-TX CEASED");
    }

    @Test
    void aMemberWhoWasBusyGetsLateEntryAndOnlyTheOwnerEndsTheCall() {
        rig.call(1003, 1005);
        assertThat(rig.call(1001, 2001).radios()).containsExactlyInAnyOrder(1001, 1002, 1004);
        assertThat(rig.hangUp(1005).one(1003, DSetup.class).notification()).contains(Notification.LE_BROADCAST);
        assertThat(rig.hangUp(1002).radios()).containsExactly(1002);
        assertThat(rig.hangUp(1001).radios()).containsExactlyInAnyOrder(1001, 1003, 1004);
    }

    @Test
    void anEmergencyCallTakesABusyRadio() {
        rig.call(1001, 1002);
        Hearing heard = rig.call(1003, Setup.to(1002).emergency());
        assertThat(heard.one(1001, DRelease.class).cause()).isEqualTo(DisconnectCause.PRE_EMPTED);
        assertThat(heard.typesBy(1003)).contains("D-CONNECT");
    }
}
