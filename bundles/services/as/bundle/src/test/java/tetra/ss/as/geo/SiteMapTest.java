package tetra.ss.as.geo;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.rig.Rig.HOME;

import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import net.sf.geographiclib.Geodesic;
import net.sf.geographiclib.GeodesicData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tetra.ss.api.host.Site;
import tetra.ss.as.api.Area;
import tetra.ss.as.api.Position;
import tetra.ss.as.api.SiteId;
import tetra.ss.codec.identity.Mni;

class SiteMapTest {
    static final Mni HOME = new Mni(901, 1);

    /** Numbers the sites from 1. */
    static SiteMap sitesAt(double... latitudesAndLongitudes) {
        return new SiteMap(
                HOME,
                IntStream.range(0, latitudesAndLongitudes.length / 2)
                        .mapToObj(at ->
                                new Site(at + 1, latitudesAndLongitudes[2 * at], latitudesAndLongitudes[2 * at + 1], 0))
                        .toList());
    }

    /** On WGS 84 a degree is 111,319.5 m along the equator, 110,574.4 m north from it, and 111,693.9 m at a pole. */
    @ParameterizedTest
    @CsvSource({
        "0, 0, 0, 1, 111319",
        "0, 0, 1, 0, 110574",
        "0, 179.5, 0, -179.5, 111319",
        "89.5, 10, 89.5, -170, 111693",
        "-90, 0, -89, -60, 111693",
        "0, -20, 90, 0, 10001965"
    })
    void aCircleEndsAtTheGeodesicDistance(
            double latitude, double longitude, double siteLatitude, double siteLongitude, int wholeMetres) {
        SiteMap map = sitesAt(siteLatitude, siteLongitude);
        Position centre = new Position(latitude, longitude);
        assertThat(map.within(new Area.Circle(centre, wholeMetres), WorkLimit.none())
                        .sites())
                .isEmpty();
        assertThat(map.within(new Area.Circle(centre, wholeMetres + 1), WorkLimit.none())
                        .sites())
                .containsExactly(1);
    }

    @Test
    void aRectangleRunsEastOverTheDateLine() {
        SiteMap map = sitesAt(-17, 179, -17, -179, -17, 0, -30, 179, -17, -180);
        assertThat(map.within(new Area.Rectangle(new Position(-20, 178), new Position(-15, -178)), WorkLimit.none())
                        .sites())
                .containsExactly(1, 2, 5);
        assertThat(map.within(new Area.Rectangle(new Position(-20, -1), new Position(-15, 180)), WorkLimit.none())
                        .sites())
                .containsExactly(1, 3, 5);
    }

    @Test
    void aLineReachesItsWidthAbeamAnywhereOnEarth() {
        Random random = new Random(4);
        for (int round = 0; round < 300; round++) {
            Position start = new Position(random.nextDouble(-90, 90), random.nextDouble(-180, 180));
            double bearing = random.nextDouble(360);
            double length = random.nextDouble(1_000, 9_000_000);
            int width = random.nextInt(10, 200_000);
            GeodesicData end = Geodesic.WGS84.Direct(start.latitude(), start.longitude(), bearing, length);
            GeodesicData foot =
                    Geodesic.WGS84.Direct(start.latitude(), start.longitude(), bearing, length * random.nextDouble());
            GeodesicData in = Geodesic.WGS84.Direct(foot.lat2, foot.lon2, foot.azi2 + 90, width - 1.0);
            GeodesicData out = Geodesic.WGS84.Direct(foot.lat2, foot.lon2, foot.azi2 - 90, width + 1.0);
            GeodesicData beyond = Geodesic.WGS84.Direct(end.lat2, end.lon2, end.azi2, width + 1.0);
            Area line = new Area.Line(List.of(start, new Position(end.lat2, end.lon2)), width);
            assertThat(sitesAt(in.lat2, in.lon2, out.lat2, out.lon2, beyond.lat2, beyond.lon2)
                            .within(line, WorkLimit.none())
                            .sites())
                    .as("%s", line)
                    .containsExactly(1);
        }
    }

    @Test
    void aListLeavesOutTheSitesOfOtherNetworks() {
        Area list = new Area.SiteList(
                List.of(SiteId.home(1), new SiteId(Optional.of(HOME), 2), new SiteId(Optional.of(new Mni(901, 2)), 3)));
        assertThat(sitesAt().within(list, WorkLimit.none()).sites()).containsExactly(1, 2);
    }

    @Test
    void aLocationAreaHoldsItsSitesAndOneJustAdded() {
        SiteMap map = new SiteMap(HOME, List.of(new Site(1, 0, 0, 7), new Site(2, 0, 0, 8), new Site(3, 0, 0, 7)));
        assertThat(map.locationAreaOf(new Site(1, 0, 0, 7)).sites()).containsExactly(1, 3);
        assertThat(map.locationAreaOf(new Site(4, 0, 0, 8)).sites()).containsExactly(2, 4);
    }
}
