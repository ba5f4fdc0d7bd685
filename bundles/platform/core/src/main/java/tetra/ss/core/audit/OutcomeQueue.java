package tetra.ss.core.audit;

import java.util.Deque;
import java.util.LinkedList;
import java.util.function.Consumer;
import tetra.ss.core.run.CoreThread;

/**
 * Tells the outcomes of commits in order, each in a task of its own. Each may begin a session with thousands of parties,
 * so the calls that have come in go first after every slice of time. It belongs to core's thread.
 */
final class OutcomeQueue {
    private static final long SLICE_NANOS = 2_000_000;

    /** An ArrayDeque that runs out of memory as it grows loses everything in it. */
    @SuppressWarnings("JdkObsolete")
    private final Deque<Runnable> waiting = new LinkedList<>();

    private final Runnable beginSlice = this::beginSlice;
    private final Runnable tellNext = this::tellNext;
    private final Consumer<Throwable> carryOn = this::carryOn;
    private final CoreThread thread;
    private boolean telling;
    private long sliceEnd;

    OutcomeQueue(CoreThread thread) {
        this.thread = thread;
    }

    void add(Runnable outcome) {
        if (!telling) {
            thread.soon(beginSlice);
            telling = true;
        }
        waiting.add(outcome);
    }

    private void beginSlice() {
        sliceEnd = System.nanoTime() + SLICE_NANOS;
        tellFirst();
    }

    private void tellNext() {
        thread.onFailure(carryOn);
        if (waiting.isEmpty() || System.nanoTime() - sliceEnd < 0) {
            tellFirst();
        } else {
            thread.later(beginSlice);
        }
    }

    private void tellFirst() {
        Runnable first = waiting.poll();
        telling = first != null;
        if (first != null) {
            thread.onFailure(carryOn);
            first.run();
            // Behind what the outcome has queued, so that this counts towards the slice.
            thread.soon(tellNext);
        }
    }

    private void carryOn(Throwable fault) {
        thread.later(beginSlice);
    }
}
