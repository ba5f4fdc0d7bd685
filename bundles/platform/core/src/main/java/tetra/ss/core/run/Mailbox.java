package tetra.ss.core.run;

import java.util.Deque;
import java.util.LinkedList;

/** Tasks on their way to core's thread, which takes all that are there at once. Thread-safe. */
final class Mailbox {
    private Deque<Runnable> tasks = newQueue();
    private boolean readerSleeps;
    private boolean closed;

    /** An ArrayDeque that runs out of memory as it grows loses everything in it. */
    @SuppressWarnings("JdkObsolete")
    static Deque<Runnable> newQueue() {
        return new LinkedList<>();
    }

    /** Returns false, having dropped the task, once closed. */
    synchronized boolean post(Runnable task) {
        if (closed) {
            return false;
        }
        tasks.add(task);
        if (readerSleeps) {
            readerSleeps = false;
            notifyAll();
        }
        return true;
    }

    synchronized boolean isEmpty() {
        return tasks.isEmpty();
    }

    /** Waits for tasks, and hands them over in exchange for an empty queue. None means that there will be no more. */
    synchronized Deque<Runnable> exchange(Deque<Runnable> empty) {
        while (tasks.isEmpty() && !closed) {
            readerSleeps = true;
            try {
                wait();
            } catch (InterruptedException expected) {
                // A service left the thread interrupted, which must not end it.
            }
        }
        Deque<Runnable> taken = tasks;
        tasks = empty;
        return taken;
    }

    synchronized void close() {
        closed = true;
        notifyAll();
    }
}
