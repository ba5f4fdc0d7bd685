package tetra.ss.pc;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.ids;
import static tetra.ss.rig.Wire.bits;
import static tetra.ss.rig.Wire.n;

import java.io.IOException;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tetra.ss.api.priority.CallPriorities.Definition;
import tetra.ss.api.priority.CallPriorities.Removal;
import tetra.ss.api.priority.Limits;
import tetra.ss.api.priority.PriorityResult;
import tetra.ss.api.priority.PriorityResult.Failure;
import tetra.ss.codec.cmce.DConnect;
import tetra.ss.codec.cmce.DSetup;
import tetra.ss.codec.ss.SsType;
import tetra.ss.pc.pdu.PcLayouts;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.PeerVectors;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Setup;
import tetra.ss.rig.Wire;

class PcTest {
    private static final String PC = "001010";
    private static final String ONLY_1001 = "0001" + n(1001, 24) + "0";

    @RegisterExtension
    final Rig rig = new Rig("user 1006..1009 site 1");

    private final Pc pc = rig.install(newPc());

    private Pc newPc() {
        return new Pc(rig.runtime(), Configs.of(PcConfig.class, Map.of()));
    }

    private PriorityResult define(int party, int low, int high) {
        return await(pc.define(DISPATCHER, ids(party), Definition.of(Limits.between(low, high))))
                .get(0);
    }

    private int priorityOf(Setup setup) {
        int given = rig.call(1001, setup).one(1002, DSetup.class).priority().code();
        rig.hangUp(1001);
        return given;
    }

    @Test
    void withNothingDefinedEveryPriorityStays() {
        IntStream.range(0, 16)
                .forEach(asked ->
                        assertThat(priorityOf(Setup.to(1002).priority(asked))).isEqualTo(asked));
    }

    @ParameterizedTest
    @CsvSource({"0,3", "2,3", "5,5", "11,7", "14,7", "15,15"})
    void aPriorityIsHeldBetweenTheLimitsButAnEmergencyIsNot(int asked, int given) {
        define(1001, 3, 7);
        assertThat(priorityOf(Setup.to(1002).priority(asked))).isEqualTo(given);
    }

    @Test
    void aGroupsLimitsGoBeforeTheCallers() {
        define(1001, 1, 2);
        assertThat(priorityOf(Setup.to(2001).priority(9))).isEqualTo(2);
        define(2001, 4, 6);
        assertThat(priorityOf(Setup.to(2001).priority(9))).isEqualTo(6);
    }

    @Test
    void limitsAreRemovedForSpeechAndDataApart() {
        define(1001, 1, 2);
        await(pc.remove(DISPATCHER, ids(1001), new Removal(true, false, false, false)));
        assertThat(priorityOf(Setup.to(1002).priority(9))).isEqualTo(9);
        assertThat(priorityOf(Setup.to(1002).priority(9).data())).isEqualTo(2);
    }

    @Test
    void theQueueFollowsThePriorityThatWasGivenAlsoAfterAnUpgrade() {
        define(1006, 1, 2);
        define(1008, 5, 6);
        rig.channels(1, 1);
        rig.call(1001, 1002);
        rig.call(1006, Setup.to(1007).priority(11));
        rig.call(1008, 1009);
        rig.upgradeCore(this::newPc);
        assertThat(rig.hangUp(1001).radios(DConnect.class)).containsExactly(1008);
        assertThat(rig.hangUp(1008).radios(DConnect.class)).containsExactly(1006);
    }

    @ParameterizedTest
    @CsvSource({"5,4", "1,12", "0,0", "-1,3"})
    void limitsThatAreNotPcsAreRefused(int low, int high) {
        assertThat(define(1001, low, high)).isEqualTo(Failure.INVALID_PARAMETERS);
    }

    @Test
    void aRadioDefinesAndInterrogatesAndTheUserIsAssigned() {
        // One value, for all services: O-bit, high 7, low 3.
        String values = "001 000 1 1 0111 1 0011";
        Hearing heard = rig.uplink(9001, Wire.uFacility(bits(PC, "00101", ONLY_1001, "0", values, "0 0 0")));
        assertThat(heard.ssBy(9001)).containsExactly(bits(PC, "00110", ONLY_1001, "0 000 0"));
        assertThat(heard.ssBy(1001)).containsExactly(bits(PC, "00111 0", values, "0 0"));
        rig.ask(1001, PC, "01000 0", values, "000 0");
        assertThat(rig.ask(1001, PC, "01101", ONLY_1001, "0"))
                .containsExactly(bits(PC, "01110", ONLY_1001, "000 0", values, "0 0 0"));
        assertThat(rig.observe(() -> await(pc.assign(DISPATCHER, ids(1001)))).ssBy(1001))
                .containsExactly(bits(PC, "00111 0", values, "0 0"));
    }

    @Test
    void aDefinitionWithNoPriorityIsInsufficient() {
        assertThat(rig.ask(9001, PC, "00101", ONLY_1001, "0 001 000 0 1 1 0"))
                .containsExactly(bits(PC, "00110", ONLY_1001, "0 111 0"));
    }

    @Test
    void thePeersVectorsComeBack() throws IOException {
        assertThat(PeerVectors.of(SsType.PC))
                .isNotEmpty()
                .allSatisfy(vector -> PeerVectors.assertComesBack(vector, new PcLayouts()));
    }
}
