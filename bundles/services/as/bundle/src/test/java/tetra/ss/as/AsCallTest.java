package tetra.ss.as;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;
import static tetra.ss.rig.Rig.user;
import static tetra.ss.rig.Wire.bits;
import static tetra.ss.rig.Wire.n;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.host.Site;
import tetra.ss.as.api.Area;
import tetra.ss.as.api.Assignment;
import tetra.ss.as.api.Definition;
import tetra.ss.as.api.Position;
import tetra.ss.codec.cmce.DCallProceeding;
import tetra.ss.codec.cmce.DRelease;
import tetra.ss.codec.ss.Notification;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Setup;

/** Sites 1 and 2 are 27 km apart, and 3 is far away. Radios 1001 and 1002 are at 1, 1003 at 2 and 1004 at 3. */
class AsCallTest extends AsScenario {
    private static final Area BERLIN = new Area.Circle(new Position(52.52, 13.40), 30_000);
    private static final Setup GROUP_IN_AREA_1 = Setup.to(2001).area(1);

    @Test
    void theGroupsDefinitionComesBeforeTheCallers() {
        define(1001, 1, Area.SiteList.of(3));
        assertThat(reached(1001, GROUP_IN_AREA_1)).containsExactly(1004);
        define(2001, 1, BERLIN);
        assertThat(reached(1001, GROUP_IN_AREA_1)).containsExactly(1002, 1003);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 15})
    void zeroAndFifteenNeedNoDefinition(int number) {
        assertThat(reached(1001, Setup.to(2001).area(number))).containsExactly(1002, 1003, 1004);
    }

    @Test
    void cellAndLocationAreaFollowTheCaller() {
        rig.observe(
                () -> List.of(new Site(1, 52.52, 13.40, 7), new Site(2, 52.40, 13.06, 8), new Site(3, 53.55, 9.99, 7))
                        .forEach(rig.lab()::put));
        define(2001, 1, Area.Implicit.REGISTERED_CELL);
        assertThat(reached(1001, GROUP_IN_AREA_1)).containsExactly(1002);
        assertThat(reached(1004, GROUP_IN_AREA_1)).isEmpty();
        define(2001, 1, Area.Implicit.REGISTERED_LOCATION_AREA);
        assertThat(reached(1001, GROUP_IN_AREA_1)).containsExactly(1002, 1004);
    }

    @Test
    void anUndefinedNumberIsReleasedWithNotification16() {
        set("provisionalPdus", false);
        Hearing heard = rig.call(1001, GROUP_IN_AREA_1);
        // D-RELEASE, call, cause 17, O-bit, P-bit, notification, M-bit.
        assertThat(heard.bitsBy(1001))
                .containsExactly(bits("00110", n(heard.one(1001, DRelease.class).callId(), 14), "10001 1 1 010000 0"));
        assertThat(heard.radios()).containsExactly(1001);
    }

    @Test
    void anIndividualCallReachesOnlyAUserInside() {
        define(1001, 1, BERLIN);
        Hearing heard = rig.call(1001, Setup.to(1004).area(1));
        assertRejected(heard);
        assertThat(heard.radios()).containsExactly(1001);
        assertThat(reached(1001, Setup.to(1003).area(1))).containsExactly(1003);
    }

    @Test
    void withoutSubscriptionLicenceOrServiceTheCallGoesOnWith17() {
        define(2001, 1, Area.SiteList.of(1));
        assertGoesOnWith17(1006);
        rig.lab().licence().set("as", false);
        assertGoesOnWith17(1001);
        rig.lab().licence().set("as", true);
        rig.stopForGood(as);
        assertGoesOnWith17(1001);
    }

    @Test
    void aSettingRejectsTheUnsubscribedInstead() {
        rig.configure("rejectWithoutAreaSelection", true);
        assertThat(rig.call(1006, GROUP_IN_AREA_1).one(1006, DRelease.class).notification())
                .contains(Notification.of(17));
    }

    @Test
    void anEmergencyCallIsNeverLimited() {
        rig.configure("rejectWithoutAreaSelection", true);
        define(2001, 1, Area.SiteList.of(1));
        assertThat(reached(1001, Setup.to(2001).area(1).emergency())).containsExactly(1002, 1003, 1004);
        assertThat(reached(1001, Setup.to(1004).area(9).emergency())).containsExactly(1004);
    }

    @Test
    void inhibitionLetsInTheCallerAndImportantUsers() {
        define(2001, 1, new Definition(Area.SiteList.of(2), Set.of(id(1004))), Assignment.NONE);
        assertThat(reached(1001, GROUP_IN_AREA_1)).containsExactly(1003, 1004);
        assertThat(reached(1003, Setup.to(2001).carrying(header(12), n(1, 8), "0 0")))
                .isEmpty();
        assertRejected(rig.call(1001, Setup.to(2001).carrying(header(12), n(1, 8), "0 0")));
        set("inhibitForImportantUsers", false);
        assertThat(reached(1001, GROUP_IN_AREA_1)).containsExactly(1003);
        set("inhibitForCaller", false);
        assertRejected(rig.call(1001, GROUP_IN_AREA_1));
    }

    @Test
    void aRunningCallKeepsItsAreaThroughRedefinitionAndUpgrade() {
        define(2001, 1, Area.SiteList.of(1));
        rig.call(1001, GROUP_IN_AREA_1);
        define(2001, 1, Area.SiteList.of(3));
        as = rig.update(as, this::nextVersion);
        assertThat(rig.move(1003, 3).radios()).isEmpty();
        assertThat(rig.move(1004, 1).typesBy(1004)).containsExactly("D-SETUP");
        rig.hangUp(1001);
        assertThat(reached(1001, GROUP_IN_AREA_1)).containsExactly(1003);
    }

    @Test
    void aVersionThatActivatedEarlyKnowsWhatWasDefinedSince() {
        As early = nextVersion();
        define(2001, 1, BERLIN);
        Hearing heard = rig.observe(() -> {
            rig.core().remove(as);
            rig.radio(1001).send(GROUP_IN_AREA_1.pdu());
            rig.core().add(early);
        });
        assertThat(heard.radios()).containsExactlyInAnyOrder(1001, 1002, 1003);
    }

    @Test
    void restorationOutsideIsRefusedOnlyAsAnOption() {
        define(2001, 1, BERLIN);
        rig.call(1001, GROUP_IN_AREA_1);
        assertThat(rig.move(1002, 3).typesBy(1002)).containsExactly("D-CALL RESTORE");
        set("restrictRestoration", true);
        assertThat(rig.move(1003, 1).typesBy(1003)).containsExactly("D-CALL RESTORE");
        assertThat(rig.move(1001, 3).typesBy(1001)).containsExactly("D-CALL RESTORE");
        Hearing heard = rig.move(1003, 3);
        assertThat(heard.one(1003, DRelease.class).notification()).contains(Notification.of(16));
        assertThat(heard.radios()).containsExactly(1003);
    }

    @Test
    void invokeReachesHigherNumbersAndIsConfirmedWithShippedSettings() {
        set("provisionalPdus", false);
        define(2001, 200, Area.SiteList.of(3));

        Hearing heard = rig.call(1001, Setup.to(2001).area(1).carrying(header(12), n(200, 8), "1 0"));

        assertThat(heard.ssBy(1001)).containsExactly(bits(header(13), "0"));
        assertThat(heard.radios()).containsExactlyInAnyOrder(1001, 1004);
    }

    @Test
    void aCallerWhoUsedAPduIsToldWhyItFailed() {
        set("provisionalPdus", false);
        Setup undefined = Setup.to(2001).carrying(header(12), n(200, 8), "1 0");

        assertThat(rig.call(1001, undefined).ssBy(1001)).containsExactly(bits(header(15), "0001 0"));
        assertThat(rig.call(1006, undefined).ssBy(1006)).containsExactly(bits(header(15), "0000 0"));
        rig.hangUp(1006);
        assertThat(rig.call(1001, undefined.emergency()).ssBy(1001)).containsExactly(bits(header(15), "1001 0"));
    }

    @Test
    void aQualifierHasTheFieldsNumberConfirmed() {
        define(2001, 1, Area.SiteList.of(3));

        assertThat(rig.call(1001, Setup.to(2001).area(1).carrying(header(11), "0"))
                        .ssBy(1001))
                .containsExactly(bits(header(13), "0"));
    }

    @Test
    void invokeExtCarriesItsOwnAreaOrLeavesItToTheNumber() {
        String hamburg = sized("001 0", n(53, 7), n(33, 6), "0 1", n(9, 8), n(59, 6), "1", n(1, 9));
        define(2001, 7, Area.SiteList.of(2));

        assertThat(reached(1001, invokeExt(hamburg))).containsExactly(1004);
        assertThat(reached(1001, invokeExt(sized("100")))).containsExactly(1002);
        assertThat(reached(1001, invokeExt(sized("110")))).containsExactly(1003);
        assertThat(reached(1001, invokeExt(hamburg).emergency())).containsExactly(1002, 1003, 1004);
    }

    @Test
    void aDamagedOrImpossibleInvocationCostsTheAreaButNotTheCall() {
        for (Setup bad : List.of(Setup.to(2001).carrying(header(14), "01"), invokeExt(sized("000", n(0, 5))))) {
            Hearing heard = rig.call(1001, bad);

            assertThat(heard.ssBy(1001)).containsExactly(bits(header(1), n(14, 5), "0"));
            assertThat(heard.one(1001, DCallProceeding.class).notification()).contains(Notification.of(17));
            assertThat(heard.radios()).contains(1004);
            rig.hangUp(1001);
        }
    }

    @Test
    void coreHoldsOnlyTheEventsThatAsDecides() {
        assertThat(as.callEvents().orElseThrow())
                .containsExactlyInAnyOrder(
                        CallEvent.Kind.OFFER,
                        CallEvent.Kind.LATE_ENTRY,
                        CallEvent.Kind.RESTORE,
                        CallEvent.Kind.RELEASE);
    }

    @Test
    void aJavaInvocationServesOneCallInTime() {
        define(2001, 200, Area.SiteList.of(3));
        assertThat(await(as.invoke(user(1001), id(2001), 200)).sites()).containsExactly(3);
        assertThat(reached(1001, Setup.to(2001))).containsExactly(1004);
        assertThat(reached(1001, Setup.to(2001))).hasSize(3);
        await(as.invoke(user(1001), id(2001), 200));
        rig.advance(Duration.ofSeconds(31));
        assertThat(reached(1001, Setup.to(2001))).hasSize(3);
    }

    @Test
    void areasFollowTheSitesTheirImportsAndARestart() {
        assertThat(importBox(13, 14)).containsExactly(Map.entry("Box", 2));
        define(2001, 1, new Area.Named("Box"));
        define(2001, 2, BERLIN);
        assertThat(reached(1001, GROUP_IN_AREA_1)).containsExactly(1002, 1003);
        rig.observe(() -> rig.lab().put(new Site(3, 52.5, 13.5, 3)));
        assertThat(reached(1001, GROUP_IN_AREA_1)).containsExactly(1002, 1003, 1004);
        assertThat(reached(1001, Setup.to(2001).area(2))).containsExactly(1002, 1003, 1004);
        importBox(13, 13.1);
        assertThat(reached(1001, GROUP_IN_AREA_1)).containsExactly(1003);
        rig.restart();
        install();
        assertThat(reached(1001, GROUP_IN_AREA_1)).containsExactly(1003);
        assertThatThrownBy(() -> await(as.removeArea(DISPATCHER, "Box"))).hasMessageContaining("in use by 901-1-2001");
        define(2001, 1, BERLIN);
        await(as.removeArea(DISPATCHER, "Box"));
        assertThat(await(as.exportAreas(DISPATCHER, Set.of()))).doesNotContain("Box");
    }

    private Map<String, Integer> importBox(double west, double east) {
        String feature = """
            {"type":"Feature","properties":{"name":"Box"},
             "geometry":{"type":"Polygon","coordinates":[[[%1$s,52],[%2$s,52],[%2$s,53],[%1$s,53],[%1$s,52]]]}}""";
        return await(as.importAreas(DISPATCHER, feature.formatted(west, east).getBytes(UTF_8), "name"));
    }

    /** Makes a call and ends it. Returns who was offered it. */
    private List<Integer> reached(int caller, Setup setup) {
        Hearing heard = rig.call(caller, setup);
        assertThat(heard.typesBy(caller)).contains("D-CONNECT");
        rig.hangUp(caller);
        return heard.radios().stream()
                .filter(radio -> heard.typesBy(radio).contains("D-SETUP"))
                .sorted()
                .toList();
    }

    private void assertGoesOnWith17(int caller) {
        Hearing heard = rig.call(caller, GROUP_IN_AREA_1);
        assertThat(heard.one(caller, DCallProceeding.class).notification()).contains(Notification.of(17));
        assertThat(heard.radios()).contains(1004);
        rig.hangUp(caller);
    }

    private static Setup invokeExt(String area) {
        return Setup.to(2001).carrying(header(14), n(7, 8), area, "1 0");
    }

    /** No failure cause is known for a user who is outside the area. */
    private static void assertRejected(Hearing heard) {
        assertThat(heard.one(1001, DRelease.class).notification()).contains(Notification.of(16));
        assertThat(heard.ssBy(1001)).isEmpty();
    }
}
