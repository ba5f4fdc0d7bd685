package tetra.ss.core.run;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tetra.ss.api.host.SwitchClock;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;

/** The machinery that every part of core shares. */
public final class Engine implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Engine.class);
    private static final int MAX_BACKGROUND_JOBS = 1_000;
    private static final int MAX_CALLBACKS = 100_000;
    private static final int TIMER_SLICES_PER_HANG = 50;
    private static final int CLOSING_SECONDS = 5;
    private static final int MAX_DRAIN_MILLIS = 2_000;

    private final Counters counters = new Counters();
    private final CoreThread thread = new CoreThread(counters);
    private final InFlight inFlight = new InFlight(thread);
    private final Map<String, Worker> servicesWorkers = new ConcurrentHashMap<>();
    private final Set<Runnable> deadlines = new LinkedHashSet<>();
    private final AtomicInteger waiting = new AtomicInteger();
    private final Watchdog watchdog;
    private final Worker background;
    private final Worker callbacks;
    private final SwitchClock clock;
    private final Timers timers;
    private final HoldGate gate;
    private volatile Settings settings;

    public Engine(SwitchClock clock, Settings settings) {
        this.clock = clock;
        this.settings = settings;
        timers = new Timers(clock, thread, () -> this.settings.hangMillis() / TIMER_SLICES_PER_HANG);
        // Half, so that a full gate lets the oldest through before anything new is turned away.
        gate = new HoldGate(thread, counters, () -> this.settings.maxWaiting() / 2);
        watchdog = new Watchdog(thread, timers, counters, () -> this.settings);
        background = watchdog.watching(new Worker("tetra-ss background", MAX_BACKGROUND_JOBS, counters));
        callbacks = watchdog.watching(new Worker("tetra-ss callbacks", MAX_CALLBACKS, counters));
    }

    public void start() {
        thread.start();
        watchdog.start();
    }

    public CoreThread thread() {
        return thread;
    }

    public Watchdog watchdog() {
        return watchdog;
    }

    public Timers timers() {
        return timers;
    }

    public HoldGate gate() {
        return gate;
    }

    public InFlight inFlight() {
        return inFlight;
    }

    public Counters counters() {
        return counters;
    }

    public Worker background() {
        return background;
    }

    /** Returns a service's own worker, so that one whose work blocks or floods holds up nobody else's. */
    public Worker backgroundOf(String service) {
        return servicesWorkers.computeIfAbsent(
                service,
                name -> watchdog.watching(new Worker("tetra-ss background " + name, MAX_BACKGROUND_JOBS, counters)));
    }

    public SwitchClock clock() {
        return clock;
    }

    public Settings settings() {
        return settings;
    }

    public void apply(Settings changed) {
        settings = changed;
    }

    /**
     * Takes in outside work, which counts against the limit until its result is complete.
     *
     * @param vital whether to take it past the limit too
     * @return false if it was turned away
     */
    public boolean admit(boolean vital, CompletableFuture<?> result, Runnable work) {
        boolean admitted = admit(vital, () -> {
            thread.onFailure(fault -> result.completeExceptionally(Faults.ofCore(fault)));
            work.run();
        });
        if (admitted) {
            result.whenComplete((value, fault) -> answered());
        }
        return admitted;
    }

    /** Likewise, for work that says itself when it is {@link #answered}. */
    public boolean admit(boolean vital, Runnable work) {
        try {
            if ((waiting.incrementAndGet() <= settings.maxWaiting() || vital) && thread.post(work)) {
                return true;
            }
        } catch (VirtualMachineError e) {
            thread.report(e);
        }
        waiting.decrementAndGet();
        counters.count("overload");
        return false;
    }

    public void answered() {
        waiting.decrementAndGet();
    }

    /** Runs a Java caller's operation on core's thread, and completes the result where a callback may block. */
    public <T> CompletionStage<T> serve(Consumer<CompletableFuture<T>> operation) {
        CompletableFuture<T> inner = new CompletableFuture<>();
        CompletableFuture<T> outer = new CompletableFuture<>();
        inner.whenComplete((value, fault) -> callbacks.runOrElseInline(() -> {
            if (fault == null) {
                outer.complete(value);
            } else {
                outer.completeExceptionally(Faults.asRefusal(fault));
            }
        }));
        if (!admit(false, inner, () -> operation.accept(inner))) {
            outer.completeExceptionally(new RefusedException(Refusal.BUSY, "core is overloaded or stopping"));
        }
        return outer;
    }

    /** Carries on with a stage's result on core's thread, or with a failure once the request time-out has passed. */
    public <T> void settle(CompletionStage<T> stage, Consumer<T> then, Consumer<Throwable> failed) {
        settle(settings.requestTimeoutMillis(), stage, then, failed);
    }

    public <T> void settle(int withinMillis, CompletionStage<T> stage, Consumer<T> then, Consumer<Throwable> failed) {
        Runnable handlers = thread.keptFailureHandlers();
        // Most answers are ready at once: they need no deadline, and must not queue a second time.
        if (stage instanceof CompletableFuture<T> future && hasValue(future)) {
            thread.soon(() -> {
                handlers.run();
                then.accept(future.join());
            });
            return;
        }
        AtomicBoolean settled = new AtomicBoolean();
        Runnable expire = () -> {
            if (!settled.getAndSet(true)) {
                handlers.run();
                inFlight.end(settled);
                counters.count("timeouts");
                failed.accept(new RefusedException(Refusal.FAILED, "no result within the time limit"));
            }
        };
        Timers.Timer timer = timers.after(withinMillis, () -> {
            deadlines.remove(expire);
            expire.run();
        });
        deadlines.add(expire);
        inFlight.begin(settled);
        stage.whenComplete((value, fault) -> thread.post(() -> {
            timer.cancel();
            deadlines.remove(expire);
            if (settled.getAndSet(true)) {
                return;
            }
            handlers.run();
            inFlight.end(settled);
            if (fault == null) {
                then.accept(value);
            } else {
                failed.accept(fault);
            }
        }));
    }

    public CompletableFuture<Void> idle() {
        CompletableFuture<Void> idle = new CompletableFuture<>();
        boolean posted = thread.post(() -> {
            timers.fireDue();
            thread.whenIdle(idle);
        });
        return posted ? idle : completedFuture(null);
    }

    /** Waits, for part of the hold time at most, until the work that is in flight has ended. */
    public void drain() {
        CountDownLatch drained = new CountDownLatch(1);
        try {
            // Twice, because a continuation may begin one more piece of work.
            if (thread.post(() -> inFlight.afterThese(() -> inFlight.afterThese(drained::countDown)))
                    && !drained.await(Math.min(settings.holdMillis() / 2, MAX_DRAIN_MILLIS), TimeUnit.MILLISECONDS)) {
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
            thread.post(() -> List.copyOf(deadlines).forEach(thread::soon));
            idle().get(CLOSING_SECONDS, TimeUnit.SECONDS);
        } catch (ExecutionException | TimeoutException e) {
            LOG.warn("Core stops with work unfinished");
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        thread.close();
        watchdog.close();
        background.close();
        servicesWorkers.values().forEach(Worker::close);
        callbacks.close();
    }

    /** A subclass, such as a minimal stage, may refuse the question. */
    private static boolean hasValue(CompletableFuture<?> future) {
        return future.getClass() == CompletableFuture.class && future.isDone() && !future.isCompletedExceptionally();
    }
}
