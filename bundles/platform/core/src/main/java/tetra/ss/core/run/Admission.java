package tetra.ss.core.run;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Supplier;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;

/** Lets outside work on to core's thread, up to {@code maxWaiting} pieces at once. Thread-safe. */
public final class Admission {
    private final AtomicInteger waiting = new AtomicInteger();
    private final CoreThread thread;
    private final Worker callbacks;
    private final Counters counters;
    private final Supplier<Settings> settings;
    private volatile boolean refusesJavaCalls;

    public Admission(CoreThread thread, Worker callbacks, Counters counters, Supplier<Settings> settings) {
        this.thread = thread;
        this.callbacks = callbacks;
        this.counters = counters;
        this.settings = settings;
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
            // whenComplete would wrap a service's fault, and so run its toString on the caller's thread.
            result.handle((value, fault) -> {
                answered();
                return null;
            });
        }
        return admitted;
    }

    /** Likewise, for work that says itself when it is {@link #answered}. */
    public boolean admit(boolean vital, Runnable work) {
        try {
            if ((waiting.incrementAndGet() <= settings.get().maxWaiting() || vital) && thread.post(work)) {
                return true;
            }
        } catch (VirtualMachineError e) {
            thread.report(e);
        }
        waiting.decrementAndGet();
        counters.count("overload");
        return false;
    }

    /** Their code cannot be handed over, so none may begin while core finishes its work. */
    public void refuseJavaCalls() {
        refusesJavaCalls = true;
    }

    /** Counts work of core's own, which must end in {@link #answered} too. */
    public void admitOwn() {
        waiting.incrementAndGet();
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
        if (refusesJavaCalls || !admit(false, inner, () -> operation.accept(inner))) {
            outer.completeExceptionally(new RefusedException(Refusal.BUSY, "core is overloaded or stopping"));
        }
        return outer;
    }
}
