package tetra.ss.cad;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.ids;
import static tetra.ss.rig.Wire.bits;
import static tetra.ss.rig.Wire.n;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import tetra.ss.cad.api.Result;
import tetra.ss.cad.pdu.CadLayouts;
import tetra.ss.codec.ss.SsType;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.PeerVectors;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Wire;

/** The bits follow the peer's field lists, each with its closing bit. */
class CadPdusTest extends CadScenario {
    private static final String CAD = "000110";

    @Test
    void thePeersVectorsDecodeAndEncodeBack() throws IOException {
        List<PeerVectors.Vector> vectors = PeerVectors.of(SsType.CAD);
        assertThat(vectors.stream().map(PeerVectors.Vector::name).distinct()).hasSize(16);
        vectors.forEach(vector -> PeerVectors.assertComesBack(vector, new CadLayouts()));
    }

    @Test
    void aDefinitionIsReadBackAddedToAndDeleted() {
        String destinations = bits("0010 01", n(1003, 24), "11 000 00010 0000 0000");
        String rule = bits("1 1 00 01 1 1", one(9002), "0 1", destinations, "1 0001 0011 0");
        assertThat(rig.ask(1002, CAD, n(9, 5), one(1001), "0000", rule))
                .containsExactly(bits(CAD, n(10, 5), one(1001), "0 0 000001 0"));
        assertThat(rig.ask(9001, CAD, n(9, 5), one(1001), "0000", rule))
                .containsExactly(bits(CAD, n(10, 5), one(1001), "0 1 0"));
        assertThat(rig.ask(1001, CAD, n(11, 5), "01", n(1001, 24), "0"))
                .containsExactly(bits(CAD, n(12, 5), one(1001), "0 1", rule));

        rig.ask(9001, CAD, n(9, 5), one(1001), "0011 1 1 00 01 1 0 0 1", one(1004), "0 0");
        rig.ask(9001, CAD, n(9, 5), one(1001), "0001 1 1 00 01 1 0 0 1", one(1003), "0 0");
        assertThat(rig.ask(9001, CAD, n(7, 5), one(1001), "0")).containsExactly(bits(CAD, n(8, 5), one(1001), "0 1 0"));
        assertThat(stored())
                .isEqualTo("outgoing calls wait for 9002 speech parties=1004 numbers=00 areas=3 deactivated");

        rig.ask(9001, CAD, n(9, 5), one(1001), "0010 0 0 00 00 0");
        assertThat(stored()).isEqualTo("not restricted");
        assertThat(rig.ask(9001, CAD, n(5, 5), one(1001), "0"))
                .containsExactly(bits(CAD, n(6, 5), one(1001), "0 0 0010000 0"));
    }

    @Test
    void aDispatchersRadioDecidesAndTheCallerIsToldOnlyWithProvisionalPdus() {
        define(1001, "outgoing 9002 parties=1002");
        assertThat(rig.call(1001, 1002).ssBy(1001)).isEmpty();
        configure(Map.of("provisionalPdus", true));
        assertThat(rig.ask(1003, CAD, n(15, 5), n(1, 14), "0")).containsExactly(bits(CAD, n(17, 5), n(1, 14), "0"));
        assertThat(send(20, n(1, 14) + "00000").ssBy(1001)).containsExactly(bits(CAD, n(21, 5), "00010 0"));

        assertThat(rig.call(1001, 1002).ssBy(1001)).containsExactly(bits(CAD, n(13, 5), "00010 0"));
        assertThat(send(18, n(2, 14)).ssBy(1001)).containsExactly(bits(CAD, n(19, 5), "00010 0"));
        Hearing accepted = send(15, n(2, 14));
        assertThat(accepted.ssBy(1001)).containsExactly(bits(CAD, n(16, 5), "0"));
        assertThat(rung(accepted)).containsExactly(1002);
    }

    private Hearing send(int type, String fields) {
        return rig.uplink(9002, Wire.uFacility(bits(CAD, n(type, 5), fields, "0")));
    }

    private String stored() {
        return RestrictionText.describe(
                ((Result.Profile) await(cad.interrogate(DISPATCHER, ids(1001))).get(0)).restrictions(), Rig.HOME);
    }

    private static String one(int ssi) {
        return bits("0001 01", n(ssi, 24));
    }
}
