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
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import tetra.ss.as.api.Area;
import tetra.ss.as.api.AreaSelection;
import tetra.ss.as.api.Assignment;
import tetra.ss.as.api.Definition;
import tetra.ss.as.api.Position;
import tetra.ss.as.api.Result;
import tetra.ss.as.pdu.AsLayouts;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Wire;

class AsManagementTest extends AsScenario {
    private static final String DEFINE = header(7);
    private static final String DEFINE_ACK = header(8);
    private static final String INTERROGATE = header(9);
    private static final String INTERROGATE_ACK = header(10);
    private static final String ALL_AREAS = "0000";

    @Test
    void rangesOfPartiesAndNumbersAreAnsweredByOutcomeWithShippedSettings() {
        set("provisionalPdus", false);
        String parties = RANGE + ssi(1004) + ssi(1007);
        String numbers = RANGE + n(3, 8) + n(4, 8);

        assertThat(rig.ask(9001, DEFINE, parties, numbers, site(2), "0 0"))
                .containsExactly(
                        bits(DEFINE_ACK, parties, "1 0011 1", numbers, "0 0"),
                        bits(DEFINE_ACK, parties, "1 0100 0", numbers, "0 101 0"),
                        bits(DEFINE_ACK, parties, "1 1000 0", numbers, "0 010 0"));
        assertThat(areasOf(1005))
                .isEqualTo(Map.of(3, Definition.of(Area.SiteList.of(2)), 4, Definition.of(Area.SiteList.of(2))));
    }

    @Test
    void deletingByAnEmptyAreaIsProvisional() {
        define(1001, 1, Area.SiteList.of(1));
        set("provisionalPdus", false);
        assertThat(rig.ask(9001, DEFINE, ONE, ssi(1001), AREA_1, n(0, 9), "0 0"))
                .containsExactly(bits(DEFINE_ACK, ONE, ssi(1001), "0 0", AREA_1, "0 100 0"));
        assertThat(areasOf(1001)).containsOnlyKeys(1);

        set("provisionalPdus", true);
        rig.ask(9001, DEFINE, ONE, ssi(1001), AREA_1, n(0, 9), "0 0");
        assertThat(areasOf(1001)).isEmpty();
    }

    static Stream<Object[]> forms() {
        Position sydney = new Position(-33.875, 151.25);
        Position lima = new Position(-12.125, -77.0);
        String sydneyBits = bits("1", n(33, 7), n(52, 6), "1", "1", n(151, 8), n(15, 6), "0");
        String limaBits = bits("1", n(12, 7), n(7, 6), "1", "0", n(77, 8), n(0, 6), "0");
        return Stream.of(
                new Object[] {Area.SiteList.of(7, 8_191), "000" + n(2, 5) + n(7, 13) + n(8_191, 13)},
                new Object[] {new Area.Circle(lima, 45_000), "001" + limaBits + n(45, 9)},
                new Object[] {new Area.Line(List.of(sydney, lima), 5_000), "010" + sydneyBits + limaBits},
                new Object[] {new Area.Rectangle(sydney, lima), "011" + sydneyBits + limaBits},
                new Object[] {Area.Implicit.REGISTERED_CELL, "100"},
                new Object[] {Area.Implicit.REGISTERED_LOCATION_AREA, "101"},
                new Object[] {Area.Implicit.HOME_NETWORK, "111"});
    }

    @ParameterizedTest
    @MethodSource("forms")
    void eachFormGoesInKeepsTheImportantUsersAndComesBackToAMember(Area area, String areaBits) {
        define(2001, 1, new Definition(Area.SiteList.of(1), Set.of(id(1004))), Assignment.NONE);

        rig.ask(9001, DEFINE, ONE, ssi(2001), AREA_1, sized(areaBits), "0 0");

        assertThat(areasOf(2001)).isEqualTo(Map.of(1, new Definition(area, Set.of(id(1004)))));
        assertThat(rig.ask(1001, INTERROGATE, ssi(2001), ALL_AREAS, "0"))
                .containsExactly(bits(INTERROGATE_ACK, ssi(2001), "1", AREA_1, "0", sized(areaBits), "0 0"));
    }

    @Test
    void anAreaThatIsDefinedByTheSwmiKeepsItsPrecisionAndCanBeAssigned() {
        Area exact = new Area.Circle(new Position(52.52, 13.40), 30_001);
        define(1001, 1, exact);

        Hearing heard = rig.uplink(9001, Wire.uFacility(bits(DEFINE, ONE, ssi(1001), AREA_1, sized("110"), "1 0 0")));

        assertThat(heard.ssBy(9001)).containsExactly(bits(DEFINE_ACK, ONE, ssi(1001), "0 1", AREA_1, "0 0"));
        assertThat(heard.ssBy(1001)).containsExactly(bits(header(5), AREA_1, sized("110"), "0 0"));
        assertThat(areasOf(1001)).containsEntry(1, Definition.of(exact));
        assertThat(rig.ask(1001, INTERROGATE, ssi(1001), AREA_1, "0"))
                .containsExactly(bits(INTERROGATE_ACK, ssi(1001), "1", AREA_1, "0", sized("110"), "1 0 0"));
        assertThat(rig.ask(9001, DEFINE, ONE, ssi(1002), AREA_1, sized("110"), "0 0"))
                .containsExactly(bits(DEFINE_ACK, ONE, ssi(1002), "0 0", AREA_1, "0 000 0"));
    }

    @Test
    void aMaskPartsTheDefinedNumbersFromTheOthers() {
        define(1001, 13, Area.SiteList.of(2));
        String range = RANGE + n(13, 8) + n(16, 8);

        assertThat(rig.ask(1001, INTERROGATE, ssi(1001), range, "0"))
                .containsExactly(
                        bits(INTERROGATE_ACK, ssi(1001), "1", range, "1 0101", site(2), sized("111"), "0 0"),
                        bits(INTERROGATE_ACK, ssi(1001), "0", range, "1 1010 000 0"));
        assertThat(rig.ask(1002, INTERROGATE, ssi(1002), ALL_AREAS, "0"))
                .containsExactly(bits(INTERROGATE_ACK, ssi(1002), "1", ALL_AREAS, "0 0 0"));
    }

    @ParameterizedTest
    @ValueSource(strings = {ALL_AREAS, RANGE + "00000000 11111111"})
    void theLongestAnswerIsSplitIntoPdusThatFitTheAir(String numbers) {
        Definition longest =
                Definition.of(Area.SiteList.of(IntStream.range(0, 31).toArray()));
        Map<Integer, Definition> all = new TreeMap<>();
        IntStream.rangeClosed(16, 255).forEach(number -> all.put(number, longest));
        await(as.define(DISPATCHER, ids(1001), all, Assignment.NONE));

        assertThat(rig.ask(1001, INTERROGATE, ssi(1001), numbers, "0").stream()
                        .flatMap(answer ->
                                AsLayouts.INTERROGATE_ACK.decode(new SsPdu(Bits.parse(answer))).areas().stream())
                        .filter(area -> area.orElseThrow().sites().size() == 31))
                .hasSize(240);
    }

    @Test
    void othersAreasNeedAGrantAndOwnOnesAuthentication() {
        assertThat(rig.ask(1001, DEFINE, ONE, ssi(1001), AREA_1, site(1), "0 0"))
                .containsExactly(bits(DEFINE_ACK, ONE, ssi(1001), "0 0", AREA_1, "0 001 0"));
        assertThat(rig.ask(1001, INTERROGATE, ssi(1002), ALL_AREAS, "0"))
                .containsExactly(bits(INTERROGATE_ACK, ssi(1002), "0", ALL_AREAS, "0 001 0"));
        assertThat(rig.ask(1005, INTERROGATE, ssi(1005), AREA_1, "0"))
                .containsExactly(bits(INTERROGATE_ACK, ssi(1005), "0", AREA_1, "0 001 0"));
        assertThat(rig.ask(9001, INTERROGATE, "00", n(99, 8), AREA_1, "0"))
                .containsExactly(bits(INTERROGATE_ACK, ssi(0), "0", AREA_1, "0 010 0"));

        rig.grant(1002, AreaSelection.MANAGE, "1001..1004");
        assertThatThrownBy(() -> await(as.importAreas(user(1002), new byte[0], "name")))
                .hasMessageContaining("as.manage over 901-1-all");
        assertThatThrownBy(() -> await(as.assignments(user(1003), id(1001)))).hasMessageContaining("as.manage");
    }

    @Test
    void aDefineThatIsCutAnywhereOrImpossibleChangesNothing() {
        String start = bits(DEFINE, ONE, ssi(1001));
        String whole = bits(start, AREA_1, site(1), "0");
        String minute60 = bits("0", n(52, 7), n(60, 6), "0 1", n(13, 8), n(0, 6), "0");
        Stream<String> impossible = Stream.of(
                bits(start, ONE, n(15, 8), site(1), "0 0"),
                bits(start, AREA_1, sized("001", minute60, n(1, 9)), "0 0"),
                bits(start, AREA_1, sized("000", n(0, 5)), "0 0"),
                bits(start, AREA_1, n(4, 9), "100 0 0"));

        assertThat(Stream.concat(
                        IntStream.range(DEFINE.length(), whole.length()).mapToObj(length -> whole.substring(0, length)),
                        impossible))
                .allSatisfy(bad -> assertThat(rig.ask(9001, bad))
                        .singleElement()
                        .asString()
                        .startsWith(DEFINE_ACK)
                        .endsWith(bits("0 100 0")));
        assertThat(areasOf(1001)).isEmpty();
    }

    private Map<Integer, Definition> areasOf(int party) {
        return ((Result.Areas)
                        await(as.interrogate(DISPATCHER, ids(party), Set.of())).get(0))
                .definitions();
    }
}
