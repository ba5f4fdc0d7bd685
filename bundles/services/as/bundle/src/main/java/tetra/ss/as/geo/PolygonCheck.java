package tetra.ss.as.geo;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.index.chain.MonotoneChain;
import org.locationtech.jts.index.chain.MonotoneChainBuilder;
import org.locationtech.jts.index.strtree.STRtree;
import org.locationtech.jts.operation.valid.IsValidOp;
import org.locationtech.jts.operation.valid.TopologyValidationError;

/** Checks the polygons of one file, within one limit of work. Faults are {@link IllegalArgumentException}s. */
final class PolygonCheck {
    /** A few seconds. */
    private static final long MAX_STEPS = 300_000_000;

    private static final int STEPS_PER_OVERLAP = 50;

    /** Allows about 50,000 points, whose seven laps take as much memory as the largest plain polygon. */
    private static final int STEPS_PER_POLAR_POINT = 5_000;

    private final WorkLimit limit;

    PolygonCheck() {
        this(new WorkLimit(MAX_STEPS));
    }

    PolygonCheck(WorkLimit limit) {
        this.limit = limit;
    }

    /** Refuses a ring that crosses itself or another, and a hole that lies outside. */
    void validate(Region.Polygon polygon) {
        try {
            validate(polygon.rings().stream().map(FlatRing::of).toList());
        } catch (WorkLimit.Exceeded e) {
            throw new IllegalArgumentException("the file is too intricate to check; simplify it, or split it", e);
        }
    }

    private void validate(List<FlatRing> rings) {
        FlatRing shell = rings.get(0);
        List<FlatRing> holes = rings.subList(1, rings.size());
        rings.stream().filter(FlatRing::circlesPole).forEach(ring -> requireValid(ring.outline(), Stream.of()));
        if (!shell.circlesPole()) {
            requireValid(
                    shell.outline(),
                    holes.stream().filter(hole -> !hole.circlesPole()).map(hole -> hole.eastOf(shell.west())));
            holes.stream().filter(FlatRing::circlesPole).forEach(hole -> requireInside(shell, hole));
        } else if (!holes.isEmpty()) {
            // Each ring is cut open at a meridian of its own, so the shell is repeated until no cut is near a hole.
            limit.spend(STEPS_PER_POLAR_POINT
                    * rings.stream()
                            .filter(FlatRing::circlesPole)
                            .mapToLong(ring -> ring.outline().getNumPoints())
                            .sum());
            requireValid(
                    shell.repeated(3, 1),
                    holes.stream().map(hole -> hole.circlesPole() ? hole.repeated(1, 0) : hole.eastOf(0)));
        }
    }

    /** Only a cap that is drawn across the whole map can hold a hole that circles its pole. */
    private void requireInside(FlatRing shell, FlatRing hole) {
        List<Point> corners = Stream.of(hole.outline().getCoordinates())
                .map(corner -> Point.at(corner.y, corner.x))
                .sorted(Comparator.comparingDouble(Point::latitude))
                .toList();
        if (shell.covering(new Northwards(corners), limit).cardinality() < corners.size()) {
            throw new IllegalArgumentException("a hole that circles a pole lies outside its outline");
        }
    }

    /** Rings may touch at a point, so JTS decides what the sweep doubts, if that is affordable. */
    private void requireValid(LinearRing shell, Stream<LinearRing> holes) {
        List<LinearRing> rings = Stream.concat(Stream.of(shell), holes).toList();
        Coordinate doubt = RingSweep.findDoubt(rings, limit).orElse(null);
        if (doubt == null) {
            return;
        }
        try {
            spendForJts(rings);
        } catch (WorkLimit.Exceeded e) {
            throw fault(
                    "the polygon is too intricate to allow rings that touch; they touch or cross, or a hole is outside,",
                    doubt);
        }
        LinearRing[] inner = rings.subList(1, rings.size()).toArray(LinearRing[]::new);
        TopologyValidationError error = new IsValidOp(FlatRing.PLANE.createPolygon(shell, inner)).getValidationError();
        if (error != null) {
            throw fault(error.getMessage().toLowerCase(Locale.ROOT), error.getCoordinate());
        }
    }

    /** JTS compares each two runs of edges whose boxes overlap, and each hole with every ring that may hold it. */
    private void spendForJts(List<LinearRing> rings) {
        List<Envelope> boxes = new ArrayList<>();
        STRtree index = new STRtree();
        for (LinearRing ring : rings) {
            limit.spend((long) ring.getNumPoints() * (rings.size() - 1));
            for (Object chain : MonotoneChainBuilder.getChains(ring.getCoordinates())) {
                Envelope box = ((MonotoneChain) chain).getEnvelope();
                boxes.add(box);
                index.insert(box, chain);
            }
        }
        boxes.forEach(box -> index.query(box, other -> limit.spend(STEPS_PER_OVERLAP)));
    }

    private static IllegalArgumentException fault(String cause, Coordinate at) {
        return new IllegalArgumentException(String.format(
                Locale.ROOT, "%s at longitude %.5f, latitude %.5f", cause, Math.IEEEremainder(at.x, 360), at.y));
    }
}
