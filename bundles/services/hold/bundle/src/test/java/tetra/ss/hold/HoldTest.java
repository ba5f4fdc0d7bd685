package tetra.ss.hold;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.ids;
import static tetra.ss.rig.Rig.user;
import static tetra.ss.rig.Wire.bits;
import static tetra.ss.rig.Wire.n;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.cmce.DInfo;
import tetra.ss.codec.cmce.DRelease;
import tetra.ss.codec.cmce.Routeing;
import tetra.ss.codec.cmce.UInfo;
import tetra.ss.codec.cmce.UplinkExtras;
import tetra.ss.codec.cmce.UplinkFacility;
import tetra.ss.codec.cmce.element.DemandPriority;
import tetra.ss.codec.ss.Notification;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.ss.SsType;
import tetra.ss.hold.api.CallHold;
import tetra.ss.hold.api.Result;
import tetra.ss.hold.api.Result.Failure;
import tetra.ss.hold.pdu.HoldLayouts;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.PeerVectors;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Setup;

class HoldTest {
    private static final String HOLD = "001100";
    private static final String INVOKE = bits(HOLD, "00111 0");
    private static final String RETRIEVE = bits(HOLD, "01110 0");
    private static final String HELD = bits(HOLD, "01000 1 0");
    private static final String NOT_HELD = bits(HOLD, "01000 0 00 0");
    private static final String RETRIEVED = bits(HOLD, "01111 1 0");

    @RegisterExtension
    final Rig rig = new Rig();

    private Hold hold = rig.install(version(Map.of()));

    @BeforeEach
    void connectCall1() {
        rig.grant(9001, CallHold.MANAGE, "all");
        rig.call(1001, 1002);
    }

    @Test
    void theHolderIsAnsweredAndTheFarPartyNotified() {
        Hearing heard = send(1002, 1, INVOKE);
        assertThat(heard.ssBy(1002)).containsExactly(HELD);
        assertThat(notified(1001, heard)).containsExactly(11);
        assertThat(send(1002, 1, INVOKE).ssBy(1002)).containsExactly(NOT_HELD);
        assertThat(send(1001, 1, RETRIEVE).ssBy(1001)).containsExactly(bits(HOLD, "01111 0 101 0"));

        heard = send(1002, 1, RETRIEVE);
        assertThat(heard.ssBy(1002)).containsExactly(RETRIEVED);
        assertThat(notified(1001, heard)).containsExactly(12);
        assertThat(heldBy(1002)).isEmpty();
    }

    @Test
    void aRetrievalSwapsEvenAtTheLimit() {
        await(hold.define(DISPATCHER, ids(1002), Optional.of(1)));
        send(1002, 1, INVOKE);
        rig.call(1002, 1003);
        assertThat(send(1002, 2, INVOKE).ssBy(1002)).containsExactly(bits(HOLD, "01000 0 11 0"));

        Hearing heard = send(1002, 1, RETRIEVE);
        assertThat(heard.ssBy(1002)).containsExactly(RETRIEVED);
        assertThat(notified(1003, heard)).containsExactly(11);
        assertThat(notified(1001, heard)).containsExactly(12);
        assertThat(heldBy(1002)).containsExactly(2L);
        rig.hangUp(1003);
        assertThat(heldBy(1002)).isEmpty();
    }

    @Test
    void aGroupCallIsNotHeldButIsLeftForAHeldCall() {
        send(1002, 1, INVOKE);
        rig.call(1003, 2001);
        assertThat(send(1002, 2, INVOKE).ssBy(1002)).containsExactly(NOT_HELD);
        Hearing heard = send(1002, 1, RETRIEVE);
        assertThat(heard.ssBy(1002)).containsExactly(RETRIEVED);
        assertThat(heard.radios(DRelease.class)).containsExactly(1002);
    }

    @Test
    void aHoldDoesNotSilenceAnEmergencyTalker() {
        rig.cease(1001);
        rig.talk(1001, DemandPriority.EMERGENCY);
        assertThat(send(1002, 1, INVOKE).ssBy(1002)).containsExactly(NOT_HELD);
        rig.cease(1001);
        assertThat(send(1002, 1, INVOKE).ssBy(1002)).containsExactly(HELD);
    }

    @Test
    void bothUsersOfAHeldCallCanMakeAnEmergencyCallAtOnce() {
        assertThat(send(1002, 1, INVOKE).ssBy(1002)).containsExactly(HELD);
        assertThat(rig.call(1001, Setup.to(1003).emergency()).typesBy(1001)).contains("D-CONNECT");
        rig.hangUp(1003);

        rig.call(1001, 1002);
        assertThat(send(1002, 3, INVOKE).ssBy(1002)).containsExactly(HELD);
        assertThat(rig.call(1002, Setup.to(1004).emergency()).typesBy(1002)).contains("D-CONNECT");
    }

    @Test
    void anEmergencyCallIsNeitherHeldNorLeftEvenWhileItRings() {
        send(1002, 1, INVOKE);
        rig.radio(1003).answerByItself(false);
        rig.call(1002, Setup.to(1003).emergency());
        assertThat(send(1002, 1, RETRIEVE).ssBy(1002)).containsExactly(bits(HOLD, "01111 0 000 0"));
        assertThat(rig.answer(1003).typesBy(1002)).contains("D-CONNECT");
        assertThat(send(1003, 2, INVOKE).ssBy(1003)).containsExactly(NOT_HELD);
        assertThat(await(hold.hold(DISPATCHER, ids(1002), Optional.empty()))).containsExactly(Failure.EMERGENCY_CALL);
    }

    @Test
    void aHeldCallOutlivesUpgradesOfTheServiceAndOfCore() {
        send(1002, 1, INVOKE);
        rig.update(hold, () -> version(Map.of()));
        assertThat(rig.upgradeCore(() -> version(Map.of())).all()).isEmpty();
        Hearing heard = send(1002, 1, RETRIEVE);
        assertThat(heard.ssBy(1002)).containsExactly(RETRIEVED);
        assertThat(notified(1001, heard)).containsExactly(12);
    }

    @Test
    void aHeldCallIsRetrievedAfterASwitchOverThatLosesTheLiveTables() {
        send(1002, 1, INVOKE);
        rig.replaceCore();
        rig.install(version(Map.of()));
        rig.observe(rig.lab().first()::reportCalls);
        assertThat(send(1002, 1, RETRIEVE).ssBy(1002)).containsExactly(RETRIEVED);
    }

    @Test
    void onlyACallThatStaysOnHoldRunsOutOfTime() {
        hold = rig.update(hold, () -> version(Map.of("holdSeconds", 30)));
        send(1002, 1, INVOKE);
        send(1002, 1, RETRIEVE);
        assertThat(rig.advance(Duration.ofSeconds(31)).all()).isEmpty();
        send(1002, 1, INVOKE);
        send(1001, 1, INVOKE);
        send(1002, 1, RETRIEVE);
        assertThat(rig.advance(Duration.ofSeconds(31))
                        .one(1002, DRelease.class)
                        .cause()
                        .code())
                .isEqualTo(13);
    }

    @Test
    void theEndOfTheLicenceStrandsNoHeldCall() {
        send(1002, 1, INVOKE);
        rig.license("hold", false);
        assertThat(notified(1001, send(1002, 1, RETRIEVE))).containsExactly(12);
        assertThat(send(1002, 1, INVOKE).ssBy(1002)).containsExactly(bits(HOLD, "00000 0"));
        assertThat(send(1002, 1, RETRIEVE).ssBy(1002)).containsExactly(bits(HOLD, "00000 0"));
    }

    @Test
    void anInterrogationNamesNoRestrictedParty() {
        send(1002, 1, INVOKE);
        rig.call(1003, Setup.to(1002).clir());
        send(1002, 2, INVOKE);
        assertThat(rig.ask(1002, HOLD, "00101 0")).containsExactly(bits(HOLD, "00110 1 010 000", n(1001, 24), "111 0"));
        assertThat(rig.ask(1005, HOLD, "00101 0")).containsExactly(bits(HOLD, "00110 0 0 000 0"));
    }

    @Test
    void aDispatcherHoldsForAUserUnderAGrantAndNoPduIsSent() {
        assertThat(await(hold.hold(user(1003), ids(1002), Optional.empty()))).containsExactly(Failure.NOT_AUTHORIZED);
        assertThat(await(hold.hold(user(1003), ids(1003), Optional.of(1L)))).containsExactly(Failure.NO_SUCH_CALL);
        Hearing heard = rig.observe(() -> assertThat(await(hold.hold(DISPATCHER, ids(1002), Optional.empty())))
                .containsExactly(new Result.Done(1)));
        assertThat(notified(1002, heard)).containsExactly(11);
        assertThat(heard.ssBy(1002)).isEmpty();
        assertThat(await(hold.retrieve(DISPATCHER, ids(1002), Optional.empty())))
                .containsExactly(new Result.Done(1));
    }

    @Test
    void aLimitNeedsAGrantAndHoldingASubscription() {
        assertThat(await(hold.define(user(1002), ids(1002), Optional.of(7)))).containsExactly(Failure.NOT_AUTHORIZED);
        assertThat(await(hold.define(DISPATCHER, ids(1002, 2001), Optional.of(8))))
                .containsExactly(Failure.INVALID_LIMIT, Failure.NOT_A_USER);
        rig.subscribe(1002, SsType.HOLD, false);
        assertThat(send(1002, 1, INVOKE).ssBy(1002)).containsExactly(bits(HOLD, "01000 0 01 0"));
    }

    @Test
    void thePeersVectorsComeBack() throws IOException {
        assertThat(PeerVectors.of(SsType.HOLD))
                .hasSize(18)
                .allSatisfy(vector -> PeerVectors.assertComesBack(vector, new HoldLayouts()));
    }

    private Hearing send(int radio, int call, String pdu) {
        UplinkFacility facility = new UplinkFacility(Routeing.SAME_SWMI, new SsPdu(Bits.parse(pdu)));
        return rig.send(radio, UInfo.of(call, false).withExtras(UplinkExtras.NONE.with(facility)));
    }

    private List<Long> heldBy(int ssi) {
        return ((Result.Status) await(hold.interrogate(DISPATCHER, ids(ssi))).get(0)).held();
    }

    private static List<Integer> notified(int radio, Hearing heard) {
        return heard.by(radio).stream()
                .filter(DInfo.class::isInstance)
                .flatMap(pdu -> ((DInfo) pdu).notification().stream())
                .map(Notification::code)
                .toList();
    }

    private Hold version(Map<String, ?> settings) {
        return new Hold(rig.runtime(), Configs.of(HoldConfig.class, settings));
    }
}
