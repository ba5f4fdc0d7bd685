package tetra.ss.as.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.as.api.Area;
import tetra.ss.as.api.Position;
import tetra.ss.as.api.SiteId;
import tetra.ss.as.geo.Region;
import tetra.ss.codec.identity.Mni;

/** Areas and regions as bytes. The letter after the format number says which form follows. */
final class ShapeFormat {
    private static final int POSITION_BYTES = 2 * Double.BYTES;
    private static final int OWN_NETWORK = -1;

    private ShapeFormat() {}

    static byte[] write(Area area) {
        if (area instanceof Area.Circle circle) {
            return route('C', List.of(circle.centre()), circle.metres());
        }
        if (area instanceof Area.Rectangle box) {
            return route('R', List.of(box.southWest(), box.northEast()), 0);
        }
        if (area instanceof Area.Line line) {
            return route('L', line.points(), line.metres());
        }
        if (area instanceof Area.SiteList list) {
            ByteBuffer out = begin('S', Integer.BYTES * (1 + 2 * list.sites().size()))
                    .putInt(list.sites().size());
            list.sites()
                    .forEach(site -> out.putInt(site.network().map(Mni::packed).orElse(OWN_NETWORK))
                            .putInt(site.number()));
            return Rows.bytes(out);
        }
        return area instanceof Area.Named named ? text('N', named.name()) : text('I', ((Area.Implicit) area).name());
    }

    static Area readArea(byte[] value) {
        ByteBuffer in = Rows.open(value);
        char form = (char) in.get();
        return switch (form) {
            case 'C' -> new Area.Circle(positions(in).get(0), in.getInt());
            case 'R' -> {
                List<Position> corners = positions(in);
                yield new Area.Rectangle(corners.get(0), corners.get(1));
            }
            case 'L' -> new Area.Line(positions(in), in.getInt());
            case 'S' -> new Area.SiteList(counted(in, () -> site(in)));
            case 'N' -> new Area.Named(UTF_8.decode(in).toString());
            case 'I' -> Area.Implicit.valueOf(UTF_8.decode(in).toString());
            default ->
                throw new RefusedException(Refusal.FAILED, "an area is stored in the unknown form " + (int) form);
        };
    }

    static byte[] write(Region region) {
        int bytes = Integer.BYTES * (1 + region.polygons().size())
                + region.polygons().stream()
                        .flatMap(polygon -> polygon.rings().stream())
                        .mapToInt(ShapeFormat::size)
                        .sum();
        ByteBuffer out = begin('P', bytes).putInt(region.polygons().size());
        for (Region.Polygon polygon : region.polygons()) {
            out.putInt(polygon.rings().size());
            polygon.rings().forEach(ring -> put(out, ring));
        }
        return Rows.bytes(out);
    }

    static Region readRegion(byte[] value) {
        ByteBuffer in = Rows.open(value);
        in.get();
        return new Region(counted(in, () -> new Region.Polygon(counted(in, () -> positions(in)))));
    }

    private static ByteBuffer begin(char form, int bytes) {
        return Rows.create(1 + bytes).put((byte) form);
    }

    private static byte[] text(char form, String text) {
        byte[] bytes = text.getBytes(UTF_8);
        return begin(form, bytes.length).put(bytes).array();
    }

    private static byte[] route(char form, List<Position> points, int metres) {
        return put(begin(form, size(points) + Integer.BYTES), points)
                .putInt(metres)
                .array();
    }

    private static int size(List<Position> points) {
        return Integer.BYTES + POSITION_BYTES * points.size();
    }

    private static ByteBuffer put(ByteBuffer out, List<Position> points) {
        out.putInt(points.size());
        points.forEach(point -> out.putDouble(point.latitude()).putDouble(point.longitude()));
        return out;
    }

    private static List<Position> positions(ByteBuffer in) {
        return counted(in, () -> new Position(in.getDouble(), in.getDouble()));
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
