package tetra.ss.core.registry;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Place;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.service.Descriptor;
import tetra.ss.api.service.SupplementaryService;
import tetra.ss.codec.bits.DecodeException;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.core.run.CoreThread;
import tetra.ss.core.run.Counters;
import tetra.ss.core.run.Deadlines;
import tetra.ss.core.run.Faults;
import tetra.ss.core.run.HoldGate;
import tetra.ss.core.run.InFlight;
import tetra.ss.core.run.Settings;
import tetra.ss.core.run.Timers;

/** The place of one service name, which outlives the bundles that fill it. Changed on core's thread alone. */
public final class ServiceSlot {
    private static final long FIRST_QUARANTINE_MILLIS = 5_000;
    private static final int MAX_DOUBLINGS = 7;

    /** One registered instance. */
    private final class Instance {
        private final SupplementaryService service;
        private final Declaration declared;
        private final AtomicInteger hungHooks = new AtomicInteger();
        /** For a request, which a service may refuse by throwing. */
        private final Observer mayRefuse = new Observer(this, Faults::isExpected);
        /** For a question about a PDU, which may be damaged. */
        private final Observer readsPdu = new Observer(this, fault -> Faults.cause(fault) instanceof DecodeException);
        /** For an event or a notice, where nobody is there to take a refusal. */
        private final Observer mustNotThrow = new Observer(this, fault -> false);

        private volatile boolean quarantined;
        private int hangs;

        Instance(SupplementaryService service, Declaration declared) {
            this.service = service;
            this.declared = declared;
        }

        void hung() {
            hungHooks.incrementAndGet();
            quarantined = true;
            thread.post(() -> timers.after(settings.get().holdMillis(), () -> {
                if (hungHooks.get() > 0 && equals(current)) {
                    lost.accept(ServiceSlot.this);
                }
            }));
        }

        void returned() {
            hungHooks.decrementAndGet();
            // The watchdog's interrupt may be all that freed it, and the next event would stall everyone again.
            thread.post(() -> timers.after(FIRST_QUARANTINE_MILLIS << Math.min(hangs++, MAX_DOUBLINGS), () -> {
                quarantined = false;
                if (equals(current)) {
                    takeCharge();
                }
            }));
        }
    }

    /** Watches one kind of hook of an instance, or with none the code of a version that has gone. */
    private final class Observer implements CoreThread.HookObserver {
        private final @Nullable Instance instance;
        private final Predicate<Throwable> allowed;

        Observer(@Nullable Instance instance, Predicate<Throwable> allowed) {
            this.instance = instance;
            this.allowed = allowed;
        }

        @Override
        public void hung(StackTraceElement[] where) {
            if (instance != null) {
                instance.hung();
            }
            faults.hung(where);
        }

        @Override
        public void threw(Throwable fault) {
            if (!allowed.test(fault)) {
                faults.threw(fault);
            }
        }

        @Override
        public void returned() {
            if (instance != null) {
                instance.returned();
            }
        }
    }

    private final CoreThread thread;
    private final Timers timers;
    private final HoldGate gate;
    private final Deadlines deadlines;
    private final InFlight inFlight;
    private final Supplier<Settings> settings;
    private final String name;
    private final Consumer<ServiceSlot> lost;
    private final FaultLog faults;
    private final List<Instance> instances = new ArrayList<>();
    private final List<Consumer<SupplementaryService>> undelivered = new ArrayList<>();
    private volatile @Nullable Instance current;
    private @Nullable Executor resumer;
    private String bundle = "";
    private volatile @Nullable Descriptor descriptor;
    private volatile Optional<RejectionRule> rejectionRule = Optional.empty();
    private Optional<Set<CallEvent.Kind>> awaitedEvents = Optional.empty();
    private volatile Timers.@Nullable Timer hold;

    /** @param lost told when a hook has hung for the whole hold time */
    ServiceSlot(
            String name,
            CoreThread thread,
            Timers timers,
            HoldGate gate,
            Deadlines deadlines,
            InFlight inFlight,
            Counters counters,
            Supplier<Settings> settings,
            Consumer<ServiceSlot> lost) {
        this.thread = thread;
        this.timers = timers;
        this.gate = gate;
        this.deadlines = deadlines;
        this.inFlight = inFlight;
        this.settings = settings;
        this.lost = lost;
        this.name = name;
        faults = new FaultLog(name, counters, () -> descriptor == null || has(Descriptor.Trait.CONFIDENTIAL));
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

    /** Returns what is rejected while the service cannot decide. */
    public Optional<RejectionRule> rejectedWhileFaulty() {
        return rejectionRule;
    }

    /** Asks the service for a short number, on any thread. One that throws has none. */
    public Optional<Tsi> shortNumber(Tsi user, int number) {
        Instance instance = current;
        try {
            return instance == null || instance.quarantined
                    ? Optional.empty()
                    : requireNonNull(instance.service.shortNumber(user, number));
        } catch (RuntimeException | Error e) {
            faults.threw(e);
            return Optional.empty();
        }
    }

    /** Sets the rule as an earlier run of core knew it, or ends it because the operator has removed the service. */
    void rejectWhileFaulty(Optional<RejectionRule> rule) {
        rejectionRule = rule;
    }

    /** Tells whether there is an instance that is not stuck. */
    public boolean isUsable() {
        Instance instance = current;
        return instance != null && !instance.quarantined;
    }

    /** Returns what the instance in charge has declared. */
    Optional<Declaration> declared() {
        return Optional.ofNullable(current).map(instance -> instance.declared);
    }

    /** Calls a hook that may find a PDU damaged; see {@link CoreThread#runForeign} for why this must end the task. */
    public <T> void call(Function<SupplementaryService, T> hook, Consumer<T> then, Consumer<Throwable> failed) {
        call(instance -> instance.readsPdu, hook, then, failed);
    }

    /**
     * Has a service that {@link #isUsable} decide, at its place in table 1 or else after it.
     *
     * @return null if {@code failed} has taken over, and the task must end
     */
    public @Nullable Decision decide(@Nullable Place place, CallEvent event, Consumer<Throwable> failed) {
        Instance instance = requireNonNull(current);
        return thread.runForeign(
                () -> place == null ? instance.service.decide(event) : instance.service.decideAt(place, event),
                instance.mustNotThrow,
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
        call(
                instance -> instance.mayRefuse,
                hook,
                stage -> deadlines.settle(withinMillis, stage, checked, reporting(failed)),
                failed);
    }

    /** Runs code that some version of the service handed over, whether or not that version is still registered. */
    public <T> void run(Supplier<T> code, Consumer<T> then, Consumer<Throwable> failed) {
        if (current != null) {
            call(instance -> instance.mayRefuse, unused -> code.get(), then, failed);
            return;
        }
        thread.runForeign(code, new Observer(null, Faults::isExpected), then, failed);
    }

    /** Runs a step of one request. Each stage that it waits on is then completed through the same executor. */
    public void resumeThrough(Executor request, Runnable step) {
        Executor outer = resumer;
        resumer = request;
        try {
            step.run();
        } finally {
            resumer = outer;
        }
    }

    /** Returns the executor of the step that is running, if it has one. */
    public @Nullable Executor resumer() {
        return resumer;
    }

    /** Returns a stage for the service to wait on. It must be ended with {@link #resume}. */
    public <T> CompletableFuture<T> awaited() {
        CompletableFuture<T> awaited = resumer == null ? new CompletableFuture<>() : new ResumedFuture<>(resumer);
        inFlight.begin(awaited);
        return awaited;
    }

    /** Completes a stage that the service waits on, which runs the service's continuations. */
    public <T> void resume(CompletableFuture<T> awaited, T value, @Nullable Throwable fault) {
        thread.soon(() -> run(
                () -> fault == null ? awaited.complete(value) : awaited.completeExceptionally(Faults.cause(fault)),
                unused -> inFlight.end(awaited),
                unused -> inFlight.end(awaited)));
    }

    /** Calls a hook that returns nothing, after whatever is held for the service. A service that is not there misses it. */
    public void tell(Consumer<SupplementaryService> hook) {
        thread.soon(() -> gate.pass(this::isAway, () -> deliver(hook)));
    }

    /** Has the instance in charge derive everything anew, ahead of the work that is held. */
    public void startAgain() {
        thread.soon(() -> deliver(SupplementaryService::started));
    }

    /** As {@link #tell}, but a service that is not there gets it when it is back. */
    public void tellEventually(Consumer<SupplementaryService> hook) {
        gate.pass(this::isAway, () -> {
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
            if (!Faults.isExpected(fault)) {
                faults.threw(fault);
            }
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

    /** Tells whether the service is absent, and still awaited. */
    public boolean isAway() {
        return hold != null;
    }

    /** Returns the events that wait while it is away; empty if all work does. */
    Optional<Set<CallEvent.Kind>> awaitedEvents() {
        return awaitedEvents;
    }

    /** Sets them as an earlier run of core knew them. */
    void expect(Optional<Set<CallEvent.Kind>> events) {
        awaitedEvents = events;
    }

    /** Sets or ends the wait for the service's return. */
    void holdUntil(Timers.@Nullable Timer timer) {
        Timers.Timer earlier = hold;
        if (earlier != null) {
            earlier.cancel();
        }
        hold = timer;
    }

    /** Adds an instance, or replaces its declaration. */
    void fill(SupplementaryService service, Declaration described, String fromBundle) {
        bundle = fromBundle;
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
        descriptor = after.declared.descriptor();
        rejectionRule = RejectionRule.of(after.declared.descriptor(), bundle);
        awaitedEvents = after.declared.awaitedEvents();
        if (before == null || before.service != after.service) {
            takeCharge();
        }
    }

    private void takeCharge() {
        thread.soon(() -> deliver(SupplementaryService::started));
        undelivered.forEach(hook -> thread.soon(() -> tellEventually(hook)));
        undelivered.clear();
    }

    private void deliver(Consumer<SupplementaryService> hook) {
        call(
                instance -> instance.mustNotThrow,
                service -> {
                    hook.accept(service);
                    return true;
                },
                unused -> {},
                unused -> {});
    }

    private <T> void call(
            Function<Instance, Observer> kind,
            Function<SupplementaryService, T> hook,
            Consumer<T> then,
            Consumer<Throwable> failed) {
        Instance instance = current;
        if (instance == null || !isUsable()) {
            failed.accept(new RefusedException(Refusal.FAILED, "the service is absent or hangs"));
        } else {
            thread.runForeign(() -> hook.apply(instance.service), kind.apply(instance), then, failed);
        }
    }
}
