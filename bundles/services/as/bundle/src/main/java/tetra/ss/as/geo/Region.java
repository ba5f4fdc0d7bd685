package tetra.ss.as.geo;

import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.stream.Stream;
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
            List<FlatRing> holes = flat.subList(1, flat.size());
            flat.stream().filter(FlatRing::circlesPole).forEach(ring -> requireValid(ring.outline()));
            if (!shell.circlesPole()) {
                requireValid(
                        shell.outline(),
                        holes.stream()
                                .filter(hole -> !hole.circlesPole())
                                .map(hole -> hole.eastOf(shell.west()))
                                .toArray(LinearRing[]::new));
                holes.stream().filter(FlatRing::circlesPole).forEach(hole -> requireInside(shell, hole));
            } else if (!holes.isEmpty()) {
                // Each ring is cut open at a meridian of its own, so the shell is repeated until no cut is near a hole.
                requireValid(
                        shell.repeated(3, 1),
                        holes.stream()
                                .map(hole -> hole.circlesPole() ? hole.repeated(1, 0) : hole.eastOf(0))
                                .toArray(LinearRing[]::new));
            }
        }

        /** Only a cap that is drawn across the whole map can hold a hole that circles its pole. */
        private static void requireInside(FlatRing shell, FlatRing hole) {
            if (!Stream.of(hole.outline().getCoordinates())
                    .map(corner -> Point.at(corner.y, corner.x))
                    .allMatch(shell.locator())) {
                throw new IllegalArgumentException("a hole that circles a pole lies outside its outline");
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
