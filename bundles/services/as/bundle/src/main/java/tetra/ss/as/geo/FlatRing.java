package tetra.ss.as.geo;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.locationtech.jts.algorithm.CGAlgorithmsDD;
import org.locationtech.jts.algorithm.Orientation;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.util.AffineTransformation;
import tetra.ss.as.api.Position;

/**
 * A ring laid out on the plane of longitude and latitude, where its edges are straight (RFC 7946, 3.1.1). An edge takes
 * the shorter way round, so longitudes run on past the date line. A ring that goes round the earth holds the nearer pole.
 */
record FlatRing(LinearRing outline, boolean circlesPole) {
    static final GeometryFactory PLANE = new GeometryFactory();

    private static final double TURN = 360;

    /** More than rounding can change a cross product of degrees by. */
    private static final double MAX_ROUNDING = 1e-9;

    /** With reading it from the store. */
    private static final int STEPS_PER_EDGE = 100;

    /** What follows one lap round a pole: the start a turn further on, the pole twice, and the start. */
    private static final int CLOSING_POINTS = 4;

    static FlatRing of(List<Position> ring) {
        int[] turns = turns(ring);
        List<Coordinate> flat = new ArrayList<>();
        int turned = 0;
        for (int at = 0; at < ring.size(); at++) {
            turned += turns[at];
            flat.add(new Coordinate(
                    ring.get(at).longitude() + TURN * turned, ring.get(at).latitude()));
        }
        if (Math.abs(turned) > 1 || width(flat) > 2 * TURN) {
            throw new IllegalArgumentException("a ring winds round the earth more than once");
        }
        List<Coordinate> closed = turned == 0 ? flat : closedOverPole(flat, TURN * turned);
        return new FlatRing(PLANE.createLinearRing(closed.toArray(Coordinate[]::new)), turned != 0);
    }

    boolean isAnticlockwise() {
        return Orientation.isCCW(outline.getCoordinateSequence());
    }

    double west() {
        return outline.getEnvelopeInternal().getMinX();
    }

    /** Returns the outline, moved by whole turns to start within one turn east of a longitude. */
    LinearRing eastOf(double longitude) {
        return (LinearRing) AffineTransformation.translationInstance(TURN * Math.ceil((longitude - west()) / TURN), 0)
                .transform(outline);
    }

    /** Returns a ring that circles a pole with some more turns on either side, closed some degrees past the pole. */
    LinearRing repeated(int moreTurns, double pastPole) {
        Coordinate[] closed = eastOf(0).getCoordinates();
        int lap = closed.length - CLOSING_POINTS;
        double shift = Math.copySign(TURN, closed[lap].x - closed[0].x);
        double top = Math.copySign(90 + pastPole, closed[lap + 1].y);
        List<Coordinate> laps = new ArrayList<>();
        for (int turn = -moreTurns; turn <= moreTurns; turn++) {
            for (int at = 0; at < lap; at++) {
                laps.add(new Coordinate(closed[at].x + shift * turn, closed[at].y));
            }
        }
        Coordinate start = laps.get(0);
        Coordinate end = new Coordinate(closed[0].x + shift * (moreTurns + 1), start.y);
        laps.addAll(List.of(end, new Coordinate(end.x, top), new Coordinate(start.x, top), start));
        return PLANE.createLinearRing(laps.toArray(Coordinate[]::new));
    }

    /** Returns the places that lie in or on the ring. */
    BitSet covering(Northwards places, WorkLimit limit) {
        Envelope bounds = outline.getEnvelopeInternal();
        int first = places.firstFrom(bounds.getMinY());
        double[] longitudes = new double[places.firstNorthOf(bounds.getMaxY()) - first];
        BitSet covered = new BitSet();
        for (int lap = 0; lap * TURN <= bounds.getWidth(); lap++) {
            limit.spend(longitudes.length);
            for (int at = 0; at < longitudes.length; at++) {
                double longitude = places.get(first + at).longitude();
                longitudes[at] = longitude + TURN * (Math.ceil((bounds.getMinX() - longitude) / TURN) + lap);
                if (Math.abs(places.latitude(first + at)) == 90) {
                    covered.set(first + at);
                }
            }
            castRays(places, first, longitudes, covered, limit);
        }
        return covered;
    }

    /** A place is inside if an odd number of edges pass east of it. Each edge visits the places of its own band. */
    private void castRays(Northwards places, int first, double[] longitudes, BitSet covered, WorkLimit limit) {
        boolean[] odd = new boolean[longitudes.length];
        Coordinate[] points = outline.getCoordinates();
        for (int edge = 1; edge < points.length; edge++) {
            boolean rising = points[edge - 1].y < points[edge].y;
            Coordinate south = points[rising ? edge - 1 : edge];
            Coordinate north = points[rising ? edge : edge - 1];
            double west = Math.min(south.x, north.x);
            double east = Math.max(south.x, north.x);
            int from = places.firstFrom(south.y);
            int to = places.firstNorthOf(north.y);
            limit.spend(STEPS_PER_EDGE + to - from);
            for (int at = from; at < to; at++) {
                double x = longitudes[at - first];
                if (x > east) {
                    continue;
                }
                double y = places.latitude(at);
                int side = x < west ? Orientation.LEFT : sideOf(south, north, x, y);
                if (side == Orientation.COLLINEAR) {
                    covered.set(at);
                }
                odd[at - first] ^= side == Orientation.LEFT && y < north.y;
            }
        }
        IntStream.range(0, odd.length).filter(at -> odd[at]).forEach(at -> covered.set(first + at));
    }

    /** Exact arithmetic is slow, and needed only next to the edge. */
    private static int sideOf(Coordinate from, Coordinate to, double x, double y) {
        double cross = (to.x - from.x) * (y - from.y) - (to.y - from.y) * (x - from.x);
        if (Math.abs(cross) > MAX_ROUNDING) {
            return cross > 0 ? Orientation.LEFT : Orientation.RIGHT;
        }
        return CGAlgorithmsDD.orientationIndex(from.x, from.y, to.x, to.y, x, y);
    }

    /** For each point, how the edge that leads to it crosses the date line: 1 eastwards, -1 westwards. */
    private static int[] turns(List<Position> ring) {
        int[] turns = new int[ring.size()];
        boolean crosses = false;
        int alongPole = 0;
        for (int at = 1; at < ring.size(); at++) {
            Position from = ring.get(at - 1);
            Position to = ring.get(at);
            double step = to.longitude() - from.longitude();
            if (Math.abs(to.latitude()) == 90 && from.latitude() == to.latitude()) {
                alongPole = at;
            } else if (Math.abs(step) > TURN / 2) {
                turns[at] = step < 0 ? 1 : -1;
                crosses |= Math.abs(step) < TURN;
            }
        }
        if (!crosses) {
            // Edges from -180 to 180 alone are those of a band or cap, drawn across the whole map.
            return new int[ring.size()];
        }
        if (alongPole > 0) {
            // An edge along a pole has no length, so it goes whichever way closes the ring.
            turns[alongPole] = -IntStream.of(turns).sum();
        }
        return turns;
    }

    private static double width(List<Coordinate> flat) {
        Envelope bounds = new Envelope();
        flat.forEach(bounds::expandToInclude);
        return bounds.getWidth();
    }

    private static List<Coordinate> closedOverPole(List<Coordinate> flat, double shift) {
        double northing = IntStream.range(1, flat.size())
                .mapToDouble(
                        at -> (flat.get(at).y + flat.get(at - 1).y) * (flat.get(at).x - flat.get(at - 1).x) / shift)
                .sum();
        return closedOver(northing < 0 ? -90 : 90, flat, shift);
    }

    /** Cuts the ring open where it is nearest to the pole, since from there the way to the pole is clear. */
    static List<Coordinate> closedOver(double pole, List<Coordinate> flat, double shift) {
        int cut = IntStream.range(0, flat.size() - 1)
                .boxed()
                .min(Comparator.comparingDouble(at -> Math.abs(pole - flat.get(at).y)))
                .orElseThrow();
        List<Coordinate> closed = new ArrayList<>(flat.subList(cut, flat.size() - 1));
        flat.subList(0, cut + 1).forEach(point -> closed.add(new Coordinate(point.x + shift, point.y)));
        Coordinate start = flat.get(cut);
        closed.addAll(List.of(new Coordinate(start.x + shift, pole), new Coordinate(start.x, pole), start));
        return closed;
    }
}
