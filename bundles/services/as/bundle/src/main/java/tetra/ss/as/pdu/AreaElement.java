package tetra.ss.as.pdu;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import tetra.ss.as.api.Area;
import tetra.ss.as.api.Position;
import tetra.ss.as.api.SiteId;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.CodeTable;
import tetra.ss.codec.bits.Coded;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.identity.Mni;

/** An area type and its fields. Degrees go as a direction bit and a number of 0.00001 degrees, about a metre. */
final class AreaElement {
    private static final int DISTANCE_WIDTH = 25;
    private static final int LATITUDE_WIDTH = 24;
    private static final int LONGITUDE_WIDTH = 25;
    private static final int COUNT_WIDTH = 8;
    private static final int SITE_WIDTH = 16;
    private static final int NAME_LENGTH_WIDTH = 11;
    private static final double UNITS_PER_DEGREE = 100_000;

    private enum Type implements Coded {
        CIRCLE(0),
        LINE(1),
        RECTANGLE(2),
        SITE_LIST(3),
        HOME_NETWORK(4),
        NAMED(5),
        REGISTERED_CELL(6),
        REGISTERED_LOCATION_AREA(7),
        NOT_SHOWN(8);

        static final CodeTable<Type> TABLE = CodeTable.of(Type.class, 4);

        private final int code;

        Type(int code) {
            this.code = code;
        }

        @Override
        public int code() {
            return code;
        }
    }

    private AreaElement() {}

    /** Tells whether the fields are wide enough for an area. */
    static boolean canHold(Area area) {
        return !(area instanceof Area.SiteList list)
                || (list.sites().size() < 1 << COUNT_WIDTH
                        && list.sites().stream().allMatch(site -> site.number() < 1 << SITE_WIDTH));
    }

    /** Returns nothing for an area that only the SwMI knows. */
    static Optional<Area> read(PduReader in) {
        return Optional.ofNullable(
                switch (in.code("area_type", Type.TABLE)) {
                    case CIRCLE -> new Area.Circle(position(in), in.uint("metres", DISTANCE_WIDTH));
                    case LINE ->
                        new Area.Line(counted(in, "points", AreaElement::position), in.uint("metres", DISTANCE_WIDTH));
                    case RECTANGLE ->
                        new Area.Rectangle(
                                in.group("south_west", AreaElement::position),
                                in.group("north_east", AreaElement::position));
                    case SITE_LIST -> new Area.SiteList(counted(in, "sites", AreaElement::site));
                    case HOME_NETWORK -> Area.Implicit.HOME_NETWORK;
                    case NAMED -> named(in);
                    case REGISTERED_CELL -> Area.Implicit.REGISTERED_CELL;
                    case REGISTERED_LOCATION_AREA -> Area.Implicit.REGISTERED_LOCATION_AREA;
                    case NOT_SHOWN -> null;
                });
    }

    static BitWriter writeNotShown(BitWriter out) {
        return out.code(Type.NOT_SHOWN, Type.TABLE);
    }

    static BitWriter write(BitWriter out, Area area) {
        if (area instanceof Area.Circle circle) {
            write(out.code(Type.CIRCLE, Type.TABLE), circle.centre());
            return out.uint(circle.metres(), DISTANCE_WIDTH);
        }
        if (area instanceof Area.Line line) {
            out.code(Type.LINE, Type.TABLE).uint(line.points().size(), COUNT_WIDTH);
            line.points().forEach(point -> write(out, point));
            return out.uint(line.metres(), DISTANCE_WIDTH);
        }
        if (area instanceof Area.Rectangle box) {
            write(out.code(Type.RECTANGLE, Type.TABLE), box.southWest());
            write(out, box.northEast());
            return out;
        }
        if (area instanceof Area.SiteList list) {
            out.code(Type.SITE_LIST, Type.TABLE).uint(list.sites().size(), COUNT_WIDTH);
            list.sites()
                    .forEach(site -> out.optional(site.network(), (to, network) -> network.write(to))
                            .uint(site.number(), SITE_WIDTH));
            return out;
        }
        if (area instanceof Area.Named named) {
            byte[] text = named.name().getBytes(UTF_8);
            return out.code(Type.NAMED, Type.TABLE)
                    .sized(Bits.ofBytes(text, Byte.SIZE * text.length), NAME_LENGTH_WIDTH);
        }
        Type type = switch ((Area.Implicit) area) {
            case HOME_NETWORK -> Type.HOME_NETWORK;
            case REGISTERED_CELL -> Type.REGISTERED_CELL;
            case REGISTERED_LOCATION_AREA -> Type.REGISTERED_LOCATION_AREA;
        };
        return out.code(type, Type.TABLE);
    }

    private static <T> List<T> counted(PduReader in, String field, Function<PduReader, T> item) {
        return in.list(field, in.count("number_of_" + field, COUNT_WIDTH, field), item);
    }

    private static SiteId site(PduReader in) {
        return new SiteId(
                in.optional(true, "extension", from -> Mni.read(from, "extension", "")), in.uint("site", SITE_WIDTH));
    }

    private static Area named(PduReader in) {
        Bits text = in.sized("name", NAME_LENGTH_WIDTH);
        if (text.length() % Byte.SIZE != 0) {
            throw in.invalid("name", "is not whole octets");
        }
        try {
            return new Area.Named(
                    UTF_8.newDecoder().decode(ByteBuffer.wrap(text.toBytes())).toString());
        } catch (CharacterCodingException e) {
            throw in.invalid("name", "is not UTF-8");
        }
    }

    private static Position position(PduReader in) {
        return new Position(
                degrees(in, "south", "latitude", LATITUDE_WIDTH), degrees(in, "west", "longitude", LONGITUDE_WIDTH));
    }

    private static double degrees(PduReader in, String negative, String field, int width) {
        int sign = in.flag(negative) ? -1 : 1;
        return in.meaning(sign * in.uint(field, width) / UNITS_PER_DEGREE);
    }

    private static void write(BitWriter out, Position point) {
        writeDegrees(out, point.latitude(), LATITUDE_WIDTH);
        writeDegrees(out, point.longitude(), LONGITUDE_WIDTH);
    }

    private static void writeDegrees(BitWriter out, double degrees, int width) {
        int units = (int) Math.round(degrees * UNITS_PER_DEGREE);
        out.flag(units < 0).uint(Math.abs(units), width);
    }
}
