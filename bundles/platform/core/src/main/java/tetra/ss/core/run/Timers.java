package tetra.ss.core.run;

import java.util.Comparator;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import tetra.ss.api.host.SwitchClock;

/** Actions that wait for the switch's clock. Only {@link #anyDue} may be called from another thread. */
public final class Timers {
    public static final Comparator<Timer> FIRING_ORDER =
            Comparator.<Timer>comparingLong(timer -> timer.due).thenComparingLong(timer -> timer.serial);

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

        /** Returns when it fires, by the switch's elapsed time. */
        public long due() {
            return due;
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

    private final NavigableSet<Timer> waiting = new TreeSet<>(FIRING_ORDER);
    private final SwitchClock clock;
    private final CoreThread thread;
    private final IntSupplier sliceMillis;
    private final Consumer<Throwable> stopFiring = this::stopFiring;
    private volatile long earliest = Long.MAX_VALUE;
    private long started;
    private long fireDueBy;
    private long fireStartedBefore;
    private boolean firing;

    public Timers(SwitchClock clock, CoreThread thread, IntSupplier sliceMillis) {
        this.sliceMillis = sliceMillis;
        this.clock = clock;
        this.thread = thread;
    }

    public Timer after(long millis, Runnable action) {
        return at(clock.elapsedMillis() + millis, action);
    }

    public Timer at(long due, Runnable action) {
        Timer timer = new Timer(due, action);
        waiting.add(timer);
        earliest = Math.min(earliest, timer.due);
        return timer;
    }

    /** Tells the watchdog that it is time for {@link #fireDue}. */
    public boolean anyDue() {
        return earliest <= clock.elapsedMillis();
    }

    /** Fires what is due now, in order. After each slice of time, the calls and requests that have come in go first. */
    public void fireDue() {
        fireDueBy = clock.elapsedMillis();
        fireStartedBefore = started;
        if (!firing) {
            firing = true;
            fireSlice();
        }
    }

    /** What is left is still due, so the watchdog asks for it again. */
    private void stopFiring(Throwable fault) {
        firing = false;
    }

    private void fireSlice() {
        thread.onFailure(stopFiring);
        fireNext(System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(sliceMillis.getAsInt()), true);
    }

    private void fireNext(long sliceEnd, boolean first) {
        thread.onFailure(stopFiring);
        if (waiting.isEmpty() || waiting.first().due > fireDueBy || waiting.first().serial >= fireStartedBefore) {
            firing = false;
            earliest = waiting.isEmpty() ? Long.MAX_VALUE : waiting.first().due;
        } else if (first || System.nanoTime() - sliceEnd < 0) {
            thread.soon(waiting.first()::fire);
            waiting.pollFirst();
            thread.soon(() -> fireNext(sliceEnd, false));
        } else {
            thread.post(this::fireSlice);
        }
    }
}
