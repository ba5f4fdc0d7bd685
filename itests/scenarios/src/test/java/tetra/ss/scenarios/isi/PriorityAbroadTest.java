package tetra.ss.scenarios.isi;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.ids;
import static tetra.ss.scenarios.isi.TwoNetworks.ONE;
import static tetra.ss.scenarios.isi.TwoNetworks.TWO;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tetra.ss.api.priority.CallPriorities.Definition;
import tetra.ss.api.priority.Limits;
import tetra.ss.codec.cmce.DConnect;
import tetra.ss.codec.cmce.DSetup;
import tetra.ss.pc.Pc;
import tetra.ss.pc.PcConfig;
import tetra.ss.ppc.Ppc;
import tetra.ss.ppc.PpcConfig;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Setup;
import tetra.ss.rig.Wire;

class PriorityAbroadTest {
    @RegisterExtension
    final TwoNetworks networks = new TwoNetworks().overSip();

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aCallFromAnotherNetworkPreEmptsOnlyIfThatIsTrusted(boolean trusted) {
        await(ppc(networks.two, Map.of()).define(DISPATCHER, List.of(TWO.tsi(1101)), Definition.of(Limits.upTo(14))));
        ppc(networks.one, Map.of("trustOtherNetworks", trusted));
        networks.call(1001, Setup.to(1002));
        networks.observe(
                () -> networks.radio(1101).send(Setup.to(1002).priority(14).pdu(ONE.tsi(1002))));

        assertThat(networks.advance(Duration.ofSeconds(3)).radios(DConnect.class))
                .isEqualTo(trusted ? Set.of(1101) : Set.of());
    }

    @Test
    void aGroupsHomeHoldsACallFromAnotherNetwork() {
        await(pc(networks.one).define(DISPATCHER, ids(2001), Definition.of(Limits.between(1, 4))));
        Hearing heard = networks.observe(
                () -> networks.radio(1101).send(Setup.to(2001).priority(9).pdu(ONE.tsi(2001))));

        assertThat(heard.one(1002, DSetup.class).priority().code()).isEqualTo(4);
    }

    @Test
    void limitsAndAssignmentsFollowAUserWhoMigrates() {
        Pc home = pc(networks.one);
        pc(networks.two);
        networks.migrate(1001, TWO);
        Optional<Limits> limits = Optional.of(Limits.between(1, 4));
        Hearing told = networks.observe(
                () -> await(home.define(DISPATCHER, ids(1001), new Definition(limits, limits, true, false))));
        Hearing heard = networks.observe(
                () -> networks.radio(1001).send(Setup.to(1101).priority(9).pdu(TWO.tsi(1101))));

        assertThat(told.ssBy(1001)).containsExactly(Wire.bits("001010 00111 0 001 000 1 1 0100 1 0001 1 0"));
        assertThat(heard.one(1101, DSetup.class).priority().code()).isEqualTo(4);
    }

    private static Pc pc(Side side) {
        return side.install(new Pc(side.core, Configs.of(PcConfig.class, Map.of("provisionalPdus", true))));
    }

    private static Ppc ppc(Side side, Map<String, Object> settings) {
        return side.install(new Ppc(side.core, Configs.of(PpcConfig.class, settings)));
    }
}
