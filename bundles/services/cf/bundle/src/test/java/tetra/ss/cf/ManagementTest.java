package tetra.ss.cf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static tetra.ss.cf.api.Condition.BUSY;
import static tetra.ss.cf.api.Condition.UNCONDITIONAL;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;
import static tetra.ss.rig.Rig.ids;
import static tetra.ss.rig.Rig.user;
import static tetra.ss.rig.Wire.bits;
import static tetra.ss.rig.Wire.n;
import static tetra.ss.rig.Wire.ssi;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import tetra.ss.cf.api.Condition;
import tetra.ss.cf.api.Forwarding;
import tetra.ss.cf.api.Result;
import tetra.ss.cf.api.Scope;
import tetra.ss.cf.api.TrafficKind;
import tetra.ss.cf.pdu.CfLayouts;
import tetra.ss.cf.pdu.Kinds;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.ss.SsType;
import tetra.ss.rig.PeerVectors;

/** The bits are written out from the peer's layouts. */
class ManagementTest extends CfScenario {
    private static final String CF = "000100";
    private static final String SPEECH_CFU = "0001 0000 0000";
    private static final String SPEECH_CFB = "0010 0000 0000";

    @Test
    void aRadioActivatesInterrogatesAndDeactivatesItsOwn() {
        String request = bits(SPEECH_CFU, ssi(1003), "0 00");
        assertThat(rig.ask(1002, CF, "00101", request, "0")).containsExactly(bits(CF, "00110", request, "0 0"));
        assertThat(rig.ask(1002, CF, "10111 0 0"))
                .containsExactly(bits(CF, "11000 0 0001", SPEECH_CFU, ssi(1003), "0 0000 0"));
        assertThat(rig.ask(1003, CF, "01101 0001 001 0")).containsExactly(bits(CF, "01110 0 0001", ssi(1002), "0"));
        assertThat(rig.ask(1003, CF, "01101 0001 010 0")).containsExactly(bits(CF, "01110 0 0000 0"));
        assertThat(rung(rig.call(1001, 1002))).containsExactly(1003);

        assertThat(rig.ask(1002, CF, "00111", request, "0")).containsExactly(bits(CF, "01000", request, "0 0"));
        assertThat(rung(rig.call(1006, 1002))).containsExactly(1002);
        assertThat(rig.store().table("cf.forwardings").keys()).isEmpty();
    }

    @Test
    void anAuthorizedUserActsWithinWhatTheyWereGivenUntilDisabled() {
        String forOther = bits(ssi(1003), "0 01", ssi(1002));
        assertThat(activation(1004, SPEECH_CFU + forOther)).isEqualTo("1 1010");

        assertThat(rig.ask(1002, CF, "01011", SPEECH_CFU, ssi(1004), "0"))
                .containsExactly(bits(CF, "01100", SPEECH_CFU, "0", ssi(1004), "0"));
        assertThat(activation(1004, SPEECH_CFU + forOther)).isEqualTo("0 ");
        assertThat(activation(1004, SPEECH_CFB + forOther)).isEqualTo("1 1010");
        assertThat(await(cf.enable(user(1004), ids(1002), id(1006), Scope.ALL)))
                .containsExactly(Result.Failure.NOT_AUTHORIZED);

        assertThat(rig.ask(1002, CF, "01001", SPEECH_CFU, "0")).containsExactly(bits(CF, "01010", SPEECH_CFU, "0 0"));
        assertThat(activation(1004, SPEECH_CFU + forOther)).isEqualTo("1 1010");
        assertThat(rig.ask(1004, CF, "10111 1", ssi(1002), "0")).containsExactly(bits(CF, "11000 1 1010 0"));
    }

    @Test
    void aForwardedToUserEndsWhatLeadsToThemAndSeesNothingElse() {
        forward(1002, UNCONDITIONAL, 1003);
        forward(1002, BUSY, 1004);

        assertThat(await(cf.deactivate(user(1006), ids(1002), Scope.ALL)))
                .containsExactly(Result.Failure.NOT_AUTHORIZED);
        assertThat(await(cf.deactivate(user(1003), ids(1002), Scope.ALL)))
                .containsExactly(new Result.Profile(List.of(), List.of()));
        assertThat(stored(1002))
                .extracting(Forwarding::condition, Forwarding::to)
                .containsExactly(tuple(BUSY, id(1004)));
    }

    @Test
    void eachRefusalHasItsCause() {
        assertThat(activation(1005, bits(SPEECH_CFU, ssi(1003), "0 00")))
                .as("not authenticated")
                .isEqualTo("1 1010");
        assertThat(activation(1002, bits(SPEECH_CFU, ssi(3000), "0 00"))).isEqualTo("1 1000");
        assertThat(activation(1002, bits(SPEECH_CFU, ssi(1002), "0 00"))).isEqualTo("1 1000");
        assertThat(activation(1002, bits("0000 0000 0010", ssi(1003), "0 00"))).isEqualTo("1 0100");
        assertThat(activation(9001, bits(SPEECH_CFU, ssi(1003), "0 01", ssi(3000))))
                .isEqualTo("1 0101");
        assertThat(rig.ask(1002, CF, "00101 0001"))
                .containsExactly(bits(CF, "00110", n(0, 12), ssi(0), "0 00 1 0000 0"));
    }

    @Test
    void theFullestProfileFitsOneAnswerAndOutlivesARestart() {
        Mni abroad = new Mni(901, 2);
        int next = 1;
        for (Condition condition : Condition.values()) {
            for (TrafficKind traffic : Kinds.OF_USERS.trafficUnder(condition)) {
                forward(
                        1002,
                        new Forwarding(
                                condition,
                                Set.of(traffic),
                                abroad.tsi(next++),
                                Optional.of("1".repeat(24)),
                                Optional.empty()));
            }
        }
        for (int count = 1; count <= 9; count++) {
            Result result = await(cf.enable(user(1002), ids(1002), abroad.tsi(count), Scope.ALL))
                    .get(0);
            assertThat(result == Result.Failure.INVALID_AUTHORIZED_USER).isEqualTo(count == 9);
        }
        rig.restart();
        cf = rig.install(newCf(Map.of()));

        assertThat(stored(1002)).hasSize(9);
        assertThat(rig.ask(1002, CF, "10111 0 0")).singleElement().asString().startsWith(bits(CF, "11000 0 1001"));
    }

    @Test
    void aPartyMayBeNamedTwice() {
        assertThat(await(cf.activate(DISPATCHER, ids(1002, 1002), Forwarding.of(BUSY, id(1003)))))
                .hasSize(2)
                .allMatch(Result.Profile.class::isInstance);
    }

    @Test
    void thePeersVectorsDecodeAndEncodeBack() throws IOException {
        List<PeerVectors.Vector> vectors = PeerVectors.of(SsType.CF);
        assertThat(vectors.stream().map(PeerVectors.Vector::name).distinct()).hasSameSizeAs(new CfLayouts().layouts());
        vectors.forEach(vector -> PeerVectors.assertComesBack(vector, new CfLayouts()));
    }

    private List<Forwarding> stored(int served) {
        return ((Result.Profile) await(cf.interrogate(DISPATCHER, ids(served))).get(0)).forwardings();
    }

    /** Returns the ACK's flag of rejection, and its cause. */
    private String activation(int sender, String request) {
        String ack = rig.ask(sender, CF, "00101", request, "0").get(0);
        String echo = bits(CF, "00110", request);
        assertThat(ack).startsWith(echo);
        return ack.charAt(echo.length()) + " " + ack.substring(echo.length() + 1, ack.length() - 1);
    }
}
