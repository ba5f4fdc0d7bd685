package tetra.ss.lab;

import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.atomic.AtomicLong;
import tetra.ss.api.host.SwitchClock;

/** The system's time, which a script can move forward. */
public final class LabClock implements SwitchClock {
    private final AtomicLong leapt = new AtomicLong();

    public void advance(Duration by) {
        if (by.isNegative()) {
            throw new IllegalArgumentException("the clock cannot go back");
        }
        leapt.addAndGet(by.toMillis());
    }

    long advancedMillis() {
        return leapt.get();
    }

    @Override
    public Instant now() {
        return SYSTEM.now().plusMillis(leapt.get());
    }

    @Override
    public long elapsedMillis() {
        return SYSTEM.elapsedMillis() + leapt.get();
    }
}
