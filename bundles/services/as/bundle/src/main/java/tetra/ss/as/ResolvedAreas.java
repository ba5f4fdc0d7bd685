package tetra.ss.as;

import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import tetra.ss.api.call.Coverage;
import tetra.ss.as.geo.SiteMap;
import tetra.ss.as.store.Shape;

/**
 * The sites of shapes on one site map, in bounded memory. A quick shape that has no room is resolved for each call. Slow
 * shapes have room of their own, since no call can wait for one. Thread-safe.
 */
final class ResolvedAreas {
    private static final int BYTES_PER_SHAPE = 120;

    private final SiteMap map;
    private final long maxBytes;
    private final Map<Long, Coverage> byDigest = new ConcurrentHashMap<>();
    private final Set<Long> slow = new HashSet<>();
    private long quickBytes;
    private long slowBytes;
    private boolean dropsQuick;
    private boolean dropsSlow;

    /** @param maxBytes for the quick shapes, and as much again for the slow ones */
    ResolvedAreas(SiteMap map, long maxBytes) {
        this.map = map;
        this.maxBytes = maxBytes;
    }

    static long bytesOf(Coverage coverage) {
        return BYTES_PER_SHAPE + Integer.BYTES * coverage.sites().count();
    }

    SiteMap map() {
        return map;
    }

    Optional<Coverage> get(long digest) {
        return Optional.ofNullable(byDigest.get(digest));
    }

    synchronized Optional<Shape.Resolved> entry(long digest) {
        return get(digest).map(coverage -> new Shape.Resolved(digest, coverage, slow.contains(digest)));
    }

    /** Tells whether there was room. */
    synchronized boolean put(Shape.Resolved shape) {
        if (byDigest.containsKey(shape.digest())) {
            return true;
        }
        long bytes = bytesOf(shape.coverage());
        if ((shape.slow() ? slowBytes : quickBytes) + bytes > maxBytes) {
            dropsSlow |= shape.slow();
            dropsQuick |= !shape.slow();
            return false;
        }
        if (shape.slow()) {
            slow.add(shape.digest());
            slowBytes += bytes;
        } else {
            quickBytes += bytes;
        }
        byDigest.put(shape.digest(), shape.coverage());
        return true;
    }

    synchronized long roomForSlow() {
        return maxBytes - slowBytes;
    }

    synchronized boolean isFull() {
        return dropsQuick || dropsSlow;
    }

    synchronized boolean lacksSlowShapes() {
        return dropsSlow;
    }
}
