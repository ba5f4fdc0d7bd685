package tetra.ss.core.run;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Iterator;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntSupplier;

/**
 * Holds work while a service is away, and lets it through in order afterwards. It holds the work of all services,
 * because nearly every call event concerns them all and a user's requests must keep their order across them.
 */
public final class Gate {
    private static final long NO_CALL = 0;

    private record Held(long call, Runnable job) {}

    private final Deque<Held> held = new ArrayDeque<>();
    private final CoreThread thread;
    private final Counters counters;
    private final IntSupplier capacity;
    private final Set<Object> shutBy = new HashSet<>();
    private final AtomicInteger size = new AtomicInteger();

    public Gate(CoreThread thread, Counters counters, IntSupplier capacity) {
        this.thread = thread;
        this.counters = counters;
        this.capacity = capacity;
    }

    public void pass(Runnable job) {
        pass(NO_CALL, job);
    }

    /** Runs a job, or holds it. When too many are held, the oldest goes on without the service that is away. */
    public void pass(long call, Runnable job) {
        if (shutBy.isEmpty()) {
            job.run();
            return;
        }
        counters.count("held");
        held.add(new Held(call, job));
        size.incrementAndGet();
        thread.working();
        if (held.size() > capacity.getAsInt()) {
            counters.count("held.overflow");
            release(held.remove());
        }
    }

    /** Lets through what is held of a call that has become an emergency. */
    public void expedite(long call) {
        for (Iterator<Held> each = held.iterator(); each.hasNext(); ) {
            Held earlier = each.next();
            if (earlier.call() == call) {
                each.remove();
                release(earlier);
            }
        }
    }

    public boolean isOpen() {
        return shutBy.isEmpty();
    }

    public void shut(Object by) {
        shutBy.add(by);
    }

    /** Opens the gate, unless something else keeps it shut. */
    public void open(Object by) {
        if (shutBy.remove(by) && shutBy.isEmpty()) {
            open();
        }
    }

    public void open() {
        shutBy.clear();
        while (!held.isEmpty()) {
            release(held.remove());
        }
    }

    /** Returns how much is held, from any thread. */
    public int size() {
        return size.get();
    }

    private void release(Held one) {
        size.decrementAndGet();
        thread.finished();
        thread.soon(one.job());
    }
}
