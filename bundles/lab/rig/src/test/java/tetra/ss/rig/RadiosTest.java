package tetra.ss.rig;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;
import static tetra.ss.rig.Wire.bits;
import static tetra.ss.rig.Wire.n;

import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.api.call.Additions;
import tetra.ss.api.call.Decision;
import tetra.ss.api.host.HostAbilities;
import tetra.ss.api.host.SupplementaryServices;
import tetra.ss.codec.cmce.DRelease;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.ss.Notification;
import tetra.ss.lab.api.Application;
import tetra.ss.lab.api.RadioCall;

/** What the lab's radios do by themselves, and for their users. */
class RadiosTest {
    @RegisterExtension
    final Rig rig = new Rig();

    @Test
    void aRadioThatDoesNotAnswerRingsUntilItsUserDoesOrTheSwitchGivesUp() {
        rig.radio(1002).answerByItself(false);
        assertThat(rig.call(1001, Setup.to(1002).hook()).typesBy(1001)).endsWith("D-ALERT");
        assertThat(rig.advance(Duration.ofMinutes(3)).one(1001, DRelease.class).cause())
                .isEqualTo(DisconnectCause.TIMER_EXPIRY);

        rig.call(1001, Setup.to(1002).hook());
        assertThat(rig.answer(1002).typesBy(1001)).containsExactly("D-CONNECT");
        assertThat(rig.advance(Duration.ofMinutes(3)).all()).isEmpty();
    }

    @Test
    void aWaitingCallIsAnsweredOnceTheUserHasPutTheirOwnOnHold() {
        letCallsWait();
        rig.call(1001, 1002);
        assertThat(rig.call(1003, 1002).typesBy(1003)).endsWith("D-ALERT");
        assertThat(rig.radio(1002).currentCall()).isEqualTo(1);

        Hearing heard =
                rig.observe(() -> await(abilities().holding().orElseThrow().hold(1, id(1002))));

        assertThat(heard.typesBy(1003)).containsExactly("D-CONNECT");
        assertThat(rig.radio(1002).calls())
                .extracting(RadioCall::state)
                .containsExactly(RadioCall.State.HELD, RadioCall.State.CONNECTED);
        assertThat(rig.hangUp(1002).radios()).containsOnly(1002, 1003);
        assertThat(rig.radio(1002).currentCall()).isEqualTo(1);
    }

    @Test
    void aUserWhoGivesWayHangsUpOnAWarning() {
        rig.call(1001, 2001);
        rig.radio(1002).yieldWhenWarned(true);

        Hearing heard = rig.observe(() -> await(abilities()
                .preemption()
                .orElseThrow()
                .warn(1, id(2001), Additions.of(Notification.IMMINENT_DISCONNECTION))));

        assertThat(heard.radios(DRelease.class)).containsOnly(1002);
    }

    @Test
    void textGoesAsSimpleTextMessaging() {
        // TS 100 392-2, 14.7.1 and 29.5.2: type 4 data of 32 bits, protocol 2, ISO 8859-1.
        assertThat(rig.shortData(1001, 1002, "Hi").bitsBy(1002))
                .containsExactly(
                        bits("01111", Wire.ssi(1001), "11", n(32, 11), n(2, 8), n(1, 8), n('H', 8), n('i', 8), "0"));
    }

    @Test
    void aStepThatTheRadioCannotTakeSaysWhy() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> rig.answer(1001))
                .withMessage("radio 1001 is not ringing");
        rig.power(1001, false);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> rig.press(1001, Application.Key.HOLD))
                .withMessage("radio 1001 is switched off");
    }

    /** Puts a stand-in for Call Waiting between the switch and core. */
    private void letCallsWait() {
        rig.lab().connect((SupplementaryServices) Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {SupplementaryServices.class},
                (proxy, method, arguments) -> method.getName().equals("decide")
                        ? CompletableFuture.completedFuture(Decision.GO_ON.offerToBusyUser())
                        : method.invoke(rig.core(), arguments)));
    }

    private HostAbilities abilities() {
        return rig.lab().switchboard().abilities();
    }
}
