package tetra.ss.bench.national;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** A fixed arrival rate. Latency counts from when an arrival was due, so a stall is charged to all that it delays. */
final class Arrivals {
    private final long start = System.nanoTime();
    private final long nanosApart;
    private long arrived;

    Arrivals(int perSecond) {
        nanosApart = TimeUnit.SECONDS.toNanos(1) / perSecond;
    }

    /** Waits for the next arrival, and returns when it was due. */
    long next() {
        long due = start + arrived++ * nanosApart;
        for (long early = due - System.nanoTime(); early > 0; early = due - System.nanoTime()) {
            LockSupport.parkNanos(early);
        }
        return due;
    }

    static double microsSince(long due) {
        return (System.nanoTime() - due) / 1e3;
    }
}
