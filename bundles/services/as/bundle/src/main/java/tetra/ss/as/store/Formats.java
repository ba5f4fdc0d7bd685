package tetra.ss.as.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import tetra.ss.api.store.StateFormats;
import tetra.ss.as.api.Area;
import tetra.ss.as.api.Position;
import tetra.ss.as.api.SiteId;
import tetra.ss.as.geo.Region;
import tetra.ss.codec.identity.Mni;
import tetra.ss.kit.state.Format;

/** Areas and regions as bytes. The letter after the format number says which form follows. */
@StateFormats(owner = "as", reads = Formats.NUMBER, writes = Formats.NUMBER)
public final class Formats {
    /** The format number of every value of AS. */
    public static final int NUMBER = 1;

    public static final Format<Area> AREA = Format.of(NUMBER, Formats::readArea, Formats::write);
    static final Format<Region> REGION = Format.of(NUMBER, Formats::readRegion, Formats::write);

    private static final int OWN_NETWORK = -1;

    private Formats() {}

    /** Reads items until the value ends. */
    public static <T> List<T> rest(ByteBuffer in, Supplier<T> item) {
        List<T> items = new ArrayList<>();
        while (in.hasRemaining()) {
            items.add(item.get());
        }
        return items;
    }

    private static void write(DataOutput out, Area area) throws IOException {
        if (area instanceof Area.Circle circle) {
            route(out, 'C', List.of(circle.centre()), circle.metres());
        } else if (area instanceof Area.Rectangle box) {
            route(out, 'R', List.of(box.southWest(), box.northEast()), 0);
        } else if (area instanceof Area.Line line) {
            route(out, 'L', line.points(), line.metres());
        } else if (area instanceof Area.SiteList list) {
            out.write('S');
            out.writeInt(list.sites().size());
            for (SiteId site : list.sites()) {
                long network = site.network().map(Mni::packed).orElse(OWN_NETWORK);
                out.writeLong(network << Integer.SIZE | site.number());
            }
        } else {
            out.write((area instanceof Area.Named named ? "N" + named.name() : "I" + ((Area.Implicit) area).name())
                    .getBytes(UTF_8));
        }
    }

    private static Area readArea(ByteBuffer in) {
        char form = (char) in.get();
        return switch (form) {
            case 'C' -> new Area.Circle(exactly(1, positions(in)).get(0), in.getInt());
            case 'R' -> {
                List<Position> corners = exactly(2, positions(in));
                in.getInt();
                yield new Area.Rectangle(corners.get(0), corners.get(1));
            }
            case 'L' -> new Area.Line(positions(in), in.getInt());
            case 'S' -> new Area.SiteList(counted(in, () -> site(in)));
            case 'N' -> new Area.Named(UTF_8.decode(in).toString());
            case 'I' -> Area.Implicit.valueOf(UTF_8.decode(in).toString());
            default -> throw new IllegalArgumentException("the form " + (int) form + " is unknown");
        };
    }

    private static void write(DataOutput out, Region region) throws IOException {
        out.write('P');
        out.writeInt(region.polygons().size());
        for (Region.Polygon polygon : region.polygons()) {
            out.writeInt(polygon.rings().size());
            for (List<Position> ring : polygon.rings()) {
                write(out, ring);
            }
        }
    }

    private static Region readRegion(ByteBuffer in) {
        in.get();
        return new Region(counted(in, () -> new Region.Polygon(counted(in, () -> positions(in)))));
    }

    private static void route(DataOutput out, char form, List<Position> points, int metres) throws IOException {
        out.write(form);
        write(out, points);
        out.writeInt(metres);
    }

    private static void write(DataOutput out, List<Position> points) throws IOException {
        out.writeInt(points.size());
        for (Position point : points) {
            out.writeDouble(point.latitude());
            out.writeDouble(point.longitude());
        }
    }

    private static List<Position> positions(ByteBuffer in) {
        return counted(in, () -> new Position(in.getDouble(), in.getDouble()));
    }

    private static List<Position> exactly(int count, List<Position> points) {
        if (points.size() != count) {
            throw new IllegalArgumentException(points.size() + " points where " + count + " belong");
        }
        return points;
    }

    private static SiteId site(ByteBuffer in) {
        int network = in.getInt();
        return new SiteId(network == OWN_NETWORK ? Optional.empty() : Optional.of(Mni.unpack(network)), in.getInt());
    }

    private static <T> List<T> counted(ByteBuffer in, Supplier<T> item) {
        List<T> items = new ArrayList<>();
        for (int left = in.getInt(); left > 0; left--) {
            items.add(item.get());
        }
        return items;
    }
}
