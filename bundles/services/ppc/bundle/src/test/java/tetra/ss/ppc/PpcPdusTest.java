package tetra.ss.ppc;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.ids;
import static tetra.ss.rig.Wire.bits;
import static tetra.ss.rig.Wire.n;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import tetra.ss.api.priority.Limits;
import tetra.ss.api.priority.PriorityResult.Delivery;
import tetra.ss.api.priority.PriorityResult.Profile;
import tetra.ss.api.service.Action;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.cmce.DSetup;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.ss.SsType;
import tetra.ss.ppc.pdu.PpcLayouts;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.PeerVectors;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Wire;

/** The bits are worked out from tables 14 to 38. */
class PpcPdusTest extends PpcScenario {
    private static final String PPC = "010000";

    private static String party(int ssi) {
        return n(ssi, 24) + "0";
    }

    private static String only(int ssi) {
        return "0001" + party(ssi);
    }

    private Delivery delivery(int ssi) {
        return ((Profile) await(ppc.interrogate(DISPATCHER, ids(ssi))).get(0)).delivery();
    }

    /** Goes round the radio, which may answer by itself. */
    private void answerAs1001(String pdu) {
        SsPdu answer = new SsPdu(Bits.parse(bits(PPC, pdu)));
        await(rig.runtime()
                .contextOf("ppc")
                .perform(Rig.user(1001), Action.TERMINATION, () -> ppc.request(Rig.user(1001), answer)));
    }

    @Test
    void thePeersVectorsComeBack() throws IOException {
        assertThat(PeerVectors.of(SsType.PPC))
                .isNotEmpty()
                .allSatisfy(vector -> PeerVectors.assertComesBack(vector, new PpcLayouts()));
    }

    @Test
    void aDefinitionIsAssignedAcknowledgedAndInterrogated() {
        // Activated; two definitions: speech 14 and for non-members 12, data 13; deliver; acknowledge.
        String values = "10 01 1110 1 1 1100 10 1101 0";
        Hearing heard = rig.uplink(9001, Wire.uFacility(bits(PPC, "00101", only(1001), "0", values, "0 0 0")));
        assertThat(heard.ssBy(9001)).containsExactly(bits(PPC, "00110", only(1001), "0 000 0"));
        assertThat(heard.ssBy(1001)).containsExactly(bits(PPC, "00111 0 10 01 1110 10 1101 0 0"));

        rig.power(1001, false);
        await(ppc.assign(DISPATCHER, ids(1001)));
        assertThat(rig.ask(9001, PPC, "01101", only(1001), "0"))
                .containsExactly(bits(PPC, "01110", only(1001), "001 0", values, "1 0 0"));
        answerAs1001("01000 0 01 01 1110 000 0");
        answerAs1001("01000 0 01 10 1100 000 0");
        assertThat(delivery(1001)).as("an answer about another value").isEqualTo(Delivery.PENDING);
        answerAs1001("01000 0 01 10 1101 000 0");
        assertThat(rig.ask(9001, PPC, "01101", only(1001), "0"))
                .containsExactly(bits(PPC, "01110", only(1001), "000 0", values, "0 0 0"));
    }

    @Test
    void aDeactivationRemovesTheDefinitionOfThatService() {
        allow(1001, 12);
        Hearing heard = rig.uplink(9001, Wire.uFacility(bits(PPC, "00101", only(1001), "1 01 01 1100 0 0 1 0")));
        assertThat(heard.ssBy(9001)).containsExactly(bits(PPC, "00110", only(1001), "1 000 0"));
        assertThat(heard.ssBy(1001)).containsExactly(bits(PPC, "00111 1 01 01 0000 1 0"));
        assertThat(await(ppc.interrogate(DISPATCHER, ids(1001))))
                .containsExactly(new Profile(Optional.empty(), Optional.of(Limits.upTo(12)), Delivery.SENT));
    }

    @Test
    void aWithdrawalReachesARadioThatWasOff() {
        allow(1001, 14);
        rig.power(1001, false);
        assertThat(rig.ask(9001, PPC, "01001", only(1001), "0 0 0"))
                .containsExactly(bits(PPC, "01010", only(1001), "000 0"));
        assertThat(rig.power(1001, true).ssBy(1001)).containsExactly(bits(PPC, "01011 0 0"));
        rig.ask(1001, PPC, "01100 000 0");
        assertThat(delivery(1001)).isEqualTo(Delivery.ACKNOWLEDGED);
        assertThat(rig.ask(1001, PPC, "01101", only(1001), "0"))
                .containsExactly(bits(PPC, "01110", only(1001), "010 0"));
        assertThat(call(1001, 1002, 14).one(1002, DSetup.class).priority().code())
                .isEqualTo(11);
    }

    @Test
    void eachResultOfARangeHasItsOwnAck() {
        assertThat(rig.ask(9001, PPC, "00101 1111", party(1000), party(1015), "0 01 00 1100 0 1 1 0"))
                .containsExactly(
                        bits(PPC, "00110", only(1000), "0 101 0"),
                        bits(PPC, "00110 1111", party(1001), party(1015), "0 000 0"));
    }

    @Test
    void badRequestsAreRefusedAndChangeNothing() {
        assertThat(rig.ask(1001, PPC, "00101", only(1001), "0 01 00 1110 0 1 1 0"))
                .as("no grant")
                .containsExactly(bits(PPC, "00110", only(1001), "0 100 0"));
        assertThat(rig.ask(1001, PPC, "01101", only(1002), "0"))
                .containsExactly(bits(PPC, "01110", only(1002), "100 0"));
        for (String rest : List.of("0 01 00 0101 0 1 1 0", "0 01 11 1110 0 1 1 0", "0 00 1 1 0", "0 01 00")) {
            assertThat(rig.ask(9001, PPC, "00101", only(1001), rest))
                    .as(rest)
                    .containsExactly(bits(PPC, "00110", only(1001), "0 110 0"));
        }
        assertThat(rig.store().table("ppc.definitions").keys()).isEmpty();
    }
}
