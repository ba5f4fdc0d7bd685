package tetra.ss.core.run;

import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;

/** A thread beside core's, with a bounded queue. */
public final class Worker implements AutoCloseable {
    private final ThreadPoolExecutor executor;
    private final StallMeter stall = new StallMeter();
    private final String name;
    private final Counters counters;

    public Worker(String name, int maxWaiting, Counters counters) {
        this.name = name;
        this.counters = counters;
        executor = new ThreadPoolExecutor(1, 1, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>(maxWaiting), task -> {
            Thread thread = new Thread(task, name);
            thread.setDaemon(true);
            return thread;
        });
        // A thread started later, from a service's code, would pin that bundle's class loader.
        executor.prestartCoreThread();
    }

    public <T> CompletionStage<T> supply(Supplier<T> work) {
        try {
            // Not supplyAsync, which completes nothing if there is no memory for wrapping a failure.
            CompletableFuture<T> result = new CompletableFuture<>();
            execute(() -> {
                try {
                    result.complete(work.get());
                } catch (Throwable e) {
                    result.completeExceptionally(e);
                }
            });
            return result;
        } catch (RejectedExecutionException e) {
            counters.countFull("background-jobs");
            return failedFuture(new RefusedException(Refusal.BUSY, "too much work is waiting"));
        }
    }

    /** Runs a task here, or on the caller's thread if it cannot be queued. */
    public void runOrElseInline(Runnable task) {
        try {
            execute(task);
        } catch (RejectedExecutionException e) {
            task.run();
        }
    }

    @Override
    public void close() {
        executor.shutdown();
    }

    String name() {
        return name;
    }

    StallMeter stall() {
        return stall;
    }

    private void execute(Runnable task) {
        executor.execute(() -> {
            stall.begin();
            try {
                task.run();
            } catch (Throwable e) {
                // Even completing a future can fail for lack of memory.
                counters.count("faults.core");
            } finally {
                stall.end();
            }
        });
    }
}
