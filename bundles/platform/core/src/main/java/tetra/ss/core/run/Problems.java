package tetra.ss.core.run;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import tetra.ss.api.operations.Problem;
import tetra.ss.api.operations.ProblemSource;

/** What is wrong in core now. Each problem has a key, and stays until it is cleared. Thread-safe. */
public final class Problems implements ProblemSource {
    private final Map<String, Problem> open = new ConcurrentSkipListMap<>();

    public void raise(String key, Problem problem) {
        open.put(key, problem);
    }

    public void clear(String key) {
        open.remove(key);
    }

    @Override
    public List<Problem> problems() {
        return List.copyOf(open.values());
    }
}
