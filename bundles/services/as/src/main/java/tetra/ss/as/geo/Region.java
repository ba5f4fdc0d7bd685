package tetra.ss.as.geo;

import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.operation.valid.IsValidOp;
import org.locationtech.jts.operation.valid.TopologyValidationError;
import tetra.ss.as.api.Position;

/** The shape of a named area: polygons, which may overlap. */
public record Region(List<Polygon> polygons) {
    /** Closed rings: an outline, then its holes. */
    public record Polygon(List<List<Position>> rings) {
        /** Throws {@link IllegalArgumentException} if a ring crosses itself or another, or a hole lies outside. */
        void validate() {
            List<FlatRing> flat = rings.stream().map(FlatRing::of).toList();
            FlatRing shell = flat.get(0);
            if (flat.stream().anyMatch(FlatRing::circlesPole)) {
                // Each is cut open at a meridian of its own, so they cannot be compared on the plane.
                flat.forEach(ring -> requireValid(ring.outline()));
            } else {
                requireValid(
                        shell.outline(),
                        flat.stream()
                                .skip(1)
                                .map(hole -> hole.alignedWith(shell))
                                .toArray(LinearRing[]::new));
            }
        }

        private static void requireValid(LinearRing shell, LinearRing... holes) {
            TopologyValidationError error =
                    new IsValidOp(FlatRing.PLANE.createPolygon(shell, holes)).getValidationError();
            if (error != null) {
                throw new IllegalArgumentException(String.format(
                        Locale.ROOT,
                        "%s at longitude %.5f, latitude %.5f",
                        error.getMessage().toLowerCase(Locale.ROOT),
                        Math.IEEEremainder(error.getCoordinate().x, 360),
                        error.getCoordinate().y));
            }
        }

        private Predicate<Point> locator() {
            List<Predicate<Point>> inside =
                    rings.stream().map(ring -> FlatRing.of(ring).locator()).toList();
            return site -> inside.get(0).test(site) && inside.stream().skip(1).noneMatch(hole -> hole.test(site));
        }
    }

    Predicate<Point> locator() {
        List<Predicate<Point>> parts = polygons.stream().map(Polygon::locator).toList();
        return site -> parts.stream().anyMatch(part -> part.test(site));
    }
}
