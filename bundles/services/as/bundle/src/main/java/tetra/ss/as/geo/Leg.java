package tetra.ss.as.geo;

import net.sf.geographiclib.Geodesic;
import net.sf.geographiclib.GeodesicData;
import net.sf.geographiclib.GeodesicLine;
import tetra.ss.as.api.Position;

/** The geodesic between two points of a line. */
final class Leg {
    private static final double MEAN_RADIUS = 6_371_009;
    private static final double TOLERANCE_METRES = 0.01;
    private static final int MAX_STEPS = 20;

    private final Point from;
    private final Point to;
    private final Point middle;
    private final GeodesicLine geodesic;

    Leg(Position start, Position end) {
        from = Point.at(start);
        to = Point.at(end);
        geodesic = Geodesic.WGS84.InverseLine(start.latitude(), start.longitude(), end.latitude(), end.longitude());
        GeodesicData half = geodesic.Position(geodesic.Distance() / 2);
        middle = Point.at(half.lat2, half.lon2);
    }

    /** Returns the place and heading at some part of the way, from 0 to 1. */
    GeodesicData at(double part) {
        return geodesic.Position(part * geodesic.Distance());
    }

    double length() {
        return geodesic.Distance();
    }

    boolean passesWithin(double metres, Point site, WorkLimit limit) {
        limit.spend(2);
        if (middle.chordTo(site) > geodesic.Distance() / 2 + metres) {
            return false;
        }
        // A geodesic strays from the plane of its ends by far less than this.
        double length = geodesic.Distance();
        if (length > 1
                && length < MEAN_RADIUS
                && site.offPlane(from, to) > metres + 1 + length * length / (100 * MEAN_RADIUS)) {
            return false;
        }
        return from.isWithin(metres, site, limit)
                || to.isWithin(metres, site, limit)
                || passesAbeam(metres, site, limit);
    }

    /** Slides towards the foot of the perpendicular. A sphere only guides the steps; distances are on the ellipsoid. */
    private boolean passesAbeam(double metres, Point site, WorkLimit limit) {
        double along = geodesic.Distance() / 2;
        for (int step = 0; step < MAX_STEPS; step++) {
            limit.spend(2 * WorkLimit.GEODESIC);
            GeodesicData here = geodesic.Position(along);
            GeodesicData sight = Geodesic.WGS84.Inverse(here.lat2, here.lon2, site.latitude(), site.longitude());
            if (sight.s12 <= metres) {
                return true;
            }
            double arc = sight.s12 / MEAN_RADIUS;
            double ahead = MEAN_RADIUS
                    * Math.atan2(Math.sin(arc) * Math.cos(Math.toRadians(sight.azi1 - here.azi2)), Math.cos(arc));
            double next = Math.max(0, Math.min(geodesic.Distance(), along + ahead));
            if (Math.abs(next - along) < TOLERANCE_METRES) {
                return false;
            }
            along = next;
        }
        return false;
    }
}
