package tetra.ss.as;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;
import static tetra.ss.rig.Rig.user;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import tetra.ss.api.map.MapArea;
import tetra.ss.as.api.Area;
import tetra.ss.as.api.Assignment;
import tetra.ss.as.api.Definition;
import tetra.ss.as.api.Position;
import tetra.ss.as.api.SiteId;
import tetra.ss.codec.identity.Mni;

class MapAreasTest extends AsScenario {
    @Test
    void anAreaHasTheSitesThatACallGets() {
        await(as.importAreas(DISPATCHER, round(20), "name"));
        define(2001, 1, new Area.Circle(new Position(52.52, 13.40), 26_650));
        define(2001, 2, new Area.Circle(new Position(52.52, 13.40), 26_700));
        define(2001, 3, new Area.Named("round"));
        define(2001, 4, Area.Implicit.HOME_NETWORK);
        define(2001, 5, Area.Implicit.REGISTERED_CELL);

        List<MapArea> areas = areasOfGroup();

        assertThat(areas)
                .extracting(area -> area.title() + ", " + area.description() + ", " + sitesOf(area))
                .containsExactly(
                        "Area 1, circle of 26.65 km, [1]",
                        "Area 2, circle of 26.7 km, [1, 2]",
                        "Area 3, round, [1]",
                        "Area 4, the whole network, [1, 2, 3]",
                        "Area 5, the caller's cell, none");
        for (int number = 1; number <= 4; number++) {
            assertThat(await(as.invoke(DISPATCHER, id(2001), number))
                            .hasSitesOf(areas.get(number - 1).coverage().orElseThrow()))
                    .isTrue();
        }
    }

    @Test
    void aMemberSeesTheGroupsNamedAreaAndNothingElse() {
        await(as.importAreas(DISPATCHER, round(20), "name"));
        define(2001, 1, new Area.Named("round"));
        MapArea named = await(as.namedAreas(DISPATCHER)).findFirst().orElseThrow();

        MapArea own = await(as.areasOf(user(1002), id(2001))).findFirst().orElseThrow();

        assertThat(own.outline()).hasSize(1).isEqualTo(named.outline());
        assertThat(sitesOf(named)).isEqualTo("[1]");
        assertThatThrownBy(() -> await(as.namedAreas(user(1002)))).hasMessageContaining("as.manage");
        assertThatThrownBy(() -> await(as.areasOf(user(5000), id(2001)))).hasMessageContaining("as.manage over 2001");
    }

    @Test
    void importantUsersAndSitesAbroadAreNamed() {
        Area list = new Area.SiteList(List.of(SiteId.home(1), new SiteId(Optional.of(new Mni(901, 2)), 7)));
        define(2001, 1, new Definition(list, Set.of(id(1004))), Assignment.NONE);

        MapArea area = areasOfGroup().get(0);

        assertThat(sitesOf(area)).isEqualTo("[1]");
        assertThat(area.importantUsers()).containsExactly(id(1004));
        assertThat(area.remarks()).containsExactly("Sites of other networks, not counted: 901-2-7.");
        set("inhibitForImportantUsers", false);
        assertThat(areasOfGroup().get(0).remarks()).anyMatch(remark -> remark.contains("inhibitForImportantUsers"));
    }

    private List<MapArea> areasOfGroup() {
        return await(as.areasOf(DISPATCHER, id(2001))).toList();
    }

    private static String sitesOf(MapArea area) {
        return area.coverage()
                .map(sites -> sites.sites().boxed().toList().toString())
                .orElse("none");
    }
}
