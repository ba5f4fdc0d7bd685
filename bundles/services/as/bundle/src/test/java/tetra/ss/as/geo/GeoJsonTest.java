package tetra.ss.as.geo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static tetra.ss.as.geo.SiteMapTest.sitesAt;

import java.io.StringWriter;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GeoJsonTest {
    private static final String SQUARE = "[[0,0],[10,0],[10,10],[0,10],[0,0]]";

    @Test
    void holesAreLeftOutAndEveryPartCounts() {
        Region region = region(
                "MultiPolygon",
                "[[" + SQUARE + ",[[4,4],[4,6],[6,6],[6,4],[4,4]]],[[[-60,-30],[-50,-30],[-50,-20],[-60,-30]]]]");
        assertThat(sitesAt(1, 1, 5, 5, -28, -52, 20, 20)
                        .within(region, WorkLimit.none())
                        .sites())
                .containsExactly(1, 3);
    }

    @Test
    void aRingAndItsHoleMayCrossTheDateLine() {
        Region region = region(
                "Polygon",
                "[[[170,-20],[-170,-20],[-170,-10],[170,-10],[170,-20]],[[-179,-16],[179,-16],[179,-14],[-179,-14],[-179,-16]]]");
        assertThat(sitesAt(-15, 175, -15, -175, -15, 0, -15, 179.5, -15, -179.5, -12, -180)
                        .within(region, WorkLimit.none())
                        .sites())
                .containsExactly(1, 2, 6);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "[[0,-80],[120,-80],[-120,-80],[0,-80]]",
                "[[0,-80],[-120,-80],[120,-80],[0,-80]]",
                "[[-180,-80],[180,-80],[180,-90],[-180,-90],[-180,-80]]",
                "[[-180,-80],[0,-80],[180,-80],[180,-90],[-180,-90],[-180,-80]]"
            })
    void aCapHoldsItsPoleHoweverItIsDrawn(String ring) {
        assertThat(sitesAt(-90, 0, -85, 170, -85, -10, -70, 0, 85, 0)
                        .within(region("Polygon", "[" + ring + "]"), WorkLimit.none())
                        .sites())
                .containsExactly(1, 2, 3);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        Polygon | [[[0,0],[10,10],[10,0],[0,10],[0,0]]] | self-intersection at longitude 5.00000, latitude 5.00000
        Polygon | [[[0,0],[10,0],[10,91],[0,0]]] | latitude 91.0 is not within
        Polygon | [[[0,0],[181,0],[10,9],[0,0]]] | longitude 181.0 is not within
        Polygon | [[[0,0],[1e999,0],[10,9],[0,0]]] | is not within
        Polygon | [[[0,0],[1,0],[1,1],[0,1]]] | ends where it starts
        Polygon | [[[0,0],[1,0],[1,1],[0,0]],[[5,5],[6,5],[6,6],[5,5]]] | hole lies outside
        Polygon | [[[0,0],[1,null],[1,1],[0,0]]] | a position is two numbers
        Polygon | [[[0,0],["1","0"],[1,1],[0,0]]] | two numbers without quotes, [longitude, latitude], not "[1, 0]"
        Polygon | [[[0,80],[120,80],[-120,80],[0,80]],[[5,5],[6,5],[6,6],[5,5]]] | hole lies outside
        Polygon | [[[0,80],[120,80],[-120,80],[0,80]],[[5,79],[6,79],[6,81],[5,79]]] | self-intersection
        Polygon | [[[0,80],[120,80],[-120,80],[0,80]],[[9,70],[130,70],[-110,70],[9,70]]] | self-intersection
        Polygon | [[[0,80],[120,80],[-120,80],[0,80]],[[9,-85],[130,-85],[-110,-85],[9,-85]]] | hole lies outside
        Polygon | [[[0,0],[1,0],[1,1],[0,0]],[[0,80],[120,80],[-120,80],[0,80]]] | lies outside its outline
            MultiPolygon | [[]] | has no ring
        Point | [1,2] | is no Polygon
        """)
    void aFaultNamesItsFeature(String type, String coordinates, String cause) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> region(type, coordinates))
                .withMessageStartingWith("feature 1 \"Köln\": ")
                .withMessageContaining(cause);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void aByteOrderMarkIsUnderstood(String encoding) {
        byte[] file = ("\uFEFF" + feature("Polygon", "[" + SQUARE + "]")).getBytes(Charset.forName(encoding));
        assertThat(GeoJsonReader.read(file, "name")).containsOnlyKeys("Köln");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "[[0.1,-70],[120,-71],[-120,-71],[0.1,-70]]",
                "[[0.1,-72],[-120,-71],[120,-71],[0.1,-72]]",
                "[[-180,-70],[180,-70],[180,-90],[-180,-90],[-180,-70]]"
            })
    void aCapMayHaveHolesRoundItsPoleAndWhereItIsCutOpen(String cap) {
        String roundPole = "[[50,-85],[170,-85],[-70,-86],[50,-85]]";
        String overMeridian = "[[-2,-76],[2,-76],[2,-74],[-2,-74],[-2,-76]]";
        Region region = region("Polygon", "[" + String.join(",", cap, roundPole, overMeridian) + "]");
        assertThat(sitesAt(-80, 0, -75, 0, -88, 10, -75, 180, -60, 0)
                        .within(region, WorkLimit.none())
                        .sites())
                .containsExactly(1, 4);
    }

    @Test
    void notANumberIsRefusedWithItsLineAndNoHintForProgrammers() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> region("Polygon", "[[[0,0],\n[NaN,0],[1,1],[0,0]]]"))
                .withMessage("cannot read the JSON at line 2: Non-standard token 'NaN'");
    }

    @Test
    void aLegacyCodePageIsRefusedWithTheRemedy() {
        byte[] file = feature("Polygon", "[" + SQUARE + "]").getBytes(Charset.forName("windows-1252"));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> GeoJsonReader.read(file, "name"))
                .withMessageEndingWith("save the file as UTF-8");
    }

    @Test
    void aFileCutAnywhereIsRefused() {
        byte[] whole = feature("Polygon", "[" + SQUARE + "]").getBytes(UTF_8);
        for (int length = 0; length < whole.length; length++) {
            byte[] cut = Arrays.copyOf(whole, length);
            assertThatIllegalArgumentException().isThrownBy(() -> GeoJsonReader.read(cut, "name"));
        }
    }

    @Test
    void anotherReferenceSystemIsRefused() {
        byte[] file = "{\"crs\":{\"properties\":{\"name\":\"EPSG:25832\"}}}".getBytes(UTF_8);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> GeoJsonReader.read(file, "name"))
                .withMessageContaining("export them as WGS 84");
    }

    @Test
    void exportWindsAnOutlineAnticlockwise() {
        StringWriter text = new StringWriter();
        GeoJsonWriter.write(
                List.of("Köln"), name -> Optional.of(region("Polygon", "[[[0,0],[0,1.5],[1,0],[0,0]]]")), text);
        assertThat(text.toString())
                .isEqualTo("{\"type\":\"FeatureCollection\",\"features\":["
                        + feature("Polygon", "[[[0.0,0.0],[1.0,0.0],[0.0,1.5],[0.0,0.0]]]") + "]}");
    }

    @Test
    void aNameOfEndlessAccentsIsRefusedWithoutComposingThem() {
        byte[] file = feature("Polygon", "[" + SQUARE + "]")
                .replace("Köln", "\u0301\u0316".repeat(500_000))
                .getBytes(UTF_8);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> GeoJsonReader.read(file, "name"))
                .withMessageContaining("1 to 64");
    }

    private static Region region(String type, String coordinates) {
        return GeoJsonReader.read(feature(type, coordinates).getBytes(UTF_8), "name")
                .get("Köln");
    }

    private static String feature(String type, String coordinates) {
        return "{\"type\":\"Feature\",\"properties\":{\"name\":\"Köln\"},\"geometry\":{\"type\":\"%s\",\"coordinates\":%s}}"
                .formatted(type, coordinates);
    }
}
