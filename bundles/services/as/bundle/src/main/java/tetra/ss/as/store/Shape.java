package tetra.ss.as.store;

import java.util.Optional;
import java.util.function.BiFunction;
import tetra.ss.api.call.Coverage;
import tetra.ss.as.api.Area;
import tetra.ss.as.geo.Region;
import tetra.ss.as.geo.SiteMap;
import tetra.ss.as.geo.WorkLimit;

/** An area or region as it is stored. Equal shapes have one digest, and so are resolved to sites once. */
public final class Shape {
    /** Enough for the longest list of sites. */
    static final int MAX_QUICK_BYTES = 100_000;

    /** A few milliseconds of core's thread. */
    private static final int MAX_QUICK_STEPS = 300_000;

    /**
     * A shape's sites.
     *
     * @param slow whether working them out takes longer than a call may
     */
    public record Resolved(long digest, Coverage coverage, boolean slow) {}

    private final byte[] bytes;
    private final long digest;
    private final BiFunction<SiteMap, WorkLimit, Coverage> resolver;

    private Shape(byte[] bytes, BiFunction<SiteMap, WorkLimit, Coverage> resolver) {
        this.bytes = bytes;
        this.digest = Keys.digest(bytes);
        this.resolver = resolver;
    }

    public static Shape of(Area area) {
        return new Shape(Formats.AREA.write(area), (sites, limit) -> sites.within(area, limit));
    }

    public static Shape of(Region region) {
        return new Shape(Formats.REGION.write(region), (sites, limit) -> sites.within(region, limit));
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
    public Resolved resolve(SiteMap sites) {
        WorkLimit work = WorkLimit.none();
        Coverage coverage = resolver.apply(sites, work);
        return new Resolved(digest, coverage, work.steps() > MAX_QUICK_STEPS || bytes.length > MAX_QUICK_BYTES);
    }

    /** Gives up before it has held core's thread for too long. */
    public Optional<Coverage> resolveIfQuick(SiteMap sites) {
        try {
            return Optional.of(resolver.apply(sites, new WorkLimit(MAX_QUICK_STEPS)));
        } catch (WorkLimit.Exceeded slow) {
            return Optional.empty();
        }
    }

    byte[] bytes() {
        return bytes;
    }
}
