package tetra.ss.tck;

import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.function.Function;

/** One thing that core or a service relies on, and the steps that show whether a switch keeps it. */
record Rule(String id, String sentence, List<Capability> needs, Consumer<Trial> steps) {
    Rule(String id, String sentence, Consumer<Trial> steps, Capability... needs) {
        this(id, sentence, List.of(needs), steps);
    }

    /** Takes the steps on a thread of their own, since a switch that breaks a rule may never return. */
    void check(Function<Receiver, SwitchDriver> start, Duration patience) {
        EventLog log = new EventLog();
        FutureTask<?> run = new FutureTask<>(
                () -> {
                    try (Trial trial = new Trial(start, log)) {
                        steps.accept(trial);
                    } finally {
                        log.close();
                    }
                },
                true);
        Thread thread = new Thread(run, "tck " + id);
        thread.setDaemon(true);
        thread.start();
        try {
            run.get(patience.toMillis(), TimeUnit.MILLISECONDS);
        } catch (TimeoutException e) {
            AssertionError failure = broken("Waited " + patience.toMillis() + " ms for " + log.awaited(), log, e);
            run.cancel(true);
            throw failure;
        } catch (ExecutionException e) {
            Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
            throw broken(
                    cause instanceof Breach ? String.valueOf(cause.getMessage()) : "It threw " + cause, log, cause);
        } catch (InterruptedException e) {
            run.cancel(true);
            Thread.currentThread().interrupt();
            throw new IllegalStateException("interrupted in " + id, e);
        }
    }

    private AssertionError broken(String finding, EventLog log, Throwable cause) {
        return new AssertionError("Broken rule " + this + "\n" + finding + "." + log, cause);
    }

    @Override
    public String toString() {
        return id + ": " + sentence;
    }
}
