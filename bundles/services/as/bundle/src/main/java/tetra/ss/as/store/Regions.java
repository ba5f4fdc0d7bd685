package tetra.ss.as.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.Optional;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.store.Change;
import tetra.ss.api.store.Table;
import tetra.ss.as.api.Area;
import tetra.ss.as.geo.Region;

/** The named areas. A call reads only the digest of a name's shape, never its points. Thread-safe. */
public final class Regions {
    /** The table that changes with every named area. */
    public static final String NAMES = "region-names";

    static final String SHAPES = "regions";

    private final Table names;
    private final Table shapes;

    public Regions(ServiceContext context) {
        names = context.table(NAMES);
        shapes = context.table(SHAPES);
    }

    public Optional<Long> digestOf(String name) {
        return digestAt(key(name));
    }

    /** Returns the digest of the region that a definition names, if it names one. */
    public Optional<Long> digestOf(Definitions.Head head) {
        return digestAt(head.digest());
    }

    public Optional<Region> find(String name) {
        return shapes.get(key(name)).map(ShapeFormat::readRegion);
    }

    /** Returns nothing for a region that takes too long to read on core's thread. */
    public Optional<Region> findIfSmall(String name) {
        return shapes.get(key(name))
                .filter(value -> value.length <= Shape.MAX_QUICK_BYTES)
                .map(ShapeFormat::readRegion);
    }

    public List<String> names() {
        return names.keys()
                .mapToObj(names::get)
                .flatMap(Optional::stream)
                .map(Rows::open)
                .map(in -> UTF_8.decode(in.position(in.position() + Long.BYTES)).toString())
                .toList();
    }

    public List<Change> putting(String name, Shape shape) {
        byte[] text = name.getBytes(UTF_8);
        byte[] head = Rows.create(Long.BYTES + text.length)
                .putLong(shape.digest())
                .put(text)
                .array();
        return List.of(shapes.put(key(name), shape.bytes()), names.put(key(name), head));
    }

    public List<Change> removing(String name) {
        return List.of(names.remove(key(name)), shapes.remove(key(name)));
    }

    private Optional<Long> digestAt(long key) {
        return names.get(key).map(value -> Rows.open(value).getLong());
    }

    /** The digest that a definition by this name has, so that a call goes from one to the other without reading the name. */
    private static long key(String name) {
        return Shape.of(new Area.Named(name)).digest();
    }
}
