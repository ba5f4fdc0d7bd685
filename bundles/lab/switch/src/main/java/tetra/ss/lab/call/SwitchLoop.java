package tetra.ss.lab.call;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tetra.ss.codec.identity.Mni;

/**
 * The switch's thread.
 *
 * <p>So that one script gives the same bits every time, what core asks for is done only when the radios have nothing
 * more to say and core is idle. Releases alone are done at once, since a call may be waiting for the radio they free.
 * Commands about calls that answer an event, or the result of such a command, are done straight after the present work.
 * Other work waits while an event is being decided, except that of emergency calls.
 */
public final class SwitchLoop implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(SwitchLoop.class);

    private final Supplier<CompletionStage<Void>> coreIdle;
    private final Thread thread = new Thread(this::run, "tetra-ss lab switch");
    private final Deque<Runnable> releases = new ArrayDeque<>();
    private final Deque<Runnable> emergencies = new ArrayDeque<>();
    private final Deque<Runnable> dueCommands = new ArrayDeque<>();
    private final Deque<Runnable> work = new ArrayDeque<>();
    /** By network, so that it does not matter which core was quicker. */
    private final Map<Integer, Deque<Runnable>> commands = new TreeMap<>();

    private final List<CompletableFuture<Void>> awaitingQuiet = new ArrayList<>();
    private Supplier<Optional<Runnable>> ownWork = Optional::empty;
    private int awaitingAnswers;
    private boolean servingEmergency;
    private long step;
    private long askedAtStep = -1;
    private long idleAtStep = -1;
    private @Nullable RuntimeException fault;

    public SwitchLoop(Supplier<CompletionStage<Void>> coreIdle) {
        this.coreIdle = coreIdle;
        thread.setDaemon(true);
        thread.start();
    }

    /** Queues the switch's own work, from any thread. */
    public void post(Runnable task) {
        add(work, task);
    }

    /** Queues the work of an emergency call, from any thread. It overtakes the rest. */
    public void postEmergency(Runnable task) {
        add(emergencies, () -> {
            boolean before = servingEmergency;
            servingEmergency = true;
            runOne(task);
            servingEmergency = before;
        });
    }

    /** Queues what core asks for, from any thread. */
    public synchronized void command(Mni network, Runnable task) {
        add(commands.computeIfAbsent(network.packed(), unused -> new ArrayDeque<>()), task);
    }

    /** Queues a command about a call, from any thread. */
    synchronized void callCommand(Mni network, Runnable task) {
        if (awaitingAnswers > 0) {
            add(dueCommands, task);
        } else {
            command(network, task);
        }
    }

    /** Likewise, for one that makes room for the call that is being decided, and so comes before the switch acts on that. */
    synchronized void preemption(Mni network, Runnable task) {
        if (awaitingAnswers > 0) {
            release(task);
        } else {
            command(network, task);
        }
    }

    /** Does something that core may answer with commands about calls. */
    <T> T awaitingAnswers(Supplier<T> question) {
        countAwaited(1);
        try {
            return question.get();
        } finally {
            countAwaited(-1);
        }
    }

    /** Says where to find what the switch does by itself, one thing at a time, once core is idle. Looking changes nothing. */
    synchronized void whenIdle(Supplier<Optional<Runnable>> next) {
        ownWork = next;
    }

    /** Queues a release that core asks for, from any thread. */
    public void release(Runnable task) {
        add(releases, task);
    }

    /** Returns a stage that completes when nothing more will happen by itself, or fails with a bug in the lab. */
    public synchronized CompletableFuture<Void> quiet() {
        CompletableFuture<Void> quiet = new CompletableFuture<>();
        awaitingQuiet.add(quiet);
        step++;
        notifyAll();
        return quiet;
    }

    boolean isServingEmergency() {
        return servingEmergency;
    }

    /** Waits for a result on the switch's thread, and serves emergency calls meanwhile. */
    <T> T awaitYielding(CompletableFuture<T> result) {
        result.whenComplete((value, failure) -> wake());
        try {
            for (Runnable task = nextEmergency(result); task != null; task = nextEmergency(result)) {
                task.run();
            }
        } catch (InterruptedException closed) {
            Thread.currentThread().interrupt();
        }
        return result.join();
    }

    void runReleases() {
        for (Runnable task = nextRelease(); task != null; task = nextRelease()) {
            task.run();
        }
    }

    @Override
    public void close() {
        thread.interrupt();
    }

    private synchronized void countAwaited(int change) {
        awaitingAnswers += change;
    }

    private synchronized void add(Deque<Runnable> queue, Runnable task) {
        queue.add(task);
        notifyAll();
    }

    private synchronized @Nullable Runnable nextRelease() {
        return releases.poll();
    }

    private synchronized void wake() {
        notifyAll();
    }

    private synchronized @Nullable Runnable nextEmergency(CompletableFuture<?> until) throws InterruptedException {
        while (emergencies.isEmpty() && !until.isDone()) {
            wait();
        }
        return emergencies.poll();
    }

    private void run() {
        try {
            while (true) {
                runOne(next());
            }
        } catch (InterruptedException expected) {
            // The lab has closed.
        }
    }

    private void runOne(Runnable task) {
        try {
            task.run();
        } catch (RuntimeException e) {
            LOG.error("The lab switch failed", e);
            fault = e;
        }
    }

    private synchronized Runnable next() throws InterruptedException {
        while (true) {
            if (idleAtStep == step && work.isEmpty() && dueCommands.isEmpty()) {
                commands.values().forEach(dueCommands::addAll);
                commands.clear();
                if (dueCommands.isEmpty()) {
                    ownWork.get().ifPresent(work::add);
                }
            }
            Deque<Runnable> first = mostUrgent();
            if (!first.isEmpty()) {
                step++;
                return first.remove();
            }
            if (idleAtStep == step) {
                reportQuiet();
            } else if (askedAtStep != step
                    && !(commands.isEmpty()
                            && awaitingQuiet.isEmpty()
                            && ownWork.get().isEmpty())) {
                long asked = step;
                askedAtStep = asked;
                return () -> coreIdle.get().thenRun(() -> idleAt(asked));
            }
            wait();
        }
    }

    private Deque<Runnable> mostUrgent() {
        if (!releases.isEmpty()) {
            return releases;
        }
        if (!emergencies.isEmpty()) {
            return emergencies;
        }
        return dueCommands.isEmpty() ? work : dueCommands;
    }

    private synchronized void idleAt(long asked) {
        idleAtStep = Math.max(idleAtStep, asked);
        notifyAll();
    }

    private void reportQuiet() {
        for (CompletableFuture<Void> quiet : awaitingQuiet) {
            if (fault == null) {
                quiet.complete(null);
            } else {
                quiet.completeExceptionally(fault);
            }
        }
        fault = null;
        awaitingQuiet.clear();
        step++;
    }
}
