package tetra.ss.al;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.rig.Hearing.ssIn;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;
import static tetra.ss.rig.Wire.bits;
import static tetra.ss.rig.Wire.n;
import static tetra.ss.rig.Wire.ssi;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.call.CallEvent;
import tetra.ss.codec.cmce.DConnect;
import tetra.ss.codec.cmce.DRelease;
import tetra.ss.codec.cmce.DSetup;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Setup;
import tetra.ss.rig.Wire;

/** The published PDUs, as a radio works them against the default settings. */
class AlRadioTest {
    private static final String INVOKE1 = "010101 00111 0";
    private static final String OLD_INVOKE1 = "010101 01010 0";
    private static final String TX_REJECT = bits("010101 10010 0");

    @RegisterExtension
    final Rig rig = new Rig("short 9001 7 1001");

    private final Al al = rig.install(new Al(rig.core(), Configs.of(AlConfig.class, Map.of())));

    @Test
    void aRadioInvokesAddsAndInterrogates() {
        Hearing invoked = rig.call(9001, Setup.to(1001).carrying(INVOKE1));
        assertThat(ssIn(invoked.one(9001, DConnect.class))).containsExactly(invoke1Ack(1001, 0));
        assertThat(invoked.ssBy(1001)).isEmpty();

        Hearing added = rig.uplink(9001, "00101", n(1, 14), "0", Wire.withFacility(1, invoke2(9002)));
        assertThat(added.ssBy(9001)).containsExactly(invoke2Ack(9002, 0));
        assertThat(added.one(9002, DSetup.class).facilities())
                .as("a peer's layout, unasked")
                .isEmpty();

        assertThat(rig.ask(9001, "010101 00101 0010 00", n(7, 8), ssi(1002), "0"))
                .containsExactly(bits("010101 00110 0010", ssi(1001), "000 1 1", ssi(9001), ssi(1002), "001 0", "0"));
        assertThat(rig.ask(9001, "010101 00101 1111", ssi(1001), ssi(1004), "0"))
                .containsExactly(
                        bits("010101 00110 0001", ssi(1001), "000 1 1", ssi(9001), "0"),
                        bits("010101 00110 1111", ssi(1002), "001 0", ssi(1004), "001 0", "0"));
    }

    @Test
    void anOperatorsCommandTellsTheSecondListenerWhomTheyHear() {
        Hearing heard = rig.observe(() -> await(al.invoke(DISPATCHER, id(1001), Optional.of(id(9002)))));
        assertThat(heard.ssBy(9002)).containsExactly(bits("010101 01101", ssi(1001), "0"));
        assertThat(heard.ssBy(9001)).containsExactly(invoke1Ack(1001, 0));
    }

    @Test
    void eachInvoke2OfASetUpGetsItsOwnAck() {
        Setup setup = Setup.to(1001)
                .carrying(INVOKE1)
                .carrying(invoke2(1002))
                .carrying(invoke2(9002))
                .carrying(invoke2(9002));
        Hearing heard = rig.call(9001, setup);
        assertThat(heard.ssBy(9001))
                .containsExactly(invoke2Ack(1002, 4), invoke2Ack(9002, 4), invoke1Ack(1001, 0), invoke2Ack(9002, 0));
        assertThat(heard.radios()).containsExactlyInAnyOrder(9001, 9002, 1001);
    }

    @Test
    void soDoesOneWhoseCallIsRefusedOrNeverConnects() {
        Setup setup = Setup.to(1001).carrying(INVOKE1).carrying(invoke2(9002));
        assertThat(rig.call(1002, setup).ssBy(1002)).containsExactly(invoke1Ack(1001, 2), invoke2Ack(9002, 8));

        rig.radio(1001).answerByItself(false);
        rig.call(9001, setup);
        Hearing busy = rig.uplink(1001, "00010", n(2, 14), "0 0", Wire.withFacility(1, "010101 01010 0011 0"));
        assertThat(busy.ssBy(9001)).containsExactly(invoke1Ack(1001, 3), invoke2Ack(9002, 8));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                OLD_INVOKE1,
                "010101 01001 0",
                "010101 01010 0000 0",
                "010101 01000 01 000000000010001100101010 0",
                "010101 10000 0"
            })
    void nothingButInvoke1BeginsACall(String pdu) {
        Hearing heard = rig.call(9001, Setup.to(1001).carrying(pdu));
        assertThat(heard.radios()).containsExactly(9001);
        assertThat(ssIn(heard.one(9001, DRelease.class))).hasSize(1);
        assertThat(rig.audit()).extracting(AuditEvent::kind).containsExactly(AuditEvent.Kind.REFUSED);
    }

    @Test
    void withProvisionalPdusTheOldInvoke1StillInvokes() {
        assertThat(rig.call(9001, Setup.to(1001).carrying(OLD_INVOKE1)).ssBy(9001))
                .containsExactly(bits("010101 00001 01010 0"));
        al.configure(Map.of("provisionalPdus", true));
        assertThat(rig.call(9001, Setup.to(1001).carrying("010101 01010 0000 0"))
                        .radios())
                .containsExactly(9001);
        assertThat(rig.call(9001, Setup.to(1001).carrying(OLD_INVOKE1)).ssBy(9001))
                .containsExactly(invoke1Ack(1001, 0));
    }

    @Test
    void aTransmissionIsGrantedAndInterruptedOnlyForWhoeverListensAlready() {
        String demand = bits("010101 01110", ssi(1001), "00 0 0");
        String interrupt = bits("010101 10001", ssi(1001), "0");
        Hearing early = rig.uplink(9001, Wire.uFacility(demand));
        assertThat(early.radios()).containsExactly(9001);
        assertThat(early.ssBy(9001)).containsExactly(TX_REJECT);

        rig.call(9001, Setup.to(1001).carrying(INVOKE1));
        assertThat(rig.ask(9001, demand)).containsExactly(bits("010101 01111 11 0 0"));
        for (String pdu : List.of(demand, interrupt, bits("010101 01110 01"))) {
            assertThat(rig.ask(9002, pdu)).containsExactly(TX_REJECT);
        }
        assertThat(rig.uplink(9001, Wire.uFacility(interrupt)).typesBy(1001)).containsExactly("D-RELEASE");
        assertThat(rig.audit())
                .filteredOn(event -> event.kind() == AuditEvent.Kind.REFUSED)
                .hasSize(4);
    }

    @Test
    void itIsAskedOnlyAboutTheBeginningAndEndOfCalls() {
        assertThat(al.callEvents().orElseThrow())
                .containsExactlyInAnyOrder(
                        CallEvent.Kind.SET_UP, CallEvent.Kind.OFFER, CallEvent.Kind.CONNECT, CallEvent.Kind.RELEASE);
    }

    private static String invoke1Ack(int affected, int result) {
        return bits("010101 01011", ssi(affected), n(result, 4), "0");
    }

    private static String invoke2(int second) {
        return bits("010101 01000", ssi(second), "0");
    }

    private static String invoke2Ack(int second, int result) {
        return bits("010101 01100", ssi(second), n(result, 4), "0");
    }
}
