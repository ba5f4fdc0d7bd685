package tetra.ss.as.geo;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.algorithm.LineIntersector;
import org.locationtech.jts.algorithm.Orientation;
import org.locationtech.jts.algorithm.RobustLineIntersector;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateArrays;
import org.locationtech.jts.geom.LinearRing;

/**
 * Proves a polygon valid in n log n time, by the sweep of Shamos and Hoey. JTS compares all edges whose boxes overlap,
 * which in a star is most of them. The sweep passes only polygons whose rings touch nowhere.
 */
final class RingSweep {
    private static final int STEPS_PER_POINT = 100;

    private final NavigableSet<Edge> crossed = new TreeSet<>(RingSweep::compare);
    private final LineIntersector intersector = new RobustLineIntersector();

    private static final class Ring {
        private final boolean hole;
        private boolean reached;
        private boolean anticlockwise;

        Ring(boolean hole) {
            this.hole = hole;
        }
    }

    private record Edge(Ring ring, Coordinate west, Coordinate east, boolean eastwards) {
        static Edge of(Ring ring, Coordinate from, Coordinate to) {
            return from.compareTo(to) < 0 ? new Edge(ring, from, to, true) : new Edge(ring, to, from, false);
        }

        boolean hasInteriorAbove() {
            return (eastwards == ring.anticlockwise) != ring.hole;
        }
    }

    private record Corner(Coordinate at, Edge in, Edge out) {}

    private static final class Doubt extends RuntimeException {
        private static final long serialVersionUID = 1;

        private final Coordinate at;

        Doubt(Coordinate at) {
            super(null, null, false, false);
            this.at = at;
        }
    }

    private RingSweep() {}

    /**
     * Returns a place where rings touch or cross, or where a hole is not in the interior.
     *
     * @param rings the outline, then its holes
     */
    static Optional<Coordinate> findDoubt(List<LinearRing> rings, WorkLimit limit) {
        try {
            List<Corner> corners = new ArrayList<>();
            for (LinearRing ring : rings) {
                limit.spend((long) STEPS_PER_POINT * ring.getNumPoints());
                addCorners(ring, new Ring(!corners.isEmpty()), corners);
            }
            corners.sort(Comparator.comparing(Corner::at));
            RingSweep sweep = new RingSweep();
            for (int at = 0; at < corners.size(); at++) {
                Corner corner = corners.get(at);
                if (at + 1 < corners.size()
                        && corner.at().equals2D(corners.get(at + 1).at())) {
                    return Optional.of(corner.at());
                }
                sweep.pass(corner);
            }
            return Optional.empty();
        } catch (Doubt doubt) {
            return Optional.of(doubt.at);
        }
    }

    private static void addCorners(LinearRing outline, Ring ring, List<Corner> corners) {
        Coordinate[] points = CoordinateArrays.removeRepeatedPoints(outline.getCoordinates());
        if (points.length < 4) {
            throw new Doubt(points[0]);
        }
        Edge last = Edge.of(ring, points[points.length - 2], points[0]);
        Edge in = last;
        for (int at = 0; at < points.length - 1; at++) {
            Edge out = at == points.length - 2 ? last : Edge.of(ring, points[at], points[at + 1]);
            corners.add(new Corner(points[at], in, out));
            in = out;
        }
    }

    private void pass(Corner corner) {
        List<Edge> edges = List.of(corner.in(), corner.out());
        for (Edge edge : edges) {
            if (edge.east().equals2D(corner.at())) {
                crossed.remove(edge);
                requireApart(crossed.lower(edge), crossed.higher(edge));
            }
        }
        for (Edge edge : edges) {
            if (edge.west().equals2D(corner.at())) {
                crossed.add(edge);
                requireApart(edge, crossed.lower(edge));
                requireApart(edge, crossed.higher(edge));
            }
        }
        if (!corner.in().ring().reached) {
            enter(compare(corner.in(), corner.out()) < 0 ? corner.in() : corner.out());
        }
    }

    /** At a ring's westernmost corner, its lower edge shows how it winds, and the edge below that where it lies. */
    private void enter(Edge lower) {
        Ring ring = lower.ring();
        ring.reached = true;
        ring.anticlockwise = lower.eastwards();
        Edge below = crossed.lower(lower);
        if (ring.hole && (below == null || !below.hasInteriorAbove())) {
            throw new Doubt(lower.west());
        }
    }

    /** Edges may share an end: two corners at one place are found when the sweep gets there. */
    private void requireApart(@Nullable Edge one, @Nullable Edge other) {
        if (one == null || other == null) {
            return;
        }
        intersector.computeIntersection(one.west(), one.east(), other.west(), other.east());
        if (intersector.getIntersectionNum() > 1 || intersector.isInteriorIntersection()) {
            throw new Doubt(intersector.getIntersection(0));
        }
    }

    /** Orders edges that the sweep crosses from south to north. */
    private static int compare(Edge one, Edge other) {
        if (one.equals(other)) {
            return 0;
        }
        int order = one.west().compareTo(other.west());
        if (order < 0) {
            return -compare(other, one);
        }
        Coordinate probe = order == 0 ? one.east() : one.west();
        int side = Orientation.index(other.west(), other.east(), probe);
        if (side == Orientation.COLLINEAR) {
            throw new Doubt(probe);
        }
        return side;
    }
}
