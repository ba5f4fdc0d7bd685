package tetra.ss.as.geo;

import net.sf.geographiclib.Geodesic;
import net.sf.geographiclib.GeodesicMask;
import tetra.ss.as.api.Position;

/** A place on WGS 84, with its earth-centred coordinates in metres, which rule most sites out without a geodesic. */
record Point(double latitude, double longitude, double x, double y, double z) {
    /** The earth curves nowhere more tightly than this. */
    private static final double MIN_RADIUS = 6_335_000;

    /** Up to here, an arc of that radius is less than chord³ / (20 radius²) longer than its chord. */
    private static final double SHORT_CHORD = 2_000_000;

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

    /** Returns the distance from the plane through two places and the earth's centre. */
    double offPlane(Point one, Point other) {
        double nx = one.y * other.z - one.z * other.y;
        double ny = one.z * other.x - one.x * other.z;
        double nz = one.x * other.y - one.y * other.x;
        return Math.abs(nx * x + ny * y + nz * z) / Math.sqrt(nx * nx + ny * ny + nz * nz);
    }

    boolean isWithin(double metres, Point other, WorkLimit limit) {
        double chord = chordTo(other);
        if (chord > metres) {
            return false;
        }
        if (chord < SHORT_CHORD && chord * (1 + chord * chord / (20 * MIN_RADIUS * MIN_RADIUS)) < metres) {
            return true;
        }
        limit.spend(WorkLimit.GEODESIC);
        return Geodesic.WGS84.Inverse(latitude, longitude, other.latitude, other.longitude, GeodesicMask.DISTANCE).s12
                <= metres;
    }
}
