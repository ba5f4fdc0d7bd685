package tetra.ss.core;

import java.util.Set;
import java.util.SortedMap;
import tetra.ss.api.operations.Status;

/**
 * Core's status as other bundles get it. The deployer keeps it through an upgrade, and must not keep the old core's tables
 * in the heap while the successor restores its own. Thread-safe.
 */
final class DetachableStatus implements Status {
    private record Last(SortedMap<String, State> services, SortedMap<String, Long> counters) implements Status {
        @Override
        public Set<Integer> liveFormats(String service) {
            return Set.of();
        }
    }

    private volatile Status source;

    DetachableStatus(Status core) {
        source = core;
    }

    /** Lets go of a core that has stopped, and keeps its last states and counters. */
    void detach() {
        source = new Last(source.services(), source.counters());
    }

    @Override
    public SortedMap<String, State> services() {
        return source.services();
    }

    @Override
    public SortedMap<String, Long> counters() {
        return source.counters();
    }

    @Override
    public Set<Integer> liveFormats(String service) {
        return source.liveFormats(service);
    }
}
