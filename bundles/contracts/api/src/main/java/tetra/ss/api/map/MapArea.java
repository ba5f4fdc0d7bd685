package tetra.ss.api.map;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import tetra.ss.api.call.Coverage;
import tetra.ss.codec.identity.Tsi;

/**
 * One area on the map. Immutable.
 *
 * @param title differs from the others in its list, such as "Area 1"
 * @param description a few words, such as "circle of 30 km"
 * @param coverage the sites that a call would get; empty if that depends on the call
 * @param importantUsers those who take part from outside
 * @param remarks sentences with anything else that an operator should know
 * @param outline may have no ring. Outer rings run anticlockwise and holes clockwise, and a
 *     place is inside if it is in more outer rings than holes. So parts may overlap.
 */
public record MapArea(
        String title,
        String description,
        Optional<Coverage> coverage,
        Set<Tsi> importantUsers,
        List<String> remarks,
        List<Ring> outline) {
    public MapArea {
        importantUsers = Set.copyOf(importantUsers);
        remarks = List.copyOf(remarks);
        outline = List.copyOf(outline);
    }

    /** Degrees of WGS 84. Longitudes run on past 180 where a ring crosses the date line. Immutable. */
    public record Corner(double longitude, double latitude) {}

    /**
     * Ends at its first corner. Edges are straight in longitude and latitude, so a curve has many corners, and a ring
     * round a pole is closed along latitude 90. Immutable.
     */
    public record Ring(List<Corner> corners) {
        public Ring {
            corners = List.copyOf(corners);
        }
    }
}
