package tetra.ss.bench.national;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.Descriptor;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.service.ServiceRuntime;
import tetra.ss.api.service.SupplementaryService;
import tetra.ss.codec.ss.SsType;

/**
 * Measures how long core's thread is held. It is a service that asks for a turn half a millisecond after its last one,
 * and notes how long it waits, as a call would.
 */
final class HoldMeter implements SupplementaryService, AutoCloseable {
    /**
     * The longest wait, in milliseconds. Each figure is a maximum of its own.
     *
     * @param outsideCollections wall time without the collector's pauses
     * @param cpu the processor time of core's thread
     */
    record Hold(double wall, double outsideCollections, double cpu) {
        static final Hold NONE = new Hold(0, 0, 0);

        Hold max(Hold other) {
            return new Hold(
                    Math.max(wall, other.wall),
                    Math.max(outsideCollections, other.outsideCollections),
                    Math.max(cpu, other.cpu));
        }
    }

    private record Reading(long thread, long wallNanos, long cpuNanos, long collectionMillis) {}

    static final String NAME = "hold-meter";

    private static final long PAUSE_NANOS = 500_000;
    private static final Requester USER = Requester.trusted(Country.NETWORK.tsi(1));
    private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();
    private static final List<GarbageCollectorMXBean> COLLECTORS = ManagementFactory.getGarbageCollectorMXBeans();

    private final FelixSwitch host;
    private final AtomicReference<Hold> longest = new AtomicReference<>(Hold.NONE);
    private final AtomicLong turns = new AtomicLong();
    private final Thread asker = new Thread(this::ask, NAME);
    private volatile boolean closed;
    private volatile long coreThread = Thread.currentThread().getId();

    HoldMeter(FelixSwitch host) {
        this.host = host;
        asker.setDaemon(true);
        asker.start();
    }

    @Override
    public Descriptor descriptor() {
        return Descriptor.proprietary(NAME, SsType.of(63), 0);
    }

    @Override
    public Optional<Set<CallEvent.Kind>> callEvents() {
        return Optional.of(Set.of());
    }

    /** Returns the longest wait since it was last asked. */
    Hold take() {
        // The turn that is being waited for may be the longest.
        for (long before = turns.get(); turns.get() == before; LockSupport.parkNanos(PAUSE_NANOS)) {
            Figures.check(asker.isAlive(), "the meter has stopped");
        }
        return longest.getAndSet(Hold.NONE);
    }

    @Override
    public void close() throws InterruptedException {
        closed = true;
        asker.join();
    }

    private void ask() {
        while (!closed) {
            LockSupport.parkNanos(PAUSE_NANOS);
            // Core is looked up each time, since keeping an old one would keep its tables in the heap.
            host.find(ServiceRuntime.class).ifPresent(this::waitForTurn);
        }
    }

    private void waitForTurn(ServiceRuntime runtime) {
        ServiceContext context = runtime.contextOf(NAME);
        Reading asked = read(coreThread);
        Reading served;
        try {
            served = context.perform(
                            USER,
                            Action.TERMINATION,
                            () -> completedFuture(read(Thread.currentThread().getId())))
                    .toCompletableFuture()
                    .join();
        } catch (CompletionException e) {
            Figures.check(e.getCause() instanceof RefusedException, e.toString());
            // Core is being replaced.
            return;
        }
        if (served.thread() != asked.thread()) {
            // The first turn on a core. A thread that was lost to a hang shows in core's counters.
            coreThread = served.thread();
            return;
        }
        double wall = (served.wallNanos() - asked.wallNanos()) / 1e6;
        Hold hold = new Hold(
                wall,
                wall - (served.collectionMillis() - asked.collectionMillis()),
                (served.cpuNanos() - asked.cpuNanos()) / 1e6);
        longest.accumulateAndGet(hold, Hold::max);
        turns.incrementAndGet();
    }

    private static Reading read(long thread) {
        long collecting = 0;
        for (GarbageCollectorMXBean collector : COLLECTORS) {
            collecting += collector.getCollectionTime();
        }
        return new Reading(thread, System.nanoTime(), THREADS.getThreadCpuTime(thread), collecting);
    }
}
