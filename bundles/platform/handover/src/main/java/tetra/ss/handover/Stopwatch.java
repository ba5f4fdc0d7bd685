package tetra.ss.handover;

import java.util.function.Supplier;
import tetra.ss.api.host.SwitchClock;

/** Measures by the switch's clock, which goes and comes with its adapter. Not thread-safe. */
final class Stopwatch {
    private final Supplier<SwitchClock> clocks;
    private SwitchClock clock = SwitchClock.SYSTEM;
    private long lastReading;
    private long millis;

    Stopwatch(Supplier<SwitchClock> clocks) {
        this.clocks = clocks;
    }

    void restart() {
        millis();
        millis = 0;
    }

    long millis() {
        SwitchClock current = clocks.get();
        long reading = current.elapsedMillis();
        if (current.equals(clock)) {
            millis += reading - lastReading;
        }
        clock = current;
        lastReading = reading;
        return millis;
    }
}
