package tetra.ss.api.store;

import org.osgi.annotation.versioning.ProviderType;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;

/**
 * Adds up the heap that changes need: while they wait, during their commit, and afterwards in the tables. It keeps no
 * change, so a dry run can count far more than would fit. One thread uses it at a time. The order of the changes
 * does not matter, and only {@link #check} throws.
 */
@ProviderType
public interface HeapBudget {
    /** The budget of a store that does not know what its rows cost. It refuses nothing. */
    HeapBudget UNLIMITED = new HeapBudget() {
        @Override
        public void add(Change change) {}

        @Override
        public void addBytes(long bytes) {}

        @Override
        public void check() {}
    };

    /** Counts a change. */
    void add(Change change);

    /** Counts other memory that is held until the commit. */
    void addBytes(long bytes);

    /**
     * Refuses what has been counted if the heap is too small for it. A few changes to small tables always pass, and so
     * do a few removals.
     *
     * @throws RefusedException as {@link Refusal#BUSY}, naming the heap that would be enough
     */
    void check();
}
