package tetra.ss.core.run;

import static java.util.Objects.requireNonNull;

import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** Runs the jobs of one call or user one after another, though each may finish later than it returns. */
public final class Sequencer<K> {
    private final Map<K, Deque<Runnable>> waiting = new HashMap<>();
    private final Executor handOver;
    /** The key of the job that began last. Most end before the next begins, and so never get into the map. */
    private @Nullable K latest;

    /** @param handOver queues a job whose turn has come */
    public Sequencer(Executor handOver) {
        this.handOver = handOver;
    }

    /** Runs a job now, or after those before it. The job must end in {@link #done}. */
    public void run(K key, Runnable job) {
        if (begin(key)) {
            job.run();
        } else {
            requireNonNull(waiting.get(key)).add(job);
        }
    }

    /** Takes the key's turn, which must end in {@link #done}, unless a job has it. */
    public boolean begin(K key) {
        if (latest != null) {
            waiting.putIfAbsent(latest, Mailbox.newQueue());
        }
        boolean free = waiting.isEmpty() || !waiting.containsKey(key);
        latest = free ? key : null;
        return free;
    }

    public void done(K key) {
        if (key.equals(latest)) {
            latest = null;
            // The key is in the map too if the map ran out of memory while it grew.
            if (waiting.isEmpty() || !waiting.containsKey(key)) {
                return;
            }
        }
        Deque<Runnable> queue = requireNonNull(waiting.get(key));
        if (queue.isEmpty()) {
            waiting.remove(key);
        } else {
            // In this order, so that it can be tried again if memory runs out.
            handOver.execute(queue.element());
            queue.remove();
        }
    }

    public boolean isBusy(K key) {
        return key.equals(latest) || waiting.containsKey(key);
    }

    public int backlog(K key) {
        Deque<Runnable> queue = waiting.get(key);
        return queue == null ? 0 : queue.size();
    }
}
