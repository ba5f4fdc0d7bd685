package tetra.ss.api.host;

/**
 * A base station of this network. Immutable.
 *
 * @param latitude in degrees of WGS 84, north positive
 * @param longitude in degrees of WGS 84, east positive
 */
public record Site(int id, double latitude, double longitude, int locationArea) {
    public Site {
        if (id < 0 || locationArea < 0) {
            throw new IllegalArgumentException("site and location area numbers are not negative");
        }
        if (!(Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180)) {
            throw new IllegalArgumentException("site " + id + " cannot be at " + latitude + ", " + longitude);
        }
    }
}
