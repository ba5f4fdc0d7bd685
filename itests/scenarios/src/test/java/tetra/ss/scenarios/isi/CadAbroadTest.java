package tetra.ss.scenarios.isi;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.scenarios.isi.TwoNetworks.ONE;
import static tetra.ss.scenarios.isi.TwoNetworks.TWO;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.cad.Cad;
import tetra.ss.cad.CadConfig;
import tetra.ss.cad.api.CallDirection;
import tetra.ss.cad.api.Restriction;
import tetra.ss.cad.api.Result;
import tetra.ss.codec.cmce.DSetup;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Setup;

class CadAbroadTest {
    @RegisterExtension
    final TwoNetworks networks = new TwoNetworks();

    private final Cad one = install(networks.one);
    private final Cad two = install(networks.two);

    @Test
    void eachNetworkAuthorizesForItsOwnUser() {
        restrict(one, ONE.tsi(1001), CallDirection.OUTGOING);
        restrict(two, TWO.tsi(1101), CallDirection.INCOMING);

        assertThat(networks.call(1001, Setup.to(1101)).radios()).containsExactly(1001);
        assertThat(await(two.calls(DISPATCHER))).isEmpty();
        assertThat(accept(one)).isEmpty();
        assertThat(accept(two)).containsExactly(1101);
    }

    @Test
    void aMigratedUsersRestrictionFollowsThem() {
        restrict(one, ONE.tsi(1001), CallDirection.OUTGOING);
        networks.migrate(1001, TWO);

        assertThat(networks.call(1001, Setup.to(1101)).radios()).containsExactly(1001);
        assertThat(accept(two)).containsExactly(1101);
        networks.hangUp(1001);

        networks.call(1001, Setup.to(1002));
        assertThat(accept(one)).containsExactly(1002);
        assertThat(await(two.calls(DISPATCHER))).as("both had parked it").isEmpty();
    }

    private Set<Integer> accept(Cad cad) {
        long call = await(cad.calls(DISPATCHER)).get(0).call();
        return networks.observe(() -> await(cad.accept(DISPATCHER, call))).radios(DSetup.class);
    }

    private static Cad install(Side side) {
        return side.install(new Cad(side.core, Configs.of(CadConfig.class, Map.of("provisionalPdus", true))));
    }

    private static void restrict(Cad home, Tsi party, CallDirection direction) {
        assertThat(await(home.define(DISPATCHER, List.of(party), Restriction.of(direction, DISPATCHER.identity()))))
                .allMatch(Result.Profile.class::isInstance);
    }
}
