package tetra.ss.as.store;

import java.util.function.Function;
import tetra.ss.api.call.Coverage;
import tetra.ss.as.api.Area;
import tetra.ss.as.geo.Region;
import tetra.ss.as.geo.SiteMap;

/** An area or region as it is stored. Equal shapes have one digest, and so are resolved to sites once. */
public final class Shape {
    private final byte[] bytes;
    private final long digest;
    private final Function<SiteMap, Coverage> resolver;

    private Shape(byte[] bytes, Function<SiteMap, Coverage> resolver) {
        this.bytes = bytes;
        this.digest = Rows.digest(bytes);
        this.resolver = resolver;
    }

    public static Shape of(Area area) {
        return new Shape(ShapeFormat.write(area), sites -> sites.within(area));
    }

    public static Shape of(Region region) {
        return new Shape(ShapeFormat.write(region), sites -> sites.within(region));
    }

    /** Tells whether an area is given by its own geometry or list, and not by a name or by where the caller is. */
    public static boolean isOwnedBy(Area area) {
        return !(area instanceof Area.Named || area instanceof Area.Implicit);
    }

    public long digest() {
        return digest;
    }

    public int size() {
        return bytes.length;
    }

    /** Does the geometry. */
    public Coverage resolve(SiteMap sites) {
        return resolver.apply(sites);
    }

    byte[] bytes() {
        return bytes;
    }
}
