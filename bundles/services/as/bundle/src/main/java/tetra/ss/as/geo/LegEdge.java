package tetra.ss.as.geo;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;
import net.sf.geographiclib.Geodesic;
import net.sf.geographiclib.GeodesicData;
import org.locationtech.jts.geom.Coordinate;

/** Traces the curve at some distance round a leg, on WGS 84. A leg of no length gives a circle. */
final class LegEdge {
    /** A curve that bends both ways could hide from the test of one middle point. */
    private static final double MAX_STEP = 1.0 / 8;

    /** Halving gets nowhere on a curve that passes through a pole. */
    private static final double MIN_STEP = 1e-9;

    private final Leg leg;
    private final double metres;
    private final double toleranceMetres;
    private final List<Coordinate> edge = new ArrayList<>();

    LegEdge(Leg leg, double metres, double toleranceMetres) {
        this.leg = leg;
        this.metres = metres;
        this.toleranceMetres = toleranceMetres;
    }

    /** Returns longitudes and latitudes. The last point is the first, or a turn away from it if it has circled a pole. */
    List<Coordinate> trace() {
        GeodesicData start = beside(0, -90);
        edge.add(new Coordinate(start.lon2, start.lat2));
        follow(part -> beside(part, -90), 0, 1);
        follow(part -> beside(1, 180 * part - 90), 0, 1);
        follow(part -> beside(1 - part, 90), 0, 1);
        follow(part -> beside(0, 180 * part + 90), 0, 1);
        return edge;
    }

    private GeodesicData beside(double partOfLeg, double degreesToTheRight) {
        GeodesicData foot = leg.at(partOfLeg);
        return Geodesic.WGS84.Direct(foot.lat2, foot.lon2, foot.azi2 + degreesToTheRight, metres);
    }

    /** Halves a piece of a curve until a straight edge is near enough to it. */
    private void follow(DoubleFunction<GeodesicData> curve, double from, double to) {
        Coordinate last = edge.get(edge.size() - 1);
        GeodesicData end = curve.apply(to);
        Coordinate next = new Coordinate(end.lon2 + 360 * Math.rint((last.x - end.lon2) / 360), end.lat2);
        double half = (from + to) / 2;
        GeodesicData middle = curve.apply(half);
        double error =
                Point.at(middle.lat2, middle.lon2).chordTo(Point.at((last.y + next.y) / 2, (last.x + next.x) / 2));
        if (to - from > MAX_STEP || (error > toleranceMetres && to - from > MIN_STEP)) {
            follow(curve, from, half);
            follow(curve, half, to);
        } else if (!next.equals2D(last)) {
            edge.add(next);
        }
    }
}
