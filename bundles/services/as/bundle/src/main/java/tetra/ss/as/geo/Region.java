package tetra.ss.as.geo;

import java.util.BitSet;
import java.util.List;
import tetra.ss.as.api.Position;

/** The shape of a named area: polygons, which may overlap. */
public record Region(List<Polygon> polygons) {
    /** Closed rings: an outline, then its holes. */
    public record Polygon(List<List<Position>> rings) {}

    BitSet covering(Northwards sites, WorkLimit limit) {
        BitSet covered = new BitSet();
        for (Polygon polygon : polygons) {
            BitSet inside = FlatRing.of(polygon.rings().get(0)).covering(sites, limit);
            for (List<Position> hole :
                    polygon.rings().subList(1, polygon.rings().size())) {
                inside.andNot(FlatRing.of(hole).covering(sites, limit));
            }
            covered.or(inside);
        }
        return covered;
    }
}
