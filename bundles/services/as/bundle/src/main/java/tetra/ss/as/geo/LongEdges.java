package tetra.ss.as.geo;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import tetra.ss.as.api.Position;

/**
 * Edges whose ends are more than 180 degrees of longitude apart. By RFC 7946 they run across the map, but many tools
 * write them for a crossing of the date line. A stored edge always takes the shorter way.
 */
final class LongEdges {
    private static final double MAX_CROSSING_DEGREES = 60;
    private static final double MAX_CROSSING_HEIGHT = 90;
    private static final double POLAR_LATITUDE = 60;

    private LongEdges() {}

    static boolean areIn(Region.Polygon polygon) {
        return polygon.rings().stream().anyMatch(ring -> !steps(ring).isEmpty());
    }

    static boolean plainlyCrossDateLine(Region.Polygon polygon) {
        return polygon.rings().stream().allMatch(LongEdges::plainlyCrosses);
    }

    /** Puts a point in the middle of each, so that it runs across the map. */
    static Region.Polygon halved(Region.Polygon polygon) {
        return new Region.Polygon(
                polygon.rings().stream().map(LongEdges::halved).toList());
    }

    /** That is a ring round a pole, or one with short hops that is not a box round most of the world. */
    private static boolean plainlyCrosses(List<Position> ring) {
        List<Double> steps = steps(ring);
        DoubleSummaryStatistics latitudes =
                ring.stream().mapToDouble(Position::latitude).summaryStatistics();
        boolean circles = steps.stream().mapToDouble(Math::signum).sum() != 0;
        return steps.isEmpty()
                || (circles && (latitudes.getMin() >= POLAR_LATITUDE || latitudes.getMax() <= -POLAR_LATITUDE))
                || (steps.stream().allMatch(step -> 360 - Math.abs(step) <= MAX_CROSSING_DEGREES)
                        && latitudes.getMax() - latitudes.getMin() <= MAX_CROSSING_HEIGHT);
    }

    private static List<Position> halved(List<Position> ring) {
        List<Position> points = new ArrayList<>(List.of(ring.get(0)));
        for (int at = 1; at < ring.size(); at++) {
            Position from = ring.get(at - 1);
            Position to = ring.get(at);
            if (isLong(from, to)) {
                points.add(
                        new Position((from.latitude() + to.latitude()) / 2, (from.longitude() + to.longitude()) / 2));
            }
            points.add(to);
        }
        return points;
    }

    private static List<Double> steps(List<Position> ring) {
        return IntStream.range(1, ring.size())
                .filter(at -> isLong(ring.get(at - 1), ring.get(at)))
                .mapToObj(at -> ring.get(at).longitude() - ring.get(at - 1).longitude())
                .toList();
    }

    /** An edge from -180 to 180, or along a pole, has one reading only. */
    private static boolean isLong(Position from, Position to) {
        double span = Math.abs(to.longitude() - from.longitude());
        return span > 180 && span < 360 && !(Math.abs(to.latitude()) == 90 && from.latitude() == to.latitude());
    }
}
