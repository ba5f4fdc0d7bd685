package tetra.ss.scenarios.isi;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;
import static tetra.ss.rig.Rig.ids;
import static tetra.ss.rig.Wire.bits;
import static tetra.ss.scenarios.isi.TwoNetworks.TWO;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.cf.Cf;
import tetra.ss.cf.CfConfig;
import tetra.ss.cf.api.Condition;
import tetra.ss.cf.api.Forwarding;
import tetra.ss.codec.cmce.DAlert;
import tetra.ss.codec.cmce.DInfo;
import tetra.ss.codec.cmce.DSetup;
import tetra.ss.codec.ss.Notification;
import tetra.ss.cw.Cw;
import tetra.ss.cw.CwConfig;
import tetra.ss.hold.Hold;
import tetra.ss.hold.HoldConfig;
import tetra.ss.lab.api.Application.Key;
import tetra.ss.lab.hold.HoldTerminal;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Setup;

class WaitingAbroadTest {
    @RegisterExtension
    final TwoNetworks networks = new TwoNetworks();

    private final Cw one = install(networks.one);
    private final Cw two = install(networks.two);

    @Test
    void aCallerAbroadWaitsIsAnsweredAndIsHeld() {
        await(two.activate(DISPATCHER, List.of(TWO.tsi(1101))));
        networks.radio(1101).install(new HoldTerminal());
        networks.call(1102, Setup.to(1101));
        assertThat(networks.call(1001, Setup.to(1101)).one(1001, DAlert.class).notification())
                .contains(Notification.CALL_WAITING);
        assertThat(press(Key.HOLD).typesBy(1001)).containsExactly("D-CONNECT");

        Hearing heard = press(Key.RETRIEVE);
        assertThat(heard.one(1001, DInfo.class).notification()).contains(Notification.CALL_ON_HOLD);
        assertThat(heard.ssBy(1101)).containsExactly(bits("001100 01111 1 0"));
    }

    @Test
    void aMigratedUsersCallWaitingFollowsThemAndStillComesBeforeForwardingOnBusy() {
        Cf cf = networks.one.install(new Cf(networks.one.core, Configs.of(CfConfig.class, Map.of())));
        await(cf.activate(DISPATCHER, ids(1002), Forwarding.of(Condition.BUSY, id(1003))));
        await(one.activate(DISPATCHER, ids(1002)));
        networks.migrate(1002, TWO);
        networks.call(1101, Setup.to(1002));
        assertThat(networks.call(1001, Setup.to(1002)).radios(DSetup.class)).containsExactly(1002);
    }

    private Hearing press(Key key) {
        return networks.observe(() -> networks.radio(1101).press(key));
    }

    private static Cw install(Side side) {
        side.install(new Hold(side.core, Configs.of(HoldConfig.class, Map.of())));
        return side.install(new Cw(side.core, Configs.of(CwConfig.class, Map.of("provisionalPdus", true))));
    }
}
