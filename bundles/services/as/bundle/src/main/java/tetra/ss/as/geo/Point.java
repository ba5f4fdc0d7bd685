package tetra.ss.as.geo;

import net.sf.geographiclib.Geodesic;
import net.sf.geographiclib.GeodesicMask;
import tetra.ss.as.api.Position;

/** A place on WGS 84, with its earth-centred coordinates in metres, which rule most sites out without a geodesic. */
record Point(double latitude, double longitude, double x, double y, double z) {
    /** Below this, a geodesic is less than 0.05 % longer than its chord. */
    private static final double SHORT_CHORD = 500_000;

    static Point at(double latitude, double longitude) {
        double flattening = Geodesic.WGS84.Flattening();
        double eccentricitySquared = flattening * (2 - flattening);
        double sine = Math.sin(Math.toRadians(latitude));
        double normal = Geodesic.WGS84.EquatorialRadius() / Math.sqrt(1 - eccentricitySquared * sine * sine);
        double fromAxis = normal * Math.cos(Math.toRadians(latitude));
        double angle = Math.toRadians(longitude);
        return new Point(
                latitude,
                longitude,
                fromAxis * Math.cos(angle),
                fromAxis * Math.sin(angle),
                normal * (1 - eccentricitySquared) * sine);
    }

    static Point at(Position position) {
        return at(position.latitude(), position.longitude());
    }

    /** Returns the distance through the earth, which is never more than that over it. */
    double chordTo(Point other) {
        double dx = x - other.x;
        double dy = y - other.y;
        double dz = z - other.z;
        return Math.sqrt(dx * dx + dy * dy + dz * dz);
    }

    boolean isWithin(double metres, Point other, WorkLimit limit) {
        double chord = chordTo(other);
        if (chord > metres) {
            return false;
        }
        if (chord < SHORT_CHORD && chord * 1.0005 < metres) {
            return true;
        }
        limit.spend(WorkLimit.GEODESIC);
        return Geodesic.WGS84.Inverse(latitude, longitude, other.latitude, other.longitude, GeodesicMask.DISTANCE).s12
                <= metres;
    }
}
