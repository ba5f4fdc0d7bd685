package tetra.ss.as.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.Optional;
import tetra.ss.api.store.Change;
import tetra.ss.as.api.Area;
import tetra.ss.as.geo.Region;
import tetra.ss.kit.Kit;
import tetra.ss.kit.state.Format;
import tetra.ss.kit.state.StoredTable;

/** The named areas. A call reads only the digest of a name's shape, never its points. Thread-safe. */
public final class Regions {
    /** The table that changes with every named area. */
    public static final String NAMES = "region-names";

    private record Name(long digest, String text) {}

    private static final Format<Name> NAME = Format.of(
            Formats.NUMBER, in -> new Name(in.getLong(), UTF_8.decode(in).toString()), (out, name) -> {
                out.writeLong(name.digest());
                out.write(name.text().getBytes(UTF_8));
            });

    private final StoredTable<Name> names;
    private final StoredTable<Region> shapes;

    public Regions(Kit kit) {
        names = kit.table(NAMES, NAME).restored(key -> Optional.empty());
        shapes = kit.table("regions", Formats.REGION).restored(key -> Optional.empty());
    }

    public Optional<Long> digestOf(String name) {
        return names.get(key(name)).map(Name::digest);
    }

    /** Returns the digest of the region that a definition names, if it names one. */
    public Optional<Long> digestOf(Definitions.Head head) {
        return names.get(head.digest()).map(Name::digest);
    }

    public Optional<Region> find(String name) {
        return shapes.get(key(name));
    }

    /** Returns nothing for a region that takes too long to read on core's thread. */
    public Optional<Region> findIfSmall(String name) {
        return shapes.raw()
                .get(key(name))
                .filter(value -> value.length <= Shape.MAX_QUICK_BYTES)
                .map(value -> Formats.REGION.read(shapes.name(), value));
    }

    public List<String> names() {
        return names.raw()
                .keys()
                .mapToObj(key -> names.get(key))
                .flatMap(Optional::stream)
                .map(Name::text)
                .toList();
    }

    public List<Change> putting(String name, Shape shape) {
        return List.of(
                shapes.raw().put(key(name), shape.bytes()),
                names.set(key(name), Optional.of(new Name(shape.digest(), name))));
    }

    public List<Change> removing(String name) {
        return List.of(names.set(key(name), Optional.empty()), shapes.set(key(name), Optional.empty()));
    }

    /** The digest that a definition by this name has, so that a call goes from one to the other without reading the name. */
    private static long key(String name) {
        return Shape.of(new Area.Named(name)).digest();
    }
}
