package tetra.ss.scenarios.isi;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.ids;
import static tetra.ss.scenarios.isi.TwoNetworks.TWO;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tetra.ss.api.priority.CallPriorities.Definition;
import tetra.ss.api.priority.Limits;
import tetra.ss.api.request.Requester;
import tetra.ss.cad.Cad;
import tetra.ss.cad.CadConfig;
import tetra.ss.cad.api.CallDirection;
import tetra.ss.cad.api.Restriction;
import tetra.ss.codec.cmce.DSetup;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.pc.Pc;
import tetra.ss.pc.PcConfig;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Setup;

/** Note 1 of EN 300 392-9 table 1. */
class DispatcherAbroadPriorityTest {
    private static final Tsi ABROAD = TWO.tsi(1101);

    @RegisterExtension
    final TwoNetworks networks = new TwoNetworks();

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void pcAppliesToADiversionToADispatcherInAnotherNetwork(boolean direct) {
        Pc pc = networks.one.install(new Pc(networks.one.core, Configs.of(PcConfig.class, Map.of())));
        Cad cad = networks.one.install(new Cad(networks.one.core, Configs.of(CadConfig.class, Map.of())));
        await(pc.define(DISPATCHER, ids(1001), Definition.of(Limits.between(1, 4))));
        await(cad.define(
                DISPATCHER,
                ids(1001),
                new Restriction(
                        CallDirection.OUTGOING,
                        List.of(ABROAD),
                        Set.of(),
                        List.of(),
                        List.of(),
                        List.of(),
                        direct,
                        false)));

        Hearing heard = networks.call(1001, Setup.to(1002).priority(9));
        if (!direct) {
            Requester dispatcher = Requester.trusted(ABROAD);
            long call = await(cad.calls(dispatcher)).get(0).call();
            heard = networks.observe(() -> await(cad.take(dispatcher, call)));
        }

        assertThat(heard.radios(DSetup.class)).containsExactly(1101);
        assertThat(heard.one(1101, DSetup.class).priority().code()).isEqualTo(4);
    }
}
