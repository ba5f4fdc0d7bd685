package tetra.ss.lab.call;

import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.LongSupplier;

/**
 * The switch's timers, one for each call. They count only the time by which a script moves the clock, so that a slow
 * machine gives the same bits. It belongs to the switch's thread.
 */
final class CallTimers {
    private record Timer(long due, long call, Runnable action) {}

    private final LongSupplier millis;
    private final Map<LabCall, Timer> byCall = new HashMap<>();
    private final NavigableSet<Timer> inOrder =
            new TreeSet<>(Comparator.comparingLong(Timer::due).thenComparingLong(Timer::call));

    CallTimers(LongSupplier millis) {
        this.millis = millis;
    }

    Duration now() {
        return Duration.ofMillis(millis.getAsLong());
    }

    /** Replaces the call's timer. */
    void start(LabCall call, Duration after, Runnable action) {
        stop(call);
        Timer timer = new Timer(now().plus(after).toMillis(), call.call.id(), () -> {
            stop(call);
            action.run();
        });
        byCall.put(call, timer);
        inOrder.add(timer);
    }

    void stop(LabCall call) {
        Timer timer = byCall.remove(call);
        if (timer != null) {
            inOrder.remove(timer);
        }
    }

    Optional<Runnable> nextDue() {
        return inOrder.isEmpty() || inOrder.first().due() > millis.getAsLong()
                ? Optional.empty()
                : Optional.of(inOrder.first().action());
    }
}
