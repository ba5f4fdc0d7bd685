package tetra.ss.scenarios.isi;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.scenarios.isi.TwoNetworks.ONE;
import static tetra.ss.scenarios.isi.TwoNetworks.TO_TWO;
import static tetra.ss.scenarios.isi.TwoNetworks.TWO;
import static tetra.ss.scenarios.isi.TwoNetworks.tsi;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.as.As;
import tetra.ss.as.AsConfig;
import tetra.ss.as.api.Area;
import tetra.ss.as.api.AssignedArea;
import tetra.ss.as.api.Assignment;
import tetra.ss.as.api.Definition;
import tetra.ss.as.api.Position;
import tetra.ss.as.pdu.Define;
import tetra.ss.as.pdu.DefinitionElement;
import tetra.ss.as.pdu.Invoke;
import tetra.ss.codec.cmce.DCallProceeding;
import tetra.ss.codec.cmce.DRelease;
import tetra.ss.codec.cmce.Routeing;
import tetra.ss.codec.identity.Ssi;
import tetra.ss.codec.ss.Notification;
import tetra.ss.codec.ss.Repeated;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Setup;

class AsAbroadTest {
    private static final Area MUNICH = new Area.Circle(new Position(48.14, 11.58), 10_000);

    @RegisterExtension
    final TwoNetworks net = new TwoNetworks().overSip();

    private final As home = install(net.one);
    private final As abroad = install(net.two);

    @Test
    void aDefinitionFromTheOtherNetworkLimitsCallsThere() {
        Define pdu = new Define(
                Repeated.list(List.of(new Ssi(1101))),
                Repeated.list(List.of(1)),
                List.of(DefinitionElement.showing(Optional.of(Definition.of(MUNICH)))),
                Assignment.ACKNOWLEDGED);

        assertThat(net.ask(9001, TO_TWO, pdu.encode().bits().toString()))
                .singleElement()
                .asString()
                .contains(tsi(TWO, 1101));

        assertThat(Rig.await(abroad.assignments(DISPATCHER, TWO.tsi(1101))))
                .extracting(AssignedArea::state)
                .containsExactly(AssignedArea.State.ACCEPTED);
        assertThat(net.call(1101, Setup.to(1001).area(1))
                        .one(1101, DRelease.class)
                        .notification())
                .contains(Notification.CALL_REJECTED_BY_AS);
        assertThat(net.call(1101, Setup.to(1102).area(1)).typesBy(1102)).contains("D-SETUP");
    }

    @Test
    void anImportantUserAbroadIsLetIn() {
        define(1001, new Definition(Area.SiteList.of(1), Set.of(TWO.tsi(1101))), Assignment.NONE);

        assertThat(net.call(1001, Setup.to(1102).area(1)).radios()).containsExactly(1001);
        Hearing heard = net.call(1001, Setup.to(1101).area(1));
        assertThat(heard.typesBy(1101)).contains("D-SETUP");
        assertThat(heard.one(1001, DCallProceeding.class).notification()).isEmpty();
    }

    @Test
    void theGroupsHomeSelectsTheAreaForACallerAbroad() {
        define(2001, Definition.of(Area.SiteList.of(1)), Assignment.NONE);
        net.migrate(1002, TWO);

        Hearing heard = net.call(1101, Setup.to(2001).area(1));

        assertThat(heard.radios()).containsExactlyInAnyOrder(1101, 1001);
        assertThat(heard.one(1101, DCallProceeding.class).notification()).isEmpty();
    }

    @Test
    void anInvocationRoutedToTheGroupsHomeGoesWithTheSetUp() {
        define(2001, Definition.of(Area.SiteList.of(2)), Assignment.NONE);
        String invoke = new Invoke(1).encode().bits().toString();

        Hearing heard = net.call(1101, Setup.to(2001).carrying(Routeing.CALLED_HOME, invoke));

        assertThat(heard.radios()).containsExactlyInAnyOrder(1101, 1003);
        assertThat(net.two.sentInCall).containsExactly(invoke);
    }

    @Test
    void anAssignmentReachesAGroupsMembersInEveryNetworkAndTheirAcksComeHome() {
        net.migrate(1002, TWO);

        Hearing heard = net.observe(() -> define(2001, Definition.of(MUNICH), Assignment.ACKNOWLEDGED));

        assertThat(heard.radios()).containsExactlyInAnyOrder(1001, 1002, 1003, 1004);
        assertThat(heard.ssBy(1002)).singleElement().asString().contains(tsi(ONE, 2001));
        assertThat(Rig.await(home.assignments(DISPATCHER, ONE.tsi(1002))))
                .extracting(AssignedArea::state)
                .containsExactly(AssignedArea.State.ACCEPTED);
        assertThat(net.advance(Duration.ofMinutes(3)).all()).isEmpty();
    }

    @Test
    void aMigratedUsersAreasGoWithThemAndASiteOfHomeIsNotTakenForOneAbroad() {
        define(1001, Definition.of(Area.SiteList.of(1)), Assignment.NONE);
        net.migrate(1001, TWO);
        assertThat(net.call(1001, Setup.to(1101).area(1)).radios()).containsExactly(1001);

        define(1001, Definition.of(MUNICH), Assignment.NONE);

        assertThat(net.call(1001, Setup.to(1101).area(1)).typesBy(1101)).contains("D-SETUP");
    }

    private void define(int party, Definition definition, Assignment assignment) {
        Rig.await(home.define(DISPATCHER, List.of(ONE.tsi(party)), Map.of(1, definition), assignment));
    }

    private As install(Side side) {
        return side.install(new As(
                side.core,
                net.lab.sitesOf(side.swmi.network()),
                Configs.of(AsConfig.class, Map.of("provisionalPdus", true))));
    }
}
