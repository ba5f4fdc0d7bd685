package tetra.ss.as.geo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.locationtech.jts.algorithm.locate.SimplePointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.geom.Polygon;
import tetra.ss.as.api.Position;

/** The sweep and the ray casting agree with JTS, and do bounded work where JTS takes minutes. */
class PolygonCheckTest {
    private static final int GRID = 12;

    @Test
    void theSweepPassesExactlyTheValidPolygonsWhoseRingsTouchNowhere() {
        Random random = new Random(1);
        int passed = 0;
        int passedWithHoles = 0;
        for (int round = 0; round < 30_000; round++) {
            List<LinearRing> rings = outlines(randomPolygon(random));
            Polygon polygon = FlatRing.PLANE.createPolygon(
                    rings.get(0), rings.stream().skip(1).toArray(LinearRing[]::new));
            boolean apart = rings.stream()
                    .allMatch(one -> rings.stream().allMatch(other -> one == other || !one.intersects(other)));
            boolean passes = RingSweep.findDoubt(rings, WorkLimit.none()).isEmpty();

            assertThat(passes).as(polygon::toText).isEqualTo(apart && polygon.isValid());
            passed += passes ? 1 : 0;
            passedWithHoles += passes && rings.size() > 1 ? 1 : 0;
        }
        assertThat(passed).isGreaterThan(2_000);
        assertThat(passedWithHoles).isGreaterThan(200);
    }

    @Test
    void aRingCoversWhatJtsFindsInOrOnIt() {
        Random random = new Random(2);
        Northwards grid = new Northwards(IntStream.range(0, GRID * GRID)
                .mapToObj(at -> Point.at(at / GRID, at % GRID))
                .toList());
        for (int round = 0; round < 500; round++) {
            FlatRing ring = FlatRing.of(randomRing(random, 0, 0, GRID));
            Polygon polygon = FlatRing.PLANE.createPolygon(ring.outline());

            assertThat(ring.covering(grid, WorkLimit.none()).stream().toArray())
                    .as(polygon::toText)
                    .isEqualTo(IntStream.range(0, GRID * GRID)
                            .filter(at -> SimplePointInAreaLocator.locate(new Coordinate(at % GRID, at / GRID), polygon)
                                    != Location.EXTERIOR)
                            .toArray());
        }
    }

    @Test
    void aStarCostsNoMoreThanItsPoints() {
        WorkLimit work = WorkLimit.none();

        new PolygonCheck(work).validate(new Region.Polygon(List.of(star(20_000))));

        assertThat(work.steps()).isLessThan(200 * 20_000);
    }

    @Test
    void ringsMayTouchAtAPointUnlessThePolygonIsTooIntricateToCheck() {
        PolygonCheck check = new PolygonCheck(new WorkLimit(10_000_000));
        check.validate(starWithTouchingHole(200));

        assertThatIllegalArgumentException()
                .isThrownBy(() -> check.validate(starWithTouchingHole(20_000)))
                .withMessageContainingAll("too intricate", "at longitude 10.50000, latitude 51.00000");
    }

    private static Region.Polygon starWithTouchingHole(int points) {
        Position corner = star(points).get(0);
        return new Region.Polygon(
                List.of(star(points), List.of(corner, new Position(51.1, 10), new Position(50.9, 10), corner)));
    }

    private static List<Position> star(int points) {
        return IntStream.rangeClosed(0, points)
                .mapToObj(at -> {
                    double angle = 2 * Math.PI * (at % points) / points;
                    double reach = at % 2 == 0 ? 0.5 : 4;
                    return new Position(51 + reach * Math.sin(angle), 10 + reach * Math.cos(angle));
                })
                .toList();
    }

    /** On a small grid, so that corners and edges often meet. */
    private static Region.Polygon randomPolygon(Random random) {
        List<List<Position>> rings = new ArrayList<>();
        rings.add(
                random.nextBoolean()
                        ? randomRing(random, 0, 0, GRID)
                        : List.of(
                                new Position(0, 0),
                                new Position(0, GRID),
                                new Position(GRID, GRID),
                                new Position(GRID, 0),
                                new Position(0, 0)));
        for (int holes = random.nextInt(3); holes > 0; holes--) {
            rings.add(randomRing(random, random.nextInt(4), random.nextInt(4), 2 + random.nextInt(GRID - 2)));
        }
        return new Region.Polygon(rings);
    }

    private static List<Position> randomRing(Random random, int south, int west, int size) {
        List<Position> ring = new ArrayList<>();
        for (int corners = 3 + random.nextInt(4); corners > 0; corners--) {
            ring.add(new Position(south + random.nextInt(size), west + random.nextInt(size)));
        }
        ring.add(ring.get(0));
        return ring;
    }

    private static List<LinearRing> outlines(Region.Polygon polygon) {
        return polygon.rings().stream().map(ring -> FlatRing.of(ring).outline()).toList();
    }
}
