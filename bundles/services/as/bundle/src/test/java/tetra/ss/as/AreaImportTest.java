package tetra.ss.as;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;
import static tetra.ss.rig.Rig.ids;

import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.as.api.Area;
import tetra.ss.as.api.AreaImport;
import tetra.ss.as.api.Assignment;
import tetra.ss.as.api.Definition;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Rig;

/** Planners' files. The lab's three sites lie between 52 and 54 north, and 9 and 14 east. */
class AreaImportTest {
    private static final String CITY = box("City", 13.3, 52.5, 13.5, 52.6);

    @RegisterExtension
    final Rig rig = new Rig();

    private final As as = rig.install(new As(rig.core(), rig.lab().sites(), Configs.of(AsConfig.class, Map.of())));

    @Test
    void swappedAxesAreNamedAndADryRunKeepsTheAreaInUse() {
        assertThat(load("", CITY).warnings()).isEmpty();
        Definition city = new Definition(new Area.Named("City"), Set.of());
        await(as.define(DISPATCHER, ids(9001), Map.of(1, city), Assignment.NONE));
        String swapped = box("City", 52.5, 13.3, 52.6, 13.5);

        AreaImport planned = await(as.importAreas(DISPATCHER, file("", swapped), "name", true));

        assertThat(planned.warnings())
                .singleElement()
                .asString()
                .contains("\"City\", in use by 901-1-9001, covers no site", "latitude and longitude swapped");
        assertThat(await(as.invoke(DISPATCHER, id(2001), 1)).sites()).containsExactly(1);
        assertThat(load("", swapped)).isEqualTo(planned);
        assertThat(load("", box("Sea", 3, 55, 4, 56)).warnings())
                .containsExactly("\"Sea\" covers no site, so its calls reach nobody");
    }

    @Test
    void etrs89IsTakenAndMetresAreNot() {
        for (String system :
                new String[] {"urn:ogc:def:crs:EPSG::4258", "http://www.opengis.net/def/crs/EPSG/0/4258"}) {
            assertThat(load("'crs':{'properties':{'name':'" + system + "'}},", CITY)
                            .sitesByName())
                    .containsExactly(entry("City", 1));
        }
        assertThatThrownBy(() -> load("", box("Utm", 390_000, 5_810_000, 400_000, 5_820_000)))
                .hasMessageContainingAll("not degrees", "ogr2ogr");
    }

    @Test
    void aFeatureWithoutGeometryIsSkippedAndReported() {
        String nowhere = "{'type':'Feature','properties':{'name':'Nowhere'},'geometry':null}";
        AreaImport result =
                load("", nowhere, CITY, "{'type':'Feature','geometry':{'type':'Polygon','coordinates':[]}}");
        assertThat(result.sitesByName()).containsOnlyKeys("City");
        assertThat(result.warnings())
                .containsExactly(
                        "feature 1 \"Nowhere\" has no geometry, and is skipped",
                        "feature 3 has no geometry, and is skipped");
        assertThatThrownBy(() -> load("", nowhere)).hasMessageContaining("no feature has a geometry");
    }

    @Test
    void aWideBoxSpansTheMapUnlessACrossingIsPlainlyMeant() {
        AreaImport result = load(
                "",
                box("Wide", -95, 45, 110, 58),
                box("Wound", 110, 45, -95, 58),
                box("World", -179, -80, 179, 80),
                box("Strait", 170, 45, -170, 58));
        Map<String, Integer> sites = Map.of("Wide", 3, "Wound", 3, "World", 3, "Strait", 0);
        assertThat(result.sitesByName()).isEqualTo(sites);
        assertThat(result.warnings())
                .filteredOn(it -> it.contains("date line"))
                .singleElement()
                .asString()
                .contains("Strait");
        byte[] exported = await(as.exportAreas(DISPATCHER, Set.of())).getBytes(UTF_8);
        assertThat(await(as.importAreas(DISPATCHER, exported, "name"))).isEqualTo(sites);
    }

    @Test
    void otherFormatsAreNamedWithTheCommandThatConvertsThem() {
        Map.of(
                        "<?xml version='1.0'?>\n<kml xmlns='http://www.opengis.net/kml/2.2'>", "KML",
                        "PK\3\4....doc.kml", "KMZ",
                        "\0\0'\n\0\0\0\0", "a shapefile",
                        "SQLite format 3\0", "a GeoPackage")
                .forEach((start, name) -> assertThatThrownBy(
                                () -> await(as.importAreas(DISPATCHER, start.getBytes(ISO_8859_1), "name")))
                        .hasMessageContainingAll("this is " + name, "ogr2ogr -f GeoJSON -t_srs EPSG:4326"));
    }

    private AreaImport load(String members, String... features) {
        return await(as.importAreas(DISPATCHER, file(members, features), "name", false));
    }

    private static byte[] file(String members, String... features) {
        return ("{'type':'FeatureCollection'," + members + "'features':[" + String.join(",", features) + "]}")
                .replace('\'', '"')
                .getBytes(UTF_8);
    }

    private static String box(String name, double west, double south, double east, double north) {
        return "{'type':'Feature','properties':{'name':'%s'},'geometry':{'type':'Polygon','coordinates':[[[%2$s,%3$s],[%4$s,%3$s],[%4$s,%5$s],[%2$s,%5$s],[%2$s,%3$s]]]}}"
                .formatted(name, west, south, east, north);
    }
}
