package tetra.ss.core.run;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import tetra.ss.api.operations.Problem;
import tetra.ss.api.operations.ProblemSource;

/** The thread that notices hangs, wakes the timers, and answers an emergency where core's thread cannot. Thread-safe. */
public final class Watchdog implements ProblemSource {
    private static final int MIN_STUCK_MILLIS = 1_000;
    private static final int TIMEOUTS_UNTIL_A_WORKER_IS_STUCK = 6;

    private static final class PendingAnswer {
        private final Runnable answer;
        private long waitedMillis;

        PendingAnswer(Runnable answer) {
            this.answer = answer;
        }
    }

    private final Thread own = new Thread(this::watch, "tetra-ss watchdog");
    private final Set<PendingAnswer> owed = ConcurrentHashMap.newKeySet();
    private final List<Worker> workers = new CopyOnWriteArrayList<>();
    private final AtomicBoolean timersPosted = new AtomicBoolean();
    private final CoreThread thread;
    private final Timers timers;
    private final Counters counters;
    private final Supplier<Settings> settings;
    private volatile boolean closed;

    public Watchdog(CoreThread thread, Timers timers, Counters counters, Supplier<Settings> settings) {
        this.thread = thread;
        this.timers = timers;
        this.counters = counters;
        this.settings = settings;
    }

    /** Completes an emergency's result with the fallback if core's thread is stuck, or has not done so in time. */
    public <T> void guarantee(CompletableFuture<T> result, Supplier<T> fallback) {
        PendingAnswer one = new PendingAnswer(() -> {
            T answer = fallback.get();
            counters.count("emergency.without-services");
            result.complete(answer);
        });
        owed.add(one);
        result.whenComplete((value, fault) -> owed.remove(one));
    }

    @Override
    public List<Problem> problems() {
        List<Problem> found = new ArrayList<>();
        if (isStuck()) {
            found.add(Problem.critical(
                    "core's thread is stuck, so only emergency calls are answered, and without services",
                    "Take a thread dump. The switch's Directory, Downlink or CallControl may be blocking it"));
        }
        long limit = (long) TIMEOUTS_UNTIL_A_WORKER_IS_STUCK * settings.get().requestTimeoutMillis();
        for (Worker worker : workers) {
            if (worker.stall().stalledMillis() >= limit) {
                found.add(Problem.warning(
                        "the thread \"" + worker.name() + "\" has been at one job for over " + limit
                                + " ms, and other work waits behind it",
                        "If this lasts, take a thread dump and restart core"));
            }
        }
        return found;
    }

    public Worker watching(Worker worker) {
        workers.add(worker);
        return worker;
    }

    public void start() {
        own.setDaemon(true);
        own.start();
    }

    public void close() {
        closed = true;
        own.interrupt();
        owed.forEach(one -> one.answer.run());
    }

    private boolean isStuck() {
        return thread.stall().stalledMillis()
                >= Math.max(MIN_STUCK_MILLIS, 2L * settings.get().hangMillis());
    }

    private void watch() {
        while (!closed) {
            try {
                TimeUnit.MILLISECONDS.sleep(CoreThread.TICK_MILLIS);
                tick();
            } catch (InterruptedException expected) {
                // Core is closing, or a host's callback left the thread interrupted.
            } catch (Throwable e) {
                timersPosted.set(false);
                thread.report(e);
            }
        }
    }

    /** Emergencies come first, since a later step may fail. */
    private void tick() {
        thread.stall().tick();
        Settings now = settings.get();
        for (PendingAnswer one : owed) {
            one.waitedMillis += CoreThread.TICK_MILLIS;
            if (isStuck() || one.waitedMillis > (long) now.requestTimeoutMillis() + now.hangMillis()) {
                one.answer.run();
            }
        }
        thread.checkForHang(now.hangMillis());
        workers.forEach(worker -> worker.stall().tick());
        if (timers.anyDue() && !timersPosted.getAndSet(true)) {
            thread.post(() -> {
                timersPosted.set(false);
                timers.fireDue();
            });
        }
    }
}
