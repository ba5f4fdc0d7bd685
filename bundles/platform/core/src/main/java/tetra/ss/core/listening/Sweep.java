package tetra.ss.core.listening;

import java.util.Map;
import java.util.NavigableMap;
import java.util.function.ToIntFunction;
import tetra.ss.core.run.CoreThread;

/** Goes through a table in slices, between which core decides calls. The table may change meanwhile. */
final class Sweep<V> {
    /** The cost of a step that gives the switch a command or makes a record, where that of a look is 1. */
    static final int COST_OF_A_CHANGE = 16;

    private static final int MAX_COST_OF_A_SLICE = 512;

    private final CoreThread thread;
    private final NavigableMap<Long, V> table;
    private final ToIntFunction<V> step;
    private final Runnable done;
    private boolean running;
    private boolean again;

    /** @param step deals with one row, and returns its cost */
    Sweep(CoreThread thread, NavigableMap<Long, V> table, ToIntFunction<V> step, Runnable done) {
        this.thread = thread;
        this.table = table;
        this.step = step;
        this.done = done;
    }

    /** Visits the rows that are there now, the first slice at once. All starts during a round share one more round. */
    void start() {
        again = running;
        if (!running) {
            running = true;
            slice(Long.MIN_VALUE, table.isEmpty() ? Long.MIN_VALUE : table.lastKey());
        }
    }

    private void slice(long after, long last) {
        long reached = after;
        for (int cost = 0; cost < MAX_COST_OF_A_SLICE; ) {
            Map.Entry<Long, V> row = table.higherEntry(reached);
            if (row == null || row.getKey() > last) {
                finish();
                return;
            }
            reached = row.getKey();
            cost += step.applyAsInt(row.getValue());
        }
        long resumeAfter = reached;
        thread.later(() -> slice(resumeAfter, last));
    }

    private void finish() {
        running = false;
        done.run();
        if (again) {
            start();
        }
    }
}
