package tetra.ss.as.geo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.sf.geographiclib.Geodesic;
import net.sf.geographiclib.GeodesicData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tetra.ss.api.call.Coverage;
import tetra.ss.api.map.MapArea.Corner;
import tetra.ss.api.map.MapArea.Ring;
import tetra.ss.as.api.Area;
import tetra.ss.as.api.Position;

/** A site is drawn inside an area if, and only if, a call reaches it. */
class OutlinesTest {
    private final Random random = new Random(392);

    /** On a sphere the site would be inside both. */
    @Test
    void aCircleIsDrawnOnTheEllipsoid() {
        Position centre = new Position(52.52, 13.40);

        assertThat(holds(Outlines.of(new Area.Circle(centre, 26_650)), 52.40, 13.06))
                .isFalse();
        assertThat(holds(Outlines.of(new Area.Circle(centre, 26_700)), 52.40, 13.06))
                .isTrue();
    }

    /** Many of the sites are within a thousandth of the distance from the edge. */
    @ParameterizedTest
    @CsvSource({
        "26650, 52.52 13.40",
        "50, 52.52 13.40",
        "90000, -17 179.9",
        "300000, 89 40",
        "111694, 89 0",
        "500000, -90 0",
        "10500000, 10 20",
        "15000000, 10 170",
        "20004000, 10 20",
        "8000, 52.37 9.73 52.13 11.62 51.34 12.37 52.2 10",
        "200000, 60 170 65 -120",
        "100000, 80 0 80 179",
        "1000, 80 0 80 180",
        "1500000, -80 10 80 20",
        "11000000, 0 0 20 60"
    })
    void aCircleOrRouteHoldsWhatItReaches(int metres, String degrees) {
        double[] given =
                Stream.of(degrees.split(" ")).mapToDouble(Double::parseDouble).toArray();
        List<Position> points = IntStream.range(0, given.length / 2)
                .mapToObj(at -> new Position(given[2 * at], given[2 * at + 1]))
                .toList();
        double[] sites = DoubleStream.concat(
                        anywhere(), IntStream.range(0, 300).boxed().flatMapToDouble(at -> nearEdge(points, metres, at)))
                .toArray();
        SiteMap map = SiteMapTest.sitesAt(sites);
        int margin = points.size() == 1 ? 1 + metres / 40_000 : 20 + metres / 40_000;
        Coverage surely = map.within(around(points, metres - margin), WorkLimit.none());
        Coverage perhaps = map.within(around(points, Math.min(Area.MAX_METRES, metres + margin)), WorkLimit.none());

        assertThat(surely.sites()).isNotEmpty();
        assertThat(drawnInside(Outlines.of(around(points, metres)), sites))
                .containsAll(surely.sites().boxed().toList())
                .allMatch(perhaps::includes);
    }

    @ParameterizedTest
    @CsvSource({"-20, 150, 40, -120", "60, -180, 90, 180", "-50, -100, 50, 100"})
    void aRectangleRunsEastwards(double south, double west, double north, double east) {
        Area box = new Area.Rectangle(new Position(south, west), new Position(north, east));
        double[] sites = anywhere().toArray();

        assertAgree(Outlines.of(box), sites, SiteMapTest.sitesAt(sites).within(box, WorkLimit.none()));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "[[[[0,0],[0,60],[90,80],[90,0],[0,0]],[[20,20],[60,20],[60,50],[20,20]]]]",
                "[[[[0,0],[90,0],[90,60],[0,0]],[[50,10],[80,10],[80,40],[50,10]]],[[[40,-9],[99,-9],[70,30],[40,-9]]]]",
                "[[[[150,-40],[-150,-40],[-150,40],[150,40],[150,-40]],[[-175,-30],[-155,0],[-175,30],[-175,-30]]]]",
                "[[[[0,-61],[120,-70],[-120,-62],[0,-61]]]]",
                "[[[[-180,50],[180,50],[180,90],[-180,90],[-180,50]]]]"
            })
    void aPolygonHoldsWhatItReaches(String coordinates) {
        String feature = "{\"type\":\"Feature\",\"properties\":{\"name\":\"a\"},"
                + "\"geometry\":{\"type\":\"MultiPolygon\",\"coordinates\":" + coordinates + "}}";
        Region region = GeoJsonReader.read(feature.getBytes(UTF_8), "name", note -> {})
                .values()
                .iterator()
                .next();
        double[] sites = anywhere().toArray();

        assertAgree(Outlines.of(region), sites, SiteMapTest.sitesAt(sites).within(region, WorkLimit.none()));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.01, 80})
    void theLongestRouteHasFewEnoughCorners(double latitude) {
        List<Position> zigzag = IntStream.range(0, Area.Line.MAX_POINTS)
                .mapToObj(at -> new Position(at % 2 == 0 ? latitude : -latitude, at * latitude / 200))
                .toList();

        assertThat(Outlines.of(new Area.Line(zigzag, 100_000)).stream()
                        .mapToInt(ring -> ring.corners().size())
                        .sum())
                .isBetween(Area.Line.MAX_POINTS, 30_000);
    }

    private static Area around(List<Position> points, int metres) {
        return points.size() == 1 ? new Area.Circle(points.get(0), metres) : new Area.Line(points, metres);
    }

    private DoubleStream anywhere() {
        return IntStream.range(0, 300)
                .boxed()
                .flatMapToDouble(at -> DoubleStream.of(random.nextDouble(-90, 90), random.nextDouble(-180, 180)));
    }

    private DoubleStream nearEdge(List<Position> points, int metres, int at) {
        Position from = points.get(at % points.size());
        GeodesicData foot =
                new Leg(from, points.get(Math.min(points.size() - 1, at % points.size() + 1))).at(random.nextDouble());
        double spread = random.nextBoolean() ? 0.001 : 0.2;
        double bearing = random.nextBoolean() ? random.nextDouble(360) : foot.azi2 + 90 + 180 * random.nextInt(2);
        GeodesicData site =
                Geodesic.WGS84.Direct(foot.lat2, foot.lon2, bearing, metres * (1 + random.nextDouble(-spread, spread)));
        return DoubleStream.of(site.lat2, site.lon2);
    }

    private static void assertAgree(List<Ring> rings, double[] sites, Coverage reached) {
        assertThat(drawnInside(rings, sites))
                .isNotEmpty()
                .isEqualTo(reached.sites().boxed().toList());
    }

    private static List<Integer> drawnInside(List<Ring> rings, double[] sites) {
        return IntStream.rangeClosed(1, sites.length / 2)
                .filter(site -> holds(rings, sites[2 * site - 2], sites[2 * site - 1]))
                .boxed()
                .toList();
    }

    /** Counts windings, as a browser does when it fills a path. */
    private static boolean holds(List<Ring> rings, double latitude, double longitude) {
        int windings = 0;
        for (Ring ring : rings) {
            for (int at = 1; at < ring.corners().size(); at++) {
                Corner from = ring.corners().get(at - 1);
                Corner to = ring.corners().get(at);
                if ((from.latitude() <= latitude) != (to.latitude() <= latitude)) {
                    double part = (latitude - from.latitude()) / (to.latitude() - from.latitude());
                    double crossing = from.longitude() + part * (to.longitude() - from.longitude());
                    // The site is there once in every turn.
                    int turns = (int) Math.floor((crossing - longitude) / 360);
                    windings += to.latitude() > from.latitude() ? turns : -turns;
                }
            }
        }
        return windings > 0;
    }
}
