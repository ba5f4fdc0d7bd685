package tetra.ss.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import java.lang.ref.WeakReference;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import tetra.ss.api.operations.Status;

class DetachableStatusTest {
    private static final class Faulty implements Status {
        @Override
        public SortedMap<String, State> services() {
            return new TreeMap<>();
        }

        @Override
        public SortedMap<String, Long> counters() {
            return new TreeMap<>(Map.of("faults.tpi", 1L));
        }

        @Override
        public Set<Integer> liveFormats(String service) {
            return Set.of(1);
        }
    }

    @Test
    void itKeepsTheLastCountersButNotTheCore() {
        Status[] core = {new Faulty()};
        WeakReference<Status> old = new WeakReference<>(core[0]);
        DetachableStatus status = new DetachableStatus(core[0]);
        assertThat(status.liveFormats("tpi")).containsExactly(1);
        core[0] = status;

        status.detach();
        System.gc();

        assertThat(old.get()).isNull();
        assertThat(status.counters()).containsExactly(entry("faults.tpi", 1L));
    }
}
