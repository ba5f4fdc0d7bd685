package tetra.ss.core.run;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.IntSupplier;

/**
 * Holds work while a service is away, and lets it through in order afterwards. While it is shut it holds everything.
 * While it is partly shut it holds a job that needs an absent service, and the later jobs of the same call.
 */
public final class HoldGate {
    /** For a job that keeps no order with others. */
    public static final long NO_CALL = 0;

    private record Held(long call, BooleanSupplier needsAbsent, Runnable job) {}

    private final Deque<Held> held = new ArrayDeque<>();
    private final Map<Long, Integer> heldOfCall = new HashMap<>();
    private final CoreThread thread;
    private final Counters counters;
    private final IntSupplier capacity;
    private final Set<Object> shutBy = new HashSet<>();
    private final Set<Object> partlyShutBy = new HashSet<>();
    private final AtomicInteger size = new AtomicInteger();
    private boolean staysOpen;

    public HoldGate(CoreThread thread, Counters counters, IntSupplier capacity) {
        this.thread = thread;
        this.counters = counters;
        this.capacity = capacity;
    }

    /** Passes a job that may need any service. */
    public void pass(Runnable job) {
        pass(NO_CALL, () -> true, job);
    }

    public void pass(BooleanSupplier needsAbsent, Runnable job) {
        pass(NO_CALL, needsAbsent, job);
    }

    /** Runs a job, or holds it. When too many are held, the oldest goes on without the service that is away. */
    public void pass(long call, BooleanSupplier needsAbsent, Runnable job) {
        if (isOpen() || !mustWait(call, needsAbsent)) {
            job.run();
            return;
        }
        counters.count("held");
        keep(new Held(call, needsAbsent, job));
        size.incrementAndGet();
        thread.working();
        if (held.size() > capacity.getAsInt()) {
            counters.count("held.overflow");
            Held oldest = held.remove();
            heldOfCall.computeIfPresent(oldest.call(), (unused, count) -> count == 1 ? null : count - 1);
            release(oldest);
        }
    }

    /** Lets through what is held of a call that has become an emergency. */
    public void expedite(long call) {
        if (heldOfCall.remove(call) != null) {
            held.stream().filter(earlier -> earlier.call() == call).forEach(this::release);
            held.removeIf(earlier -> earlier.call() == call);
        }
    }

    public boolean isOpen() {
        return shutBy.isEmpty() && partlyShutBy.isEmpty();
    }

    public void shut(Object by) {
        if (staysOpen) {
            return;
        }
        partlyShutBy.remove(by);
        shutBy.add(by);
    }

    /** Call it again whenever another service is back, to let through what waited for that one. */
    public void shutPartly(Object by) {
        if (staysOpen) {
            return;
        }
        shutBy.remove(by);
        partlyShutBy.add(by);
        review();
    }

    /** Opens the gate, unless something else keeps it shut. */
    public void open(Object by) {
        shutBy.remove(by);
        partlyShutBy.remove(by);
        review();
    }

    /** Opens the gate for good, as core stops. */
    public void open() {
        staysOpen = true;
        shutBy.clear();
        partlyShutBy.clear();
        review();
    }

    /** Returns how much is held, from any thread. */
    public int size() {
        return size.get();
    }

    private boolean mustWait(long call, BooleanSupplier needsAbsent) {
        return !shutBy.isEmpty() || heldOfCall.containsKey(call) || needsAbsent.getAsBoolean();
    }

    private void review() {
        List<Held> waiting = List.copyOf(held);
        held.clear();
        heldOfCall.clear();
        for (Held one : waiting) {
            if (!isOpen() && mustWait(one.call(), one.needsAbsent())) {
                keep(one);
            } else {
                release(one);
            }
        }
    }

    private void keep(Held one) {
        held.add(one);
        if (one.call() != NO_CALL) {
            heldOfCall.merge(one.call(), 1, Integer::sum);
        }
    }

    private void release(Held one) {
        size.decrementAndGet();
        thread.finished();
        thread.soon(one.job());
    }
}
