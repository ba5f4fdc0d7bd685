package tetra.ss.core.run;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;

/** Runs the jobs of one call or user one after another, though each may finish later than it returns. */
public final class Sequencer<K> {
    private final Map<K, Deque<Runnable>> waiting = new HashMap<>();
    private final CoreThread thread;

    public Sequencer(CoreThread thread) {
        this.thread = thread;
    }

    /** Runs a job now, or after those before it. The job must end in {@link #done}. */
    public void run(K key, Runnable job) {
        Deque<Runnable> queue = waiting.get(key);
        if (queue == null) {
            waiting.put(key, new ArrayDeque<>(0));
            job.run();
        } else {
            queue.add(job);
        }
    }

    public void done(K key) {
        Runnable following = requireNonNull(waiting.get(key)).poll();
        if (following == null) {
            waiting.remove(key);
        } else {
            thread.soon(following);
        }
    }

    public boolean isBusy(K key) {
        return waiting.containsKey(key);
    }

    public int backlog(K key) {
        Deque<Runnable> queue = waiting.get(key);
        return queue == null ? 0 : queue.size();
    }
}
