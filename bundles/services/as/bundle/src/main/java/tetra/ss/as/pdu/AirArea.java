package tetra.ss.as.pdu;

import static tetra.ss.kit.pdu.Elements.codes;
import static tetra.ss.kit.pdu.Elements.flag;
import static tetra.ss.kit.pdu.Elements.uint;

import java.util.List;
import java.util.Optional;
import tetra.ss.as.api.Area;
import tetra.ss.as.api.Position;
import tetra.ss.as.api.SiteId;
import tetra.ss.kit.pdu.Element;
import tetra.ss.kit.pdu.Elements;

/**
 * A selected area definition (5.2.2.13), field for field. It is far coarser than an {@link Area}.
 *
 * @param sites of a site list
 * @param points a circle's centre, a line's ends, or two opposite corners of a rectangle
 * @param kilometres a circle's radius
 */
public record AirArea(Type type, List<Integer> sites, List<Point> points, int kilometres) {
    /** Stands for whatever the SwMI has under the area's number. */
    public static final AirArea DEFINED_BY_SWMI = plain(Type.DEFINED_BY_SWMI);

    private static final int LENGTH_WIDTH = 9;
    private static final int COUNT_WIDTH = 5;
    private static final int SITE_WIDTH = 13;
    private static final int RADIUS_WIDTH = 9;
    private static final int HALF_MINUTES = 120;

    /** About 0.1 m, so that 52.508333 counts as 52 degrees and 30.5 minutes. */
    private static final double TOLERANCE_DEGREES = 1e-6;

    /** In the order of their codes. */
    public enum Type {
        SITE_LIST,
        CIRCLE,
        LINE,
        RECTANGLE,
        REGISTERED_CELL,
        REGISTERED_LOCATION_AREA,
        DEFINED_BY_SWMI,
        ALL_AREAS
    }

    /** A latitude or longitude, without its direction. */
    public record Angle(int degrees, int minutes, boolean halfMinute) {
        static Angle of(double signed) {
            int halves = (int) Math.round(Math.abs(signed) * HALF_MINUTES);
            return new Angle(halves / HALF_MINUTES, halves % HALF_MINUTES / 2, halves % 2 == 1);
        }

        double signed(boolean negative) {
            if (minutes >= HALF_MINUTES / 2) {
                throw new IllegalArgumentException("a degree has no minute " + minutes);
            }
            int halves = HALF_MINUTES * degrees + 2 * minutes + (halfMinute ? 1 : 0);
            return (negative ? -halves : halves) / (double) HALF_MINUTES;
        }
    }

    /** A position in steps of half a minute, about 900 m. */
    public record Point(boolean south, Angle latitude, boolean east, Angle longitude) {
        static Point nearest(Position exact) {
            return new Point(
                    exact.latitude() < 0,
                    Angle.of(exact.latitude()),
                    exact.longitude() >= 0,
                    Angle.of(exact.longitude()));
        }

        Position position() {
            return new Position(latitude.signed(south), longitude.signed(!east));
        }
    }

    private static final Element<Point> POINT = Element.of(
            "point",
            f -> new Point(
                    f.type1(flag("south"), Point::south),
                    f.type1(angle("latitude", 7), Point::latitude),
                    f.type1(flag("east"), Point::east),
                    f.type1(angle("longitude", 8), Point::longitude)));

    private static final Element<List<Integer>> SITES = new Element<>(
            "sites",
            in -> in.list(
                    "sites", in.count("number_of_sites", COUNT_WIDTH, "sites"), item -> item.uint("site", SITE_WIDTH)),
            (out, sites) -> {
                out.uint(sites.size(), COUNT_WIDTH);
                sites.forEach(site -> out.uint(site, SITE_WIDTH));
            });

    private static final Element<AirArea> BODY = Element.of("area", f -> {
        Type type = f.type1(codes("area_type", 3, Type.values()), AirArea::type);
        return switch (type) {
            case SITE_LIST -> new AirArea(type, f.type1(SITES, AirArea::sites), List.of(), 0);
            case CIRCLE ->
                new AirArea(
                        type,
                        List.of(),
                        f.type1(Elements.list("points", 1, POINT), AirArea::points),
                        f.type1(uint("radius_km", RADIUS_WIDTH), AirArea::kilometres));
            case LINE, RECTANGLE ->
                new AirArea(type, List.of(), f.type1(Elements.list("points", 2, POINT), AirArea::points), 0);
            default -> plain(type);
        };
    });

    /** A length in bits, then the area. That a length of 0 means no area is our own reading. */
    public static final Element<Optional<AirArea>> ELEMENT = Element.of("area", f -> {
        int length = f.type1(
                uint("area_length", LENGTH_WIDTH),
                area -> area.map(AirArea::bits).orElse(0));
        Optional<AirArea> area = length == 0 ? Optional.empty() : Optional.of(f.type1(BODY, Optional::orElseThrow));
        if (area.filter(read -> read.bits() != length).isPresent()) {
            throw new IllegalArgumentException("the area has " + area.get().bits() + " bits, not " + length);
        }
        return area;
    });

    /**
     * Returns the same area, or {@link #DEFINED_BY_SWMI} if the fields cannot say it exactly.
     *
     * @param lineMetres how far a line reaches on either side, for which the air has no field
     */
    public static AirArea of(Area area, int lineMetres) {
        if (area instanceof Area.SiteList list) {
            List<Integer> sites = list.sites().stream().map(SiteId::number).toList();
            boolean fits = sites.size() < 1 << COUNT_WIDTH
                    && list.sites().stream()
                            .allMatch(site -> site.network().isEmpty() && site.number() < 1 << SITE_WIDTH);
            return fits ? new AirArea(Type.SITE_LIST, sites, List.of(), 0) : DEFINED_BY_SWMI;
        }
        if (area instanceof Area.Circle circle) {
            int kilometres = circle.metres() / 1_000;
            boolean fits = circle.metres() % 1_000 == 0 && kilometres < 1 << RADIUS_WIDTH;
            return ifExact(fits, Type.CIRCLE, List.of(circle.centre()), kilometres);
        }
        if (area instanceof Area.Line line) {
            return ifExact(line.points().size() == 2 && line.metres() == lineMetres, Type.LINE, line.points(), 0);
        }
        if (area instanceof Area.Rectangle box) {
            return ifExact(
                    isShorterWay(box.southWest(), box.northEast()),
                    Type.RECTANGLE,
                    List.of(box.southWest(), box.northEast()),
                    0);
        }
        return area instanceof Area.Implicit implicit ? of(implicit) : DEFINED_BY_SWMI;
    }

    /** Returns nothing for {@link #DEFINED_BY_SWMI}, and throws {@link IllegalArgumentException} for an impossible area. */
    public Optional<Area> toArea(int lineMetres) {
        List<Position> places = points.stream().map(Point::position).toList();
        return Optional.ofNullable(
                switch (type) {
                    case SITE_LIST ->
                        new Area.SiteList(sites.stream().map(SiteId::home).toList());
                    case CIRCLE -> new Area.Circle(places.get(0), 1_000 * kilometres);
                    case LINE -> new Area.Line(places, lineMetres);
                    case RECTANGLE -> between(places.get(0), places.get(1));
                    case REGISTERED_CELL -> Area.Implicit.REGISTERED_CELL;
                    case REGISTERED_LOCATION_AREA -> Area.Implicit.REGISTERED_LOCATION_AREA;
                    case ALL_AREAS -> Area.Implicit.HOME_NETWORK;
                    case DEFINED_BY_SWMI -> null;
                });
    }

    /** Returns the bits that follow the length. */
    public int bits() {
        return BODY.encode(this).length();
    }

    private static AirArea of(Area.Implicit area) {
        return plain(
                switch (area) {
                    case HOME_NETWORK -> Type.ALL_AREAS;
                    case REGISTERED_CELL -> Type.REGISTERED_CELL;
                    case REGISTERED_LOCATION_AREA -> Type.REGISTERED_LOCATION_AREA;
                });
    }

    private static AirArea plain(Type type) {
        return new AirArea(type, List.of(), List.of(), 0);
    }

    private static AirArea ifExact(boolean fits, Type type, List<Position> places, int kilometres) {
        return fits && places.stream().allMatch(AirArea::isOnGrid)
                ? new AirArea(
                        type, List.of(), places.stream().map(Point::nearest).toList(), kilometres)
                : DEFINED_BY_SWMI;
    }

    private static boolean isOnGrid(Position exact) {
        Position rounded = Point.nearest(exact).position();
        return Math.abs(rounded.latitude() - exact.latitude()) <= TOLERANCE_DEGREES
                && Math.abs(rounded.longitude() - exact.longitude()) <= TOLERANCE_DEGREES;
    }

    /** The corners may come in any order, so a rectangle takes the shorter way round the earth. */
    private static Area between(Position one, Position other) {
        boolean inOrder = isShorterWay(one, other);
        return new Area.Rectangle(
                new Position(Math.min(one.latitude(), other.latitude()), (inOrder ? one : other).longitude()),
                new Position(Math.max(one.latitude(), other.latitude()), (inOrder ? other : one).longitude()));
    }

    private static boolean isShorterWay(Position west, Position east) {
        double span = east.longitude() - west.longitude();
        return (span < 0 ? span + 360 : span) <= 180;
    }

    private static Element<Angle> angle(String name, int degreesWidth) {
        return Element.of(
                name,
                f -> new Angle(
                        f.type1(uint(name + "_degrees", degreesWidth), Angle::degrees),
                        f.type1(uint(name + "_minutes", 6), Angle::minutes),
                        f.type1(flag(name + "_half_minute"), Angle::halfMinute)));
    }
}
