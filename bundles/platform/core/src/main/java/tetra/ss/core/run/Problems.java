package tetra.ss.core.run;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CopyOnWriteArrayList;
import tetra.ss.api.operations.Problem;
import tetra.ss.api.operations.ProblemSource;

/** What is wrong in core now. Each problem has a key, and stays until it is cleared. Thread-safe. */
public final class Problems implements ProblemSource {
    private final Map<String, Problem> open = new ConcurrentSkipListMap<>();
    private final List<ProblemSource> sources = new CopyOnWriteArrayList<>();

    /** Adds a part that works its problems out when it is asked. */
    public void include(ProblemSource source) {
        sources.add(source);
    }

    public void raise(String key, Problem problem) {
        open.put(key, problem);
    }

    public void clear(String key) {
        open.remove(key);
    }

    @Override
    public List<Problem> problems() {
        List<Problem> all = new ArrayList<>(open.values());
        sources.forEach(source -> all.addAll(source.problems()));
        return List.copyOf(all);
    }
}
