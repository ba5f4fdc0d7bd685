package tetra.ss.core.grant;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import tetra.ss.api.service.Action;
import tetra.ss.rig.Rig;

/** Queues up for core's thread again and again, as calls do, and keeps the most work that it ever waited for. */
final class Turns {
    record Longest(long allocatedBytes, long cpuNanos) {}

    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    private final Rig rig;
    private final CompletableFuture<Longest> result = new CompletableFuture<>();
    private final CompletableFuture<Void> begun = new CompletableFuture<>();
    private volatile boolean stopping;
    private Longest longest = new Longest(0, 0);
    private long bytes;
    private long nanos;

    private Turns(Rig rig) {
        this.rig = rig;
    }

    /** The action must not wait for core to be idle. */
    static Longest during(Rig rig, Runnable action) {
        Turns turns = new Turns(rig);
        turns.queue();
        Rig.await(turns.begun);
        try {
            action.run();
        } finally {
            turns.stopping = true;
        }
        return Rig.await(turns.result);
    }

    private void queue() {
        rig.core().contextOf("turns").perform(Rig.DISPATCHER, Action.OPERATION, () -> {
            take();
            return completedFuture(true);
        });
    }

    private void take() {
        if (begun.isDone()) {
            longest = new Longest(
                    Math.max(longest.allocatedBytes(), THREADS.getCurrentThreadAllocatedBytes() - bytes),
                    Math.max(longest.cpuNanos(), THREADS.getCurrentThreadCpuTime() - nanos));
        }
        if (stopping) {
            result.complete(longest);
            return;
        }
        // Leaves the processor to the work that is measured.
        LockSupport.parkNanos(200_000);
        queue();
        bytes = THREADS.getCurrentThreadAllocatedBytes();
        nanos = THREADS.getCurrentThreadCpuTime();
        begun.complete(null);
    }
}
