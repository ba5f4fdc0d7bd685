package tetra.ss.scenarios.isi;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.cf.api.Condition.BUSY;
import static tetra.ss.cf.api.Condition.NO_REPLY;
import static tetra.ss.cf.api.Condition.UNCONDITIONAL;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.ids;
import static tetra.ss.scenarios.isi.TwoNetworks.ONE;
import static tetra.ss.scenarios.isi.TwoNetworks.TWO;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.cf.Cf;
import tetra.ss.cf.CfConfig;
import tetra.ss.cf.api.Condition;
import tetra.ss.cf.api.Forwarding;
import tetra.ss.cf.api.Result;
import tetra.ss.cf.api.Scope;
import tetra.ss.codec.cmce.DSetup;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Setup;

class CfAbroadTest {
    @RegisterExtension
    final TwoNetworks networks = new TwoNetworks();

    private final Cf one = install(networks.one);
    private final Cf two = install(networks.two);

    @Test
    void aCallIsForwardedAbroadAndBackAgain() {
        forward(one, ONE.tsi(1002), UNCONDITIONAL, TWO.tsi(1101));
        forward(two, TWO.tsi(1101), UNCONDITIONAL, ONE.tsi(1003));
        Hearing heard = networks.call(1001, Setup.to(1002));

        assertThat(heard.radios(DSetup.class)).containsExactly(1003);
        assertThat(heard.typesBy(1001)).contains("D-CONNECT");
    }

    @Test
    void aLoopThroughBothNetworksIsSeen() {
        forward(one, ONE.tsi(1002), UNCONDITIONAL, TWO.tsi(1101));
        forward(two, TWO.tsi(1101), UNCONDITIONAL, ONE.tsi(1002));

        assertThat(networks.call(1001, Setup.to(1002)).radios(DSetup.class)).containsExactly(1101);
    }

    @Test
    void oneUsersBeingBusyDoesNotForwardTheNextUsersCall() {
        forward(one, ONE.tsi(1002), BUSY, TWO.tsi(1101));
        forward(two, TWO.tsi(1101), BUSY, ONE.tsi(1004));
        networks.call(1002, Setup.to(1003));

        assertThat(networks.call(1102, Setup.to(1002)).radios(DSetup.class)).containsExactly(1101);
        networks.hangUp(1102);
        assertThat(networks.call(1001, Setup.to(1002)).radios(DSetup.class)).containsExactly(1101);
    }

    @Test
    void theCalledUsersNetworkForwardsOnNoReply() {
        forward(two, TWO.tsi(1101), NO_REPLY, TWO.tsi(1102));
        networks.radio(1101).answerByItself(false);
        networks.call(1001, Setup.to(1101).hook());

        assertThat(networks.advance(Duration.ofSeconds(20)).radios(DSetup.class))
                .containsExactly(1102);
    }

    @Test
    void aMigratedUsersForwardingFollowsThemAndItsChangesToo() {
        forward(one, ONE.tsi(1002), UNCONDITIONAL, TWO.tsi(1102));
        networks.migrate(1002, TWO);
        assertThat(networks.call(1101, Setup.to(1002)).radios(DSetup.class)).containsExactly(1102);
        networks.hangUp(1101);

        networks.observe(() -> await(one.deactivate(DISPATCHER, ids(1002), Scope.ALL)));
        assertThat(networks.call(1101, Setup.to(1002)).radios(DSetup.class)).containsExactly(1002);
    }

    @Test
    void aGroupIsForwardedToAGroupAbroad() {
        forward(one, ONE.tsi(2001), UNCONDITIONAL, TWO.tsi(2101));

        assertThat(networks.call(1001, Setup.to(2001)).radios(DSetup.class)).containsExactlyInAnyOrder(1101, 1102);
    }

    private static Cf install(Side side) {
        return side.install(new Cf(side.core, Configs.of(CfConfig.class, Map.of("provisionalPdus", true))));
    }

    private static void forward(Cf home, Tsi served, Condition condition, Tsi to) {
        assertThat(await(home.activate(DISPATCHER, List.of(served), Forwarding.of(condition, to))))
                .allMatch(Result.Profile.class::isInstance);
    }
}
