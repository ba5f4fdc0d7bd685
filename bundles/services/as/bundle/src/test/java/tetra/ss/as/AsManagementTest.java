package tetra.ss.as;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;
import static tetra.ss.rig.Rig.ids;
import static tetra.ss.rig.Rig.user;
import static tetra.ss.rig.Wire.bits;
import static tetra.ss.rig.Wire.n;
import static tetra.ss.rig.Wire.ssi;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tetra.ss.as.api.Area;
import tetra.ss.as.api.AreaSelection;
import tetra.ss.as.api.AssignedArea;
import tetra.ss.as.api.Assignment;
import tetra.ss.as.api.Definition;
import tetra.ss.as.api.Position;
import tetra.ss.as.api.Result;
import tetra.ss.as.api.SiteId;
import tetra.ss.codec.identity.Mni;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Wire;

class AsManagementTest extends AsScenario {
    private static final String DEFINE = header(5);
    private static final String DEFINE_ACK = header(6);
    private static final String INTERROGATE = header(7);
    private static final String INTERROGATE_ACK = header(8);
    private static final String AREA_1 = ONE + n(1, 8);
    private static final String ALL_AREAS = "0000";

    @Test
    void rangesOfPartiesAndNumbersAreAnsweredByOutcome() {
        String parties = RANGE + ssi(1004) + ssi(1007);
        String numbers = RANGE + n(3, 8) + n(4, 8);
        assertThat(rig.ask(9001, DEFINE, parties, numbers, siteDefinition(1), siteDefinition(2), "0 0"))
                .containsExactly(
                        bits(DEFINE_ACK, parties, "1 0011 1", numbers, "0"),
                        bits(DEFINE_ACK, parties, "1 0100 0 101 0"),
                        bits(DEFINE_ACK, parties, "1 1000 0 010 0"));
        assertThat(areasOf(1005))
                .isEqualTo(Map.of(3, Definition.of(Area.SiteList.of(1)), 4, Definition.of(Area.SiteList.of(2))));
        rig.ask(9001, DEFINE, ONE, ssi(1005), ONE, n(3, 8), n(0, 11), "0 0");
        assertThat(areasOf(1005)).containsOnlyKeys(4);
    }

    static Stream<Object[]> forms() {
        Position sydney = new Position(-33.87, 151.21);
        Position lima = new Position(-12.05, -77.04);
        String sydneyBits = "1" + n(3_387_000, 24) + "0" + n(15_121_000, 25);
        String limaBits = "1" + n(1_205_000, 24) + "1" + n(7_704_000, 25);
        return Stream.of(
                new Object[] {new Area.Circle(lima, 500), "0000" + limaBits + n(500, 25)},
                new Object[] {
                    new Area.Line(List.of(sydney, lima), 9), "0001" + n(2, 8) + sydneyBits + limaBits + n(9, 25)
                },
                new Object[] {new Area.Rectangle(sydney, lima), "0010" + sydneyBits + limaBits},
                new Object[] {
                    new Area.SiteList(List.of(new SiteId(Optional.of(new Mni(901, 2)), 7))),
                    "0011" + n(1, 8) + "1" + n(901, 10) + n(2, 14) + n(7, 16)
                },
                new Object[] {Area.Implicit.HOME_NETWORK, "0100"},
                new Object[] {Area.Implicit.REGISTERED_CELL, "0110"},
                new Object[] {Area.Implicit.REGISTERED_LOCATION_AREA, "0111"});
    }

    @ParameterizedTest
    @MethodSource("forms")
    void eachFormGoesInAndComesBackToAMember(Area area, String areaBits) {
        String definition = sized(areaBits, n(1, 7), n(1004, 24), Wire.HOME_EXTENSION);
        rig.ask(9001, DEFINE, ONE, ssi(2001), AREA_1, definition, "0 0");
        assertThat(areasOf(2001)).isEqualTo(Map.of(1, new Definition(area, Set.of(id(1004)))));
        assertThat(rig.ask(1001, INTERROGATE, ONE, ssi(2001), ALL_AREAS, "0"))
                .containsExactly(bits(INTERROGATE_ACK, ONE, ssi(2001), "0 1 0", AREA_1, definition, "0"));
    }

    @Test
    void whatDoesNotFitTheAirIsSplitOrNotShown() {
        IntStream.rangeClosed(21, 35).forEach(number -> define(1001, number, Area.SiteList.of(number)));
        define(1001, 1, Area.SiteList.of(IntStream.range(0, 5_000).toArray()));
        assertThat(rig.ask(1001, INTERROGATE, ONE, ssi(1001), AREA_1, "0"))
                .containsExactly(bits(INTERROGATE_ACK, ONE, ssi(1001), "0 1 0", AREA_1, sized("1000"), "0"));
        List<String> pages = rig.ask(1001, INTERROGATE, ONE, ssi(1001), RANGE, n(2, 8), n(255, 8), "0");
        assertThat(pages).hasSize(2);
        assertThat(pages.get(0)).startsWith(bits(INTERROGATE_ACK, ONE, ssi(1001), "0 1 1 1110"));
        assertThat(pages.get(1))
                .isEqualTo(bits(INTERROGATE_ACK, ONE, ssi(1001), "0 1 0", ONE, n(35, 8), siteDefinition(35), "0"));
    }

    @Test
    void othersAreasNeedAGrantAndOwnOnesAuthentication() {
        assertThat(rig.ask(1001, DEFINE, ONE, ssi(1001), AREA_1, siteDefinition(1), "0 0"))
                .containsExactly(bits(DEFINE_ACK, ONE, ssi(1001), "0 0 001 0"));
        assertThat(rig.ask(1001, INTERROGATE, ONE, ssi(1002), ALL_AREAS, "0"))
                .containsExactly(bits(INTERROGATE_ACK, ONE, ssi(1002), "0 0 001 0"));
        assertThat(rig.ask(1005, INTERROGATE, ONE, ssi(1005), ALL_AREAS, "0"))
                .containsExactly(bits(INTERROGATE_ACK, ONE, ssi(1005), "0 0 001 0"));
        rig.grant(1002, AreaSelection.MANAGE, "1001..1004");
        assertThatThrownBy(() -> await(as.importAreas(user(1002), new byte[0], "name")))
                .hasMessageContaining("as.manage over 901-1-all");
        assertThatThrownBy(() -> await(as.assignments(user(1003), id(1001)))).hasMessageContaining("as.manage");
    }

    @Test
    void aDefineCutAnywhereOrForNumber15ChangesNothing() {
        String whole = bits(DEFINE, ONE, ssi(1001), AREA_1, siteDefinition(1), "0");
        for (int length = DEFINE.length(); length < whole.length(); length++) {
            assertThat(rig.ask(9001, whole.substring(0, length)))
                    .singleElement()
                    .asString()
                    .startsWith(DEFINE_ACK)
                    .endsWith(bits("0 100 0"));
        }
        assertThat(rig.ask(9001, DEFINE, ONE, ssi(1001), ONE, n(15, 8), siteDefinition(1), "0 0"))
                .containsExactly(bits(DEFINE_ACK, ONE, ssi(1001), "0 0 100 0"));
        assertThat(areasOf(1001)).isEmpty();
    }

    @Test
    void withProvisionalPdusOffNoneIsTakenOrSent() {
        set("provisionalPdus", false);
        assertThat(rig.ask(9001, INTERROGATE, ONE, ssi(1001), ALL_AREAS, "0"))
                .containsExactly(bits(header(1), n(7, 5), "0"));
        assertThat(assign(1001, Assignment.ACKNOWLEDGED).radios()).isEmpty();
        assertThat(registerAgain(1001)).isEmpty();
        assertThat(stateAt(1001)).isEqualTo(AssignedArea.State.PENDING);
    }

    @Test
    void anAbsentMemberIsAssignedAtRegistrationAfterARestart() {
        String assign = bits(header(9), ssi(2001), "1", AREA_1, n(1, 8), siteDefinition(2), "0");
        rig.power(1004, false);
        Hearing heard = assign(2001, Assignment.ACKNOWLEDGED);
        assertThat(heard.radios()).containsExactlyInAnyOrder(1001, 1002, 1003);
        assertThat(heard.ssBy(1001)).containsExactly(assign);
        assertThat(stateAt(1001)).isEqualTo(AssignedArea.State.ACCEPTED);
        assertThat(stateAt(1004)).isEqualTo(AssignedArea.State.PENDING);
        rig.restart();
        install();
        assertThat(registerAgain(1001)).isEmpty();
        assertThat(registerAgain(5000)).isEmpty();
        assertThat(registerAgain(1004)).containsExactly(assign);
        assertThat(registerAgain(1004)).isEmpty();
    }

    @Test
    void withoutAcknowledgementOnlyAnAbsentUserIsToldAgain() {
        rig.power(1002, false);
        assertThat(assign(1001, Assignment.UNACKNOWLEDGED).ssBy(1001)).hasSize(1);
        assign(1002, Assignment.UNACKNOWLEDGED);
        assertThat(registerAgain(1001)).isEmpty();
        assertThat(registerAgain(1002))
                .containsExactly(bits(header(9), ssi(1002), "0", AREA_1, n(1, 8), siteDefinition(2), "0"));
        assertThat(stateAt(1002)).isEqualTo(AssignedArea.State.SENT);
    }

    @Test
    void aLateAckDoesNotPassForANewerAssignment() {
        assign(1001, Assignment.ACKNOWLEDGED);
        set("provisionalPdus", false);
        assertThat(await(as.assign(DISPATCHER, ids(1001, 1002), Set.of(1), Assignment.ACKNOWLEDGED)))
                .endsWith(Result.Failure.NOT_DEFINED);
        set("provisionalPdus", true);
        rig.ask(1001, header(10), ssi(1001), "1", AREA_1, n(1, 8), "0");
        assertThat(stateAt(1001)).isEqualTo(AssignedArea.State.PENDING);
        rig.ask(1001, header(10), ssi(1001), "0", AREA_1, n(2, 8), "0");
        assertThat(stateAt(1001)).isEqualTo(AssignedArea.State.REJECTED);
    }

    private Hearing assign(int party, Assignment assignment) {
        return define(party, 1, Definition.of(Area.SiteList.of(2)), assignment);
    }

    private List<String> registerAgain(int radio) {
        rig.power(radio, false);
        return rig.power(radio, true).ssBy(radio);
    }

    private AssignedArea.State stateAt(int radio) {
        return await(as.assignments(user(radio), id(radio))).get(0).state();
    }

    private Map<Integer, Definition> areasOf(int party) {
        return ((Result.Areas)
                        await(as.interrogate(DISPATCHER, ids(party), Set.of())).get(0))
                .definitions();
    }
}
