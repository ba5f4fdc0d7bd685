package tetra.ss.scenarios.isi;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Wire.bits;
import static tetra.ss.rig.Wire.n;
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
import tetra.ss.as.api.SiteId;
import tetra.ss.codec.cmce.DCallProceeding;
import tetra.ss.codec.cmce.DRelease;
import tetra.ss.codec.cmce.Routeing;
import tetra.ss.codec.ss.Notification;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Setup;
import tetra.ss.rig.Wire;

class AsAbroadTest {
    private static final Area MUNICH = new Area.Circle(new Position(48.14, 11.58), 10_000);

    @RegisterExtension
    final TwoNetworks net = new TwoNetworks().overSip();

    private final As home = install(net.one);
    private final As abroad = install(net.two);

    @Test
    void aDefinitionFromTheOtherNetworkLimitsCallsThere() {
        // DEFINE for 1101: area 1 is site 1, to be assigned and acknowledged.
        String pdu =
                bits("001000 00111 0001", Wire.ssi(1101), "0001 00000001", n(21, 9), "000 00001", n(1, 13), "1 1 0");

        assertThat(net.ask(9001, TO_TWO, pdu)).singleElement().asString().contains(tsi(TWO, 1101));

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
        String invoke = bits("001000 01100 00000001 1 0");

        Hearing heard = net.call(1101, Setup.to(2001).carrying(Routeing.CALLED_HOME, invoke));

        assertThat(heard.radios()).containsExactlyInAnyOrder(1101, 1003);
        assertThat(net.two.sentInCall).containsExactly(invoke);
    }

    @Test
    void anAssignmentReachesAGroupsMembersInEveryNetworkAndTheirAcksComeHome() {
        net.migrate(1002, TWO);

        Hearing heard = net.observe(() -> define(2001, Definition.of(MUNICH), Assignment.ACKNOWLEDGED));

        assertThat(heard.radios()).containsExactlyInAnyOrder(1001, 1002, 1003, 1004);
        assertThat(heard.ssBy(1002)).hasSize(1);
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

    @Test
    void aNumberAbove15GoesToTheGroupsHomeInTheIsiSetUp() {
        Rig.await(home.define(
                DISPATCHER, List.of(ONE.tsi(2001)), Map.of(200, Definition.of(Area.SiteList.of(2))), Assignment.NONE));

        Hearing heard = net.call(1101, Setup.to(2001).carrying("001000 01100", n(200, 8), "1 0"));

        assertThat(heard.radios()).containsExactlyInAnyOrder(1101, 1003);
        assertThat(heard.one(1101, DCallProceeding.class).notification()).isEmpty();
        assertThat(net.two.sentInCall).isEmpty();
    }

    @Test
    void aCallersOwnAreaIsAppliedByTheGroupsHomeHoweverItIsRouted() {
        for (Routeing routeing : List.of(Routeing.SAME_SWMI, Routeing.CALLED_HOME)) {
            Hearing heard = net.call(
                    1101,
                    Setup.to(2001).carrying(routeing, "001000 01110", n(0, 8), n(21, 9), "000 00001", n(3, 13), "1 0"));

            assertThat(heard.radios()).containsExactlyInAnyOrder(1101, 1004);
            assertThat(heard.ssBy(1101)).containsExactly(bits("001000 01101 0"));
            net.hangUp(1101);
        }
    }

    @Test
    void theTerminatingNetworkAppliesTheAreaToItsOwnSites() {
        define(1001, Definition.of(new Area.Circle(new Position(48, 11.5), 30_000)), Assignment.NONE);
        assertThat(net.call(1001, Setup.to(1101).area(1)).typesBy(1101)).contains("D-SETUP");
        net.hangUp(1001);

        define(1001, Definition.of(new Area.Circle(new Position(48, 11.5), 3_000)), Assignment.NONE);
        Hearing heard = net.call(1001, Setup.to(1101).area(1));
        assertThat(heard.one(1001, DRelease.class).notification()).contains(Notification.CALL_REJECTED_BY_AS);
        assertThat(heard.radios()).containsExactly(1001);

        define(1001, Definition.of(new Area.SiteList(List.of(new SiteId(Optional.of(TWO), 1)))), Assignment.NONE);
        assertThat(net.call(1001, Setup.to(1101).area(1)).typesBy(1101)).contains("D-SETUP");
    }

    @Test
    void anAreaThatCannotBeToldToTheTerminatingNetworkEndsAtTheBorder() {
        define(1001, Definition.of(MUNICH), Assignment.NONE);

        assertThat(net.call(1001, Setup.to(1101).area(1)).radios()).containsExactly(1001);
    }

    @Test
    void aGroupsAreasGoToWhereItIsAttachedWithTheirPrecisionAndAreAppliedThere() {
        define(2001, Definition.of(MUNICH), Assignment.NONE);
        net.migrate(1002, TWO);
        assertThat(net.call(1001, Setup.to(2001).area(1)).radios()).containsExactlyInAnyOrder(1001, 1002);
        net.hangUp(1001);

        // The site is 111 m north of this centre.
        net.observe(() ->
                define(2001, Definition.of(new Area.Circle(new Position(48.139, 11.58), 100)), Assignment.NONE));
        assertThat(net.call(1001, Setup.to(2001).area(1)).radios()).containsExactly(1001);
        net.hangUp(1001);

        net.migrate(1002, ONE);
        assertThat(net.two.store.table("as.definitions").keys()).isEmpty();
    }

    @Test
    void aParticipatingNetworkKeepsALateEntrantOutsideOut() {
        net.migrate(1002, TWO);
        net.observe(() ->
                define(2001, Definition.of(new Area.Circle(new Position(52.52, 13.40), 1_000)), Assignment.NONE));
        net.call(1001, Setup.to(2001).area(1));
        assertThat(net.migrate(1003, TWO).typesBy(1003)).doesNotContain("D-SETUP");
        net.hangUp(1001);

        net.observe(() -> define(2001, Definition.of(MUNICH), Assignment.NONE));
        net.call(1001, Setup.to(2001).area(1));
        assertThat(net.migrate(1004, TWO).typesBy(1004)).contains("D-SETUP");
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
