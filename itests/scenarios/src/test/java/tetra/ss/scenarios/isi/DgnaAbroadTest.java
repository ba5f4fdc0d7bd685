package tetra.ss.scenarios.isi;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;
import static tetra.ss.rig.Rig.ids;
import static tetra.ss.scenarios.isi.TwoNetworks.ONE;
import static tetra.ss.scenarios.isi.TwoNetworks.TWO;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.dgna.Dgna;
import tetra.ss.dgna.DgnaConfig;
import tetra.ss.dgna.api.Assignment;
import tetra.ss.dgna.api.Definition;
import tetra.ss.dgna.api.DynamicGroups;
import tetra.ss.dgna.api.Membership;
import tetra.ss.dgna.api.Progress;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Wire;

class DgnaAbroadTest {
    @RegisterExtension
    final TwoNetworks net = new TwoNetworks().overSip();

    @Test
    void aMigratedRadioGetsItsHomesGroupInFullAndAcknowledges() {
        DgnaConfig config = Configs.of(DgnaConfig.class, Map.of("provisionalPdus", true));
        Dgna home = net.one.install(new Dgna(net.one.core, config));
        net.two.install(new Dgna(net.two.core, config));
        net.one.grant(id(9001), DynamicGroups.MANAGE, ONE);
        await(home.define(DISPATCHER, ids(2500), Definition.PLAIN));
        net.migrate(1001, TWO);

        Hearing heard = net.observe(() -> await(home.assign(DISPATCHER, ids(1001), Assignment.of(id(2500)))));

        assertThat(heard.ssBy(1001))
                .containsExactly(
                        Wire.bits(
                                "010110 00111 00001 000000000000100111000100 1 1110000101 00000000000001 000 1 1 100 0 0 0 0 1 0"));
        assertThat(await(home.members(DISPATCHER, id(2500))))
                .extracting(Membership::progress)
                .containsExactly(Progress.ACKNOWLEDGED);
        assertThat(net.two.store.table("dgna.assignments").get(id(1001).packed()))
                .as("the profile")
                .isPresent();
        assertThat(net.two.store.table("dgna.deliveries").keys()).isEmpty();
    }
}
