package tetra.ss.as.geo;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.algorithm.Orientation;
import org.locationtech.jts.geom.Coordinate;
import tetra.ss.api.map.MapArea.Corner;
import tetra.ss.api.map.MapArea.Ring;
import tetra.ss.as.api.Area;
import tetra.ss.as.api.Position;

/** The edges of areas for a map, from the same geometry that {@link SiteMap} finds their sites with. */
public final class Outlines {
    /** How far an edge may be from the curve that it stands for: a part of the width or length, or else some metres. */
    private static final double TOLERANCE_OF_WIDTH = 2e-5;

    private static final double TOLERANCE_OF_LENGTH = 1e-6;
    private static final double MIN_TOLERANCE_METRES = 0.1;

    /** A route with more legs gets coarser ends, so that its corners stay about as many. */
    private static final double MAX_FINE_LEGS = 32;

    /** From this width on, whatever is near a leg is near one of its ends. */
    private static final double QUARTER_MERIDIAN_METRES = 10_001_966;

    private Outlines() {}

    /** Returns none for an area that has no geometry of its own. */
    public static List<Ring> of(Area area) {
        if (area instanceof Area.Circle circle) {
            return around(List.of(new Leg(circle.centre(), circle.centre())), circle.metres());
        }
        if (area instanceof Area.Line line) {
            return around(
                    line.metres() < QUARTER_MERIDIAN_METRES
                            ? SiteMap.legsOf(line)
                            : line.points().stream()
                                    .map(end -> new Leg(end, end))
                                    .toList(),
                    line.metres());
        }
        if (area instanceof Area.Rectangle box) {
            Position from = box.southWest();
            Position to = box.northEast();
            double east = to.longitude() + (to.longitude() < from.longitude() ? 360 : 0);
            return List.of(box(from.longitude(), from.latitude(), east, to.latitude()));
        }
        return List.of();
    }

    public static List<Ring> of(Region region) {
        return region.polygons().stream()
                .map(Region.Polygon::rings)
                .flatMap(rings -> IntStream.range(0, rings.size())
                        .mapToObj(at -> ring(
                                List.of(FlatRing.of(rings.get(at)).outline().getCoordinates()), at == 0)))
                .toList();
    }

    private static List<Ring> around(List<Leg> legs, int metres) {
        if (metres >= 2 * QUARTER_MERIDIAN_METRES) {
            return List.of(box(-180, -90, 180, 90));
        }
        double coarser = Math.pow(Math.max(1, legs.size() / MAX_FINE_LEGS), 2);
        double length = legs.stream().mapToDouble(Leg::length).sum();
        double tolerance = Math.max(
                MIN_TOLERANCE_METRES, Math.max(TOLERANCE_OF_WIDTH * metres * coarser, TOLERANCE_OF_LENGTH * length));
        return legs.stream().flatMap(leg -> around(leg, metres, tolerance)).toList();
    }

    private static Stream<Ring> around(Leg leg, int metres, double tolerance) {
        List<Coordinate> edge = new LegEdge(leg, metres, tolerance).trace();
        double shift = 360 * Math.rint((edge.get(edge.size() - 1).x - edge.get(0).x) / 360);
        if (shift != 0) {
            double nearerPole = Math.copySign(90, leg.at(0.5).lat2);
            return Stream.of(ring(FlatRing.closedOver(nearerPole, edge, shift), true));
        }
        edge.set(edge.size() - 1, edge.get(0));
        if (Stream.of(-90, 90).allMatch(pole -> leg.passesWithin(metres, Point.at(pole, 0), WorkLimit.none()))) {
            // The edge then goes round what is outside.
            return Stream.of(box(edge.get(0).x - 180, -90, edge.get(0).x + 180, 90), ring(edge, false));
        }
        return Stream.of(ring(edge, true));
    }

    private static Ring box(double west, double south, double east, double north) {
        return new Ring(List.of(
                new Corner(west, south),
                new Corner(east, south),
                new Corner(east, north),
                new Corner(west, north),
                new Corner(west, south)));
    }

    private static Ring ring(List<Coordinate> closed, boolean anticlockwise) {
        List<Corner> corners = new ArrayList<>();
        closed.forEach(point -> corners.add(new Corner(point.x, point.y)));
        if (Orientation.isCCWArea(closed.toArray(Coordinate[]::new)) != anticlockwise) {
            Collections.reverse(corners);
        }
        return new Ring(corners);
    }
}
