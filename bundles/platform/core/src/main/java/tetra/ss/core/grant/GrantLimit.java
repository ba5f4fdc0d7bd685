package tetra.ss.core.grant;

import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import tetra.ss.api.grant.Grant;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;

/**
 * Keeps the number of grants within the limit. One that has run out stays on the list until its place is needed, so that
 * a wrong date destroys nothing. Thread-safe.
 */
final class GrantLimit {
    static final int MAX_GRANTS = 100_000;

    /** Room for grants that are on their way to the disk. */
    final class Reservation {
        private final int growth;
        private final List<Grant> expired;

        private Reservation(int growth, List<Grant> expired) {
            this.growth = growth;
            this.expired = expired;
        }

        /** Returns the grants that must go in the same commit. */
        List<Grant> expired() {
            return expired;
        }

        /** Ends it once the commit has ended, whichever way. */
        void release() {
            reserved.addAndGet(-growth);
            expired.forEach(index::putBackExpired);
        }
    }

    private final GrantIndex index;
    private final AtomicInteger reserved = new AtomicInteger();

    GrantLimit(GrantIndex index) {
        this.index = index;
    }

    boolean isReached() {
        return index.all().size() >= MAX_GRANTS && !index.hasExpired();
    }

    /** Throws {@link RefusedException} if there is no room. */
    synchronized Reservation reserve(int given, List<Grant> revoked) {
        int more = given - revoked.size();
        if (more <= 0) {
            return new Reservation(0, List.of());
        }
        int lacking = Math.min(more, index.all().size() + reserved.get() + more - MAX_GRANTS);
        List<Grant> expired = index.takeExpired(lacking, Set.copyOf(revoked));
        if (expired.size() < lacking) {
            expired.forEach(index::putBackExpired);
            throw new RefusedException(Refusal.BUSY, "there is room for " + MAX_GRANTS + " grants; revoke some first");
        }
        reserved.addAndGet(more - expired.size());
        return new Reservation(more - expired.size(), expired);
    }
}
