package tetra.ss.core;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tetra.ss.api.host.SwitchClock;
import tetra.ss.core.run.Admission;
import tetra.ss.core.run.CoreThread;
import tetra.ss.core.run.Counters;
import tetra.ss.core.run.Deadlines;
import tetra.ss.core.run.HoldGate;
import tetra.ss.core.run.InFlight;
import tetra.ss.core.run.ServiceWorkers;
import tetra.ss.core.run.Settings;
import tetra.ss.core.run.Timers;
import tetra.ss.core.run.Watchdog;
import tetra.ss.core.run.Worker;

/** Builds, starts and stops core's threads and queues. Only the wiring sees it: each class is given the parts that it uses. */
final class Engine implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Engine.class);
    private static final int MAX_BACKGROUND_JOBS = 1_000;
    private static final int MAX_CALLBACKS = 100_000;
    private static final int TIMER_SLICES_PER_HANG = 125;
    private static final int CLOSING_SECONDS = 5;
    private static final int MAX_DRAIN_MILLIS = 2_000;
    private static final int MIN_FINISH_MILLIS = 250;

    final Counters counters = new Counters();
    final CoreThread thread = new CoreThread(counters);
    final InFlight inFlight = new InFlight(thread);
    final Supplier<Settings> settings;
    final SwitchClock clock;
    final Timers timers;
    final HoldGate gate;
    final Watchdog watchdog;
    final Worker background;
    final ServiceWorkers workers;
    final Admission admission;
    final Deadlines deadlines;
    private final Worker callbacks;
    private final AtomicReference<Settings> current;

    Engine(SwitchClock clock, Settings first) {
        this.clock = clock;
        current = new AtomicReference<>(first);
        settings = current::get;
        timers = new Timers(clock, thread, () -> settings.get().hangMillis() / TIMER_SLICES_PER_HANG);
        // Half, so that a full gate lets the oldest through before anything new is turned away.
        gate = new HoldGate(thread, counters, () -> settings.get().maxWaiting() / 2);
        watchdog = new Watchdog(thread, timers, counters, settings);
        background = newWorker("background", MAX_BACKGROUND_JOBS);
        workers = new ServiceWorkers(service -> newWorker("background " + service, MAX_BACKGROUND_JOBS));
        callbacks = newWorker("callbacks", MAX_CALLBACKS);
        admission = new Admission(thread, callbacks, counters, settings);
        deadlines = new Deadlines(thread, timers, inFlight, counters, settings);
    }

    void start() {
        thread.start();
        watchdog.start();
    }

    void apply(Settings changed) {
        current.set(changed);
    }

    CompletableFuture<Void> idle() {
        CompletableFuture<Void> idle = new CompletableFuture<>();
        boolean posted = thread.post(() -> {
            timers.fireDue();
            thread.whenIdle(idle);
        });
        return posted ? idle : completedFuture(null);
    }

    /** Waits, for part of the hold time at most, until the work that is in flight has ended. */
    void drain() {
        CountDownLatch drained = new CountDownLatch(1);
        try {
            // Twice, because a continuation may begin one more piece of work.
            if (thread.post(() -> inFlight.afterThese(() -> inFlight.afterThese(drained::countDown)))
                    && !drained.await(drainMillis(), TimeUnit.MILLISECONDS)) {
                counters.count("drains.unfinished");
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Answers what was accepted, as far as a few seconds allow, and ends the threads. */
    @Override
    public void close() {
        thread.post(gate::open);
        try {
            idle().get(CLOSING_SECONDS, TimeUnit.SECONDS);
            thread.post(deadlines::expireAll);
            idle().get(CLOSING_SECONDS, TimeUnit.SECONDS);
        } catch (ExecutionException | TimeoutException e) {
            LOG.warn("Core stops with work unfinished");
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        stopThreads();
    }

    /** Runs a step on core's thread, and waits, for part of the hold time at most, until no work is left. */
    void finishAfter(Runnable step) {
        long limit = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(Math.max(MIN_FINISH_MILLIS, drainMillis()));
        thread.post(step);
        try {
            // The switch's answers to commands do not count against idleness.
            while (!idle().thenApply(unused -> deadlines.isEmpty())
                    .get(limit - System.nanoTime(), TimeUnit.NANOSECONDS)) {
                TimeUnit.MILLISECONDS.sleep(1);
                if (System.nanoTime() - limit >= 0) {
                    throw new TimeoutException();
                }
            }
        } catch (ExecutionException | TimeoutException e) {
            counters.count("drains.unfinished");
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Ends the threads, and waits until core's own has run what was queued. */
    void stopAndAwait() {
        thread.close();
        try {
            thread.awaitEnd(TimeUnit.SECONDS.toMillis(CLOSING_SECONDS));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        stopThreads();
    }

    private int drainMillis() {
        return Math.min(settings.get().holdMillis() / 2, MAX_DRAIN_MILLIS);
    }

    void stopThreads() {
        thread.close();
        watchdog.close();
        background.close();
        workers.close();
        callbacks.close();
    }

    private Worker newWorker(String name, int maxJobs) {
        return watchdog.watching(new Worker("tetra-ss " + name, maxJobs, counters));
    }
}
