package tetra.ss.core.run;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;

/**
 * The thread that runs core and every service's hooks.
 *
 * <p>A Java thread cannot be stopped, so when a hook hangs the watchdog leaves the thread to it and starts another.
 * Whatever was on the old stack is lost. That is why {@link #runForeign} takes its continuations as arguments, and why
 * it must be the last thing that a task does: queue each piece of a loop with {@link #soon} instead.
 *
 * <p>Nothing that a task throws ends the thread. A task that owes an answer names what to do then with {@link #onFailure}.
 */
public final class CoreThread {
    /** How often the watchdog looks, and so the resolution of timers. */
    public static final int TICK_MILLIS = 20;

    private static final long TICK_NANOS = TimeUnit.MILLISECONDS.toNanos(TICK_MILLIS);
    private static final int MAX_TRIES_WITHOUT_MEMORY = 30_000 / TICK_MILLIS;

    private static final Logger LOG = LoggerFactory.getLogger(CoreThread.class);

    /** What is told when foreign code throws, when it hangs, and when it returns after all. */
    public interface HookObserver {
        void hung(StackTraceElement[] where);

        void returned();

        /** Called on core's thread, before the continuation. */
        void threw(Throwable fault);
    }

    private record Foreign(HookObserver listener, Consumer<Throwable> failed) {}

    private final Mailbox mailbox = new Mailbox();
    private final Deque<Runnable> next = Mailbox.newQueue();
    private final List<CompletableFuture<Void>> awaitingIdle = new ArrayList<>();
    private final AtomicReference<@Nullable Foreign> running = new AtomicReference<>();
    private final List<Consumer<Throwable>> failureHandlers = new ArrayList<>(4);
    private final StallMeter stall = new StallMeter();
    private final Counters counters;
    private volatile Thread current = newThread();
    private Deque<Runnable> taken = Mailbox.newQueue();
    /** What the last task threw, until its failure handlers have run. */
    private @Nullable Throwable unhandled;

    private int triesToHandle;
    private int outstanding;
    private @Nullable Foreign seenByWatchdog;
    private int seenForTicks;

    public CoreThread(Counters counters) {
        this.counters = counters;
    }

    public void start() {
        current.start();
    }

    /** Queues a task from any thread. Returns false, having dropped it, once core has closed. */
    public boolean post(Runnable task) {
        return mailbox.post(task);
    }

    /** Queues a task from this thread, ahead of everything that other threads have posted. */
    public void soon(Runnable task) {
        next.add(task);
    }

    /** Queues a task from this thread behind what others have posted, so that a backlog holds up no call. */
    public void later(Runnable task) {
        if (!post(task)) {
            soon(task);
        }
    }

    /** Names what to do if the rest of this task throws. It may find its answer given already, and runs again if it runs out of memory. */
    public void onFailure(Consumer<Throwable> handler) {
        if (!failureHandlers.contains(handler)) {
            failureHandlers.add(handler);
        }
    }

    /** Returns a step that puts the handlers of this task in place again, in a task that carries on its work. */
    Runnable keptFailureHandlers() {
        List<Consumer<Throwable>> kept = List.copyOf(failureHandlers);
        return () -> kept.forEach(this::onFailure);
    }

    /** Tells whether a task queued with {@link #soon} would be the very next. */
    public boolean hasNothingAhead() {
        return next.isEmpty();
    }

    /** Refuses a caller on another thread, the one left to a hung hook included. */
    public void requireCurrent() {
        if (!Thread.currentThread().equals(current)) {
            throw new IllegalStateException("only core's thread may do this");
        }
    }

    /** Runs a service's code, and then exactly one of the continuations. */
    public <T> void runForeign(Supplier<T> code, HookObserver listener, Consumer<T> then, Consumer<Throwable> failed) {
        T result = runForeign(code, listener, failed);
        if (result != null) {
            then.accept(result);
        }
    }

    /** Returns the result of a service's code, or null if the continuation has taken over and the task must end. */
    public <T> @Nullable T runForeign(Supplier<T> code, HookObserver listener, Consumer<Throwable> failed) {
        Foreign foreign = new Foreign(listener, failed);
        running.setRelease(foreign);
        T result = null;
        Throwable fault = null;
        try {
            result = requireNonNull(code.get(), "a service returned null");
        } catch (Throwable e) {
            fault = e;
        }
        if (!running.compareAndSet(foreign, null)) {
            // The watchdog holds the lock until it has named the new thread, which the loop must see.
            synchronized (this) {
                listener.returned();
            }
            return null;
        }
        if (fault != null) {
            listener.threw(fault);
            failed.accept(fault);
        }
        return result;
    }

    /** Carries on here when another thread's work ends. Core is not idle until then. */
    public <T> void await(CompletionStage<T> work, BiConsumer<T, @Nullable Throwable> then) {
        working();
        work.whenComplete((result, fault) -> post(() -> {
            finished();
            then.accept(result, fault);
        }));
    }

    /** Keeps core from counting as idle until {@link #finished}. */
    public void working() {
        outstanding++;
    }

    public void finished() {
        outstanding--;
    }

    /** Completes a future when nothing is queued or outstanding. */
    public void whenIdle(CompletableFuture<Void> idle) {
        awaitingIdle.add(idle);
    }

    /** The watchdog's look. It counts ticks, not time, so that a pause of the whole JVM is not taken for a hang. */
    public void checkForHang(int hangMillis) {
        if (current.getState() == Thread.State.NEW) {
            // The system had no thread to spare at the last look.
            current.start();
        }
        Foreign now = running.get();
        @SuppressWarnings("ReferenceEquality") // the same run of a hook, not an equal one
        boolean same = now == seenByWatchdog;
        seenForTicks = same ? seenForTicks + 1 : 0;
        seenByWatchdog = now;
        if (now == null || (long) seenForTicks * TICK_MILLIS < hangMillis) {
            return;
        }
        Thread stuck = current;
        StackTraceElement[] where = stuck.getStackTrace();
        Thread successor = newThread();
        synchronized (this) {
            if (!running.compareAndSet(now, null)) {
                return;
            }
            current = successor;
        }
        try {
            AbandonedThread.awaitOutsideCore(stuck);
            now.listener().hung(where);
            // The very next task, so the failure handlers of the one that hangs are still in place for it.
            next.addFirst(() -> now.failed().accept(new RefusedException(Refusal.FAILED, "the service hangs")));
        } catch (Throwable e) {
            unhandled = e;
            report(e);
        } finally {
            stuck.interrupt();
            successor.start();
        }
    }

    StallMeter stall() {
        return stall;
    }

    /** Counts a failure of core's own code, and logs the 1st, 2nd, 4th and so on. It throws nothing. */
    void report(Throwable fault) {
        try {
            long count = counters.count("faults.core");
            if (Long.bitCount(count) == 1) {
                LOG.error("Core failed, and carries on (faults.core is {})", count, fault);
            }
        } catch (Throwable expected) {
            // There is no memory even for that.
        }
    }

    /** Runs what is queued, and lets the thread end. */
    public void close() {
        mailbox.close();
    }

    /** Waits for the end of a thread that was closed. Whoever has waited may then read its tables. */
    public void awaitEnd(long millis) throws InterruptedException {
        current.join(millis);
    }

    private Thread newThread() {
        Thread thread = new Thread(this::loop, "tetra-ss core");
        thread.setDaemon(true);
        return thread;
    }

    private void loop() {
        while (Thread.currentThread().equals(current)) {
            try {
                if (unhandled != null) {
                    runFailureHandlers(unhandled);
                } else if (!next.isEmpty() || !taken.isEmpty() || takeMail()) {
                    runOne();
                } else {
                    reportIdle();
                    return;
                }
            } catch (Throwable e) {
                if (Thread.currentThread().equals(current) && unhandled == null) {
                    unhandled = e;
                }
                report(e);
            }
        }
    }

    /** Waits for tasks; false if there will be no more. */
    private boolean takeMail() {
        if (!awaitingIdle.isEmpty() && outstanding == 0 && mailbox.isEmpty()) {
            reportIdle();
        }
        if (next.isEmpty()) {
            taken = mailbox.exchange(taken);
        }
        return !taken.isEmpty() || !next.isEmpty();
    }

    /** A method of its own, so that no finished task, and with it an old bundle's classes, stays on the stack. */
    private void runOne() {
        stall.begin();
        // A service may have left the thread interrupted.
        Thread.interrupted();
        (next.isEmpty() ? taken : next).remove().run();
        if (Thread.currentThread().equals(current)) {
            endTask();
        }
    }

    /** If memory runs out again, the loop comes back here. To give up would leave a call or a user waiting for good. */
    private void runFailureHandlers(Throwable fault) {
        if (triesToHandle++ > 0) {
            LockSupport.parkNanos(TICK_NANOS);
        }
        while (!failureHandlers.isEmpty() && triesToHandle <= MAX_TRIES_WITHOUT_MEMORY) {
            int last = failureHandlers.size() - 1;
            try {
                failureHandlers.get(last).accept(fault);
            } catch (RuntimeException | LinkageError | AssertionError lasting) {
                report(lasting);
            }
            failureHandlers.remove(last);
        }
        unhandled = null;
        triesToHandle = 0;
        endTask();
    }

    private void endTask() {
        failureHandlers.clear();
        stall.end();
    }

    private void reportIdle() {
        awaitingIdle.forEach(idle -> idle.complete(null));
        awaitingIdle.clear();
    }
}
