package tetra.ss.core.registry;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Place;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.service.Descriptor;
import tetra.ss.api.service.SupplementaryService;
import tetra.ss.core.run.CoreThread;
import tetra.ss.core.run.Engine;
import tetra.ss.core.run.Faults;
import tetra.ss.core.run.Timers;

/** The place of one service name, which outlives the bundles that fill it. Changed on core's thread alone. */
public final class Slot {
    private static final Logger LOG = LoggerFactory.getLogger(Slot.class);

    private static final long FIRST_QUARANTINE_MILLIS = 5_000;
    private static final int MOST_DOUBLINGS = 7;

    /** One registered instance. */
    private final class Instance implements CoreThread.Overseer {
        private final SupplementaryService service;
        private final Descriptor descriptor;
        private final AtomicInteger hungHooks = new AtomicInteger();
        private volatile boolean quarantined;
        private int hangs;

        Instance(SupplementaryService service, Descriptor descriptor) {
            this.service = service;
            this.descriptor = descriptor;
        }

        @Override
        public void hung(StackTraceElement[] where) {
            hungHooks.incrementAndGet();
            quarantined = true;
            reportHang(where);
            engine.thread()
                    .post(() -> engine.timers().after(engine.settings().holdMillis(), () -> {
                        if (hungHooks.get() > 0 && equals(current)) {
                            lost.accept(Slot.this);
                        }
                    }));
        }

        @Override
        public void threw(Throwable fault) {
            reportFault(fault);
        }

        @Override
        public void returned() {
            hungHooks.decrementAndGet();
            // The watchdog's interrupt may be all that freed it, and the next event would stall everyone again.
            engine.thread()
                    .post(() -> engine.timers()
                            .after(FIRST_QUARANTINE_MILLIS << Math.min(hangs++, MOST_DOUBLINGS), () -> {
                                quarantined = false;
                                if (equals(current)) {
                                    takeCharge();
                                }
                            }));
        }
    }

    private final String name;
    private final Engine engine;
    private final Consumer<Slot> lost;
    private final List<Instance> instances = new ArrayList<>();
    private final List<Consumer<SupplementaryService>> undelivered = new ArrayList<>();
    private volatile @Nullable Instance current;
    private volatile @Nullable Descriptor descriptor;
    private volatile Timers.@Nullable Timer hold;

    /** @param lost told when a hook has hung for the whole hold time */
    Slot(String name, Engine engine, Consumer<Slot> lost) {
        this.lost = lost;
        this.name = name;
        this.engine = engine;
    }

    public String name() {
        return name;
    }

    /** Returns what the service last said of itself, even if it has gone since. */
    public Optional<Descriptor> descriptor() {
        return Optional.ofNullable(descriptor);
    }

    public boolean has(Descriptor.Trait trait) {
        return descriptor().filter(known -> known.has(trait)).isPresent();
    }

    /** Tells whether there is an instance that is not stuck. */
    public boolean isUsable() {
        Instance instance = current;
        return instance != null && !instance.quarantined;
    }

    /** Calls a hook; see {@link CoreThread#runForeign} for why this must end the task. */
    public <T> void call(Function<SupplementaryService, T> hook, Consumer<T> then, Consumer<Throwable> failed) {
        Instance instance = current;
        if (instance == null || !isUsable()) {
            failed.accept(new RefusedException(Refusal.FAILED, "the service is absent or hangs"));
        } else {
            engine.thread().runForeign(() -> hook.apply(instance.service), instance, then, failed);
        }
    }

    /**
     * Has a service that {@link #isUsable} decide, at its place in table 1 or else after it.
     *
     * @return null if {@code failed} has taken over, and the task must end
     */
    public @Nullable Decision decide(@Nullable Place place, CallEvent event, Consumer<Throwable> failed) {
        Instance instance = requireNonNull(current);
        return engine.thread()
                .runForeign(
                        () -> place == null ? instance.service.decide(event) : instance.service.decideAt(place, event),
                        instance,
                        failed);
    }

    /** Calls a hook that answers with a stage. */
    public <T> void callAndSettle(
            int withinMillis,
            Function<SupplementaryService, CompletionStage<T>> hook,
            Consumer<T> then,
            Consumer<Throwable> failed) {
        Consumer<T> checked = value -> {
            if (value == null) {
                reporting(failed).accept(new NullPointerException("a service's stage gave null"));
            } else {
                then.accept(value);
            }
        };
        call(hook, stage -> engine.settle(withinMillis, stage, checked, reporting(failed)), failed);
    }

    /** Runs code that some version of the service handed over, whether or not that version is still registered. */
    public <T> void run(Supplier<T> code, Consumer<T> then, Consumer<Throwable> failed) {
        if (current != null) {
            call(unused -> code.get(), then, failed);
            return;
        }
        CoreThread.Overseer departed = new CoreThread.Overseer() {
            @Override
            public void hung(StackTraceElement[] where) {
                reportHang(where);
            }

            @Override
            public void threw(Throwable fault) {
                reportFault(fault);
            }

            @Override
            public void returned() {
                LOG.info("A departed version of {} has stopped hanging", name);
            }
        };
        engine.thread().runForeign(code, departed, then, failed);
    }

    /** Returns a stage for the service to wait on. It must be ended with {@link #resume}. */
    public <T> CompletableFuture<T> awaited() {
        CompletableFuture<T> awaited = new CompletableFuture<>();
        engine.inFlight().begin(awaited);
        return awaited;
    }

    /** Completes a stage that the service waits on, which runs the service's continuations. */
    public <T> void resume(CompletableFuture<T> awaited, T value, @Nullable Throwable fault) {
        engine.thread()
                .soon(() -> run(
                        () -> fault == null
                                ? awaited.complete(value)
                                : awaited.completeExceptionally(Faults.cause(fault)),
                        unused -> engine.inFlight().end(awaited),
                        unused -> engine.inFlight().end(awaited)));
    }

    /** Calls a hook that returns nothing, after whatever is held. A service that is not there misses it. */
    public void tell(Consumer<SupplementaryService> hook) {
        engine.thread().soon(() -> engine.gate().pass(() -> deliver(hook)));
    }

    /** As {@link #tell}, but a service that is not there gets it when it is back. */
    public void tellEventually(Consumer<SupplementaryService> hook) {
        engine.gate().pass(() -> {
            if (isUsable()) {
                deliver(hook);
            } else {
                undelivered.add(hook);
            }
        });
    }

    /** Counts and logs a bug in the service, then passes it on. */
    public Consumer<Throwable> reporting(Consumer<Throwable> failed) {
        return fault -> {
            reportFault(fault);
            failed.accept(fault);
        };
    }

    /** Tells whether the service is absent, and no longer awaited. */
    public boolean isGone() {
        return !isFilled() && !isAway();
    }

    boolean isFilled() {
        return current != null;
    }

    boolean isAway() {
        return hold != null;
    }

    /** Sets or ends the wait for the service's return. */
    void holdUntil(Timers.@Nullable Timer timer) {
        Timers.Timer earlier = hold;
        if (earlier != null) {
            earlier.cancel();
        }
        hold = timer;
    }

    /** Adds an instance, or replaces its descriptor. */
    void fill(SupplementaryService service, Descriptor described) {
        int at = indexOf(service);
        if (at < 0) {
            instances.add(new Instance(service, described));
        } else {
            instances.set(at, new Instance(service, described));
        }
        handOver();
    }

    /** Removes an instance, and tells whether it was here. */
    boolean vacate(SupplementaryService service) {
        int at = indexOf(service);
        if (at >= 0) {
            instances.remove(at);
            handOver();
        }
        return at >= 0;
    }

    private int indexOf(SupplementaryService service) {
        return IntStream.range(0, instances.size())
                .filter(at -> instances.get(at).service == service)
                .findFirst()
                .orElse(-1);
    }

    private void handOver() {
        Instance before = current;
        Instance after = instances.isEmpty() ? null : instances.get(instances.size() - 1);
        current = after;
        if (after == null) {
            return;
        }
        descriptor = after.descriptor;
        if (before == null || before.service != after.service) {
            takeCharge();
        }
    }

    private void takeCharge() {
        engine.thread().soon(() -> deliver(SupplementaryService::started));
        undelivered.forEach(hook -> engine.thread().soon(() -> tellEventually(hook)));
        undelivered.clear();
    }

    private void deliver(Consumer<SupplementaryService> hook) {
        call(
                service -> {
                    hook.accept(service);
                    return true;
                },
                unused -> {},
                unused -> {});
    }

    private void reportFault(Throwable fault) {
        if (!Faults.isExpected(fault)) {
            report("faults." + name, Faults.cause(fault));
        }
    }

    private void reportHang(StackTraceElement[] where) {
        Throwable hang = new IllegalStateException("a hook does not return");
        hang.setStackTrace(where);
        report("hangs." + name, hang);
    }

    /** Logs the 1st, 2nd, 4th, 8th and so on, so that a service that always throws cannot flood the log. */
    private void report(String counter, Throwable fault) {
        long count = engine.counters().count(counter);
        if (Long.bitCount(count) != 1) {
            return;
        }
        Throwable shown = fault;
        if (descriptor == null || has(Descriptor.Trait.CONFIDENTIAL)) {
            shown = new IllegalStateException(fault.getClass().getName() + ", message withheld");
            shown.setStackTrace(fault.getStackTrace());
        }
        LOG.error("Service {} was passed over ({} is {})", name, counter, count, shown);
    }
}
