package tetra.ss.core.run;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.NavigableSet;
import java.util.TreeSet;
import tetra.ss.api.host.SwitchClock;

/** Actions that wait for the switch's clock. Only {@link #anyDue} may be called from another thread. */
public final class Timers {
    /** A started timer. */
    public final class Timer {
        private final long due;
        private final long serial = started++;
        private final Runnable action;
        private boolean cancelled;

        private Timer(long due, Runnable action) {
            this.due = due;
            this.action = action;
        }

        public void cancel() {
            cancelled = true;
            waiting.remove(this);
        }

        private void fire() {
            if (!cancelled) {
                action.run();
            }
        }
    }

    private final NavigableSet<Timer> waiting =
            new TreeSet<>(Comparator.<Timer>comparingLong(timer -> timer.due).thenComparingLong(timer -> timer.serial));
    private final SwitchClock clock;
    private final CoreThread thread;
    private volatile long earliest = Long.MAX_VALUE;
    private long started;

    public Timers(SwitchClock clock, CoreThread thread) {
        this.clock = clock;
        this.thread = thread;
    }

    public Timer after(long millis, Runnable action) {
        Timer timer = new Timer(clock.elapsedMillis() + millis, action);
        waiting.add(timer);
        earliest = Math.min(earliest, timer.due);
        return timer;
    }

    /** Tells the watchdog that it is time for {@link #fireDue}. */
    public boolean anyDue() {
        return earliest <= clock.elapsedMillis();
    }

    public void fireDue() {
        long now = clock.elapsedMillis();
        while (!waiting.isEmpty() && waiting.first().due <= now) {
            thread.soon(requireNonNull(waiting.pollFirst())::fire);
        }
        earliest = waiting.isEmpty() ? Long.MAX_VALUE : waiting.first().due;
    }
}
