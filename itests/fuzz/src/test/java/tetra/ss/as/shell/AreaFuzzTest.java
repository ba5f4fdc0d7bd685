package tetra.ss.as.shell;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.StringWriter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.stream.Stream;
import tetra.ss.as.api.Area;
import tetra.ss.as.api.Position;
import tetra.ss.as.geo.GeoJsonReader;
import tetra.ss.as.geo.GeoJsonWriter;
import tetra.ss.as.geo.Region;
import tetra.ss.fuzz.ParserFuzz;

/** Reads each input as GeoJSON and as an operator's words. What is accepted can be exported and imported again. */
class AreaFuzzTest extends ParserFuzz {
    private static final String FEATURE =
            "{'type':'Feature','properties':{'name':'%s'},'geometry':{'type':'%s','coordinates':%s}}";

    @Override
    protected List<byte[]> seeds() {
        String holed =
                FEATURE.formatted("a", "Polygon", "[[[0,0],[9,0],[9,9],[0,9],[0,0]],[[1,1],[2,1],[2,2.5],[1,1]]]");
        String dateLine = FEATURE.formatted("b", "MultiPolygon", "[[[[170,0],[-170,0],[-170,9],[170,0]]]]");
        String pole = FEATURE.formatted(
                "c", "Polygon", "[[[0,60],[120,60],[-120,60],[0,60]],[[0,80],[120,80],[-120,80],[0,80]]]");
        String cap = FEATURE.formatted("d", "Polygon", "[[[-180,70],[180,70],[180,90],[-180,90],[-180,70]]]");
        return utf8(Stream.of(
                        holed,
                        pole,
                        cap,
                        "{'type':'FeatureCollection','crs':{'properties':{'name':'EPSG:4326'}},'features':[" + dateLine
                                + "]}",
                        "sites 1 2..5,9 901-2-7",
                        "circle 52.52 13.4 5000",
                        "rectangle -1.5 170 2e1 -170",
                        "line 100 52 13 53 14",
                        "named North",
                        "location-area")
                .map(text -> text.replace('\'', '"'))
                .toArray(String[]::new));
    }

    @Override
    protected boolean check(byte[] input) {
        return checkGeoJson(input) | checkWords(new String(input, UTF_8));
    }

    private static boolean checkGeoJson(byte[] input) {
        SortedMap<String, Region> regions;
        try {
            regions = GeoJsonReader.read(input, "name");
        } catch (IllegalArgumentException refusal) {
            assertFitToShow(refusal);
            return false;
        }
        StringWriter written = new StringWriter();
        GeoJsonWriter.write(regions.keySet(), name -> Optional.of(regions.get(name)), written);
        assertEquals(
                corners(regions), corners(GeoJsonReader.read(written.toString().getBytes(UTF_8), "name")));
        return true;
    }

    /** The writer may turn a ring round. */
    private static Map<String, List<Set<Position>>> corners(Map<String, Region> regions) {
        Map<String, List<Set<Position>>> corners = new HashMap<>();
        regions.forEach((name, region) -> corners.put(
                name,
                region.polygons().stream()
                        .flatMap(polygon -> polygon.rings().stream())
                        .map(Set::copyOf)
                        .toList()));
        return corners;
    }

    private static boolean checkWords(String text) {
        Area area;
        try {
            area = parse(text);
        } catch (IllegalArgumentException refusal) {
            assertFitToShow(refusal);
            return false;
        }
        // A name is shown in quotes, which the shell takes off.
        if (!(area instanceof Area.Named)) {
            assertEquals(AreaText.show(area), AreaText.show(parse(AreaText.show(area))));
        }
        return true;
    }

    private static Area parse(String text) {
        List<String> words = List.of(text.split(" ", -1));
        return AreaText.parse(words.get(0), words.subList(1, words.size()));
    }
}
