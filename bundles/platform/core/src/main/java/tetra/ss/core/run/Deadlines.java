package tetra.ss.core.run;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Supplier;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;

/** Waits for stages, each within a time limit. It belongs to core's thread. */
public final class Deadlines {
    private final Set<Runnable> deadlines = new LinkedHashSet<>();
    private final CoreThread thread;
    private final Timers timers;
    private final InFlight inFlight;
    private final Counters counters;
    private final Supplier<Settings> settings;

    public Deadlines(
            CoreThread thread, Timers timers, InFlight inFlight, Counters counters, Supplier<Settings> settings) {
        this.thread = thread;
        this.timers = timers;
        this.inFlight = inFlight;
        this.counters = counters;
        this.settings = settings;
    }

    /** Carries on with a stage's result on core's thread, or with a failure once the request time-out has passed. */
    public <T> void settle(CompletionStage<T> stage, Consumer<T> then, Consumer<Throwable> failed) {
        settle(settings.get().requestTimeoutMillis(), stage, then, failed);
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

    public boolean isEmpty() {
        return deadlines.isEmpty();
    }

    /** Fails every stage that is still awaited, as core stops. */
    public void expireAll() {
        List.copyOf(deadlines).forEach(thread::soon);
    }

    /** A subclass, such as a minimal stage, may refuse the question. */
    private static boolean hasValue(CompletableFuture<?> future) {
        return future.getClass() == CompletableFuture.class && future.isDone() && !future.isCompletedExceptionally();
    }
}
