package tetra.ss.scenarios.isi;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.ci.api.Definition.NONE;
import static tetra.ss.ci.api.Restriction.PERMANENT;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.ids;
import static tetra.ss.rig.Wire.bits;
import static tetra.ss.rig.Wire.n;
import static tetra.ss.scenarios.isi.TwoNetworks.ONE;
import static tetra.ss.scenarios.isi.TwoNetworks.TWO;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tetra.ss.ci.Ci;
import tetra.ss.ci.CiConfig;
import tetra.ss.ci.api.Definition;
import tetra.ss.ci.api.Result;
import tetra.ss.codec.cmce.DSetup;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Setup;

class CiAbroadTest {
    private static final String CI = "000001";

    @RegisterExtension
    final TwoNetworks networks = new TwoNetworks();

    @Test
    void eachNetworkRestrictsAndServesItsOwnUser() {
        define(
                install(networks.one, false),
                ONE.tsi(1001),
                NONE.withClir(PERMANENT).withColp(true).withOverridesColr(true));
        define(
                install(networks.two, false),
                TWO.tsi(1101),
                NONE.withColr(PERMANENT).withOverridesClir(true));

        Hearing heard =
                networks.observe(() -> networks.radio(1001).send(Setup.to(1101).pdu(TWO.tsi(1101))));

        assertThat(heard.one(1101, DSetup.class).callingParty()).contains(ONE.tsi(1001));
        assertThat(heard.ssBy(1101)).containsExactly(bits(CI, "00111 0"), bits(CI, "01010 0"));
        assertThat(heard.ssBy(1001))
                .containsExactly(
                        bits(CI, "00110 0"),
                        bits(CI, "01000 1 1 10", n(1101, 24), n(901, 10), n(2, 14), "0 0"),
                        bits(CI, "01011 0"));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void clirAlwaysFollowsAMigratedUserAndTheRestWithProvisionalPdus(boolean provisional) {
        Ci home = install(networks.one, provisional);
        install(networks.two, provisional);
        define(home, ONE.tsi(1002), NONE.withClir(PERMANENT).withColp(true));
        networks.migrate(1002, TWO);

        Hearing heard = call1101();
        assertThat(heard.one(1101, DSetup.class).callingParty()).isEmpty();
        assertThat(heard.ssBy(1002)).hasSize(provisional ? 1 : 0);

        networks.hangUp(1002);
        networks.observe(() -> await(home.remove(DISPATCHER, ids(1002))));
        assertThat(call1101().one(1101, DSetup.class).callingParty()).isPresent();
    }

    private Hearing call1101() {
        return networks.observe(() -> networks.radio(1002).send(Setup.to(1101).pdu(TWO.tsi(1101))));
    }

    private static Ci install(Side side, boolean provisional) {
        return side.install(new Ci(side.core, Configs.of(CiConfig.class, Map.of("provisionalPdus", provisional))));
    }

    private static void define(Ci home, Tsi party, Definition definition) {
        assertThat(await(home.define(DISPATCHER, List.of(party), definition)))
                .allMatch(Result.Profile.class::isInstance);
    }
}
