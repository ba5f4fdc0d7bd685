package tetra.ss.core.listening;

import java.util.Map;
import java.util.NavigableMap;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import tetra.ss.core.run.CoreThread;
import tetra.ss.core.run.Timers;

/**
 * Goes through a table in slices, between which core decides calls. The table may change meanwhile. A step that throws
 * is repeated later, and the round goes on without it.
 */
final class Sweep<V> {
    /** The cost of a step that gives the switch a command or makes a record, where that of a look is 1. */
    static final int COST_OF_A_CHANGE = 16;

    private static final int MAX_COST_OF_A_SLICE = 512;
    private static final int RETRY_MILLIS = 500;

    private final CoreThread thread;
    private final Timers timers;
    private final NavigableMap<Long, V> table;
    private final ToIntFunction<V> step;
    private final Runnable done;
    private final Runnable nextSlice = this::slice;
    private final Consumer<Throwable> carryOn = this::carryOn;
    private boolean running;
    private boolean again;
    private boolean inSlice;
    private long reached;
    private long last;

    /** @param step deals with one row, and returns its cost */
    Sweep(CoreThread thread, Timers timers, NavigableMap<Long, V> table, ToIntFunction<V> step, Runnable done) {
        this.thread = thread;
        this.timers = timers;
        this.table = table;
        this.step = step;
        this.done = done;
    }

    /** Visits the rows that are there now, the first slice at once. All starts during a round share one more round. */
    void start() {
        again = running;
        if (!running) {
            running = true;
            reached = Long.MIN_VALUE;
            last = table.isEmpty() ? Long.MIN_VALUE : table.lastKey();
            slice();
        }
    }

    private void slice() {
        thread.onFailure(carryOn);
        inSlice = true;
        for (int cost = 0; cost < MAX_COST_OF_A_SLICE; ) {
            Map.Entry<Long, V> row = table.higherEntry(reached);
            if (row == null || row.getKey() > last) {
                inSlice = false;
                finish();
                return;
            }
            reached = row.getKey();
            cost += step.applyAsInt(row.getValue());
        }
        thread.later(nextSlice);
        inSlice = false;
    }

    private void finish() {
        running = false;
        done.run();
        if (again) {
            start();
        }
    }

    /** A round that never ended would swallow every later start. */
    private void carryOn(Throwable fault) {
        if (inSlice) {
            retryLater(reached);
            thread.later(nextSlice);
            inSlice = false;
        }
    }

    @SuppressWarnings("ReturnValueIgnored") // a single step needs no slices
    private void retryLater(long key) {
        timers.after(RETRY_MILLIS, () -> {
            thread.onFailure(fault -> retryLater(key));
            V row = table.get(key);
            if (row != null) {
                step.applyAsInt(row);
            }
        });
    }
}
