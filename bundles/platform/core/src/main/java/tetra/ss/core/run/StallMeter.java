package tetra.ss.core.run;

import java.util.concurrent.atomic.AtomicLong;

/** How long a thread has been at one task. It counts the watchdog's ticks, so a pause of the whole JVM adds nothing. */
final class StallMeter {
    private static final long IDLE = 0;

    private final AtomicLong task = new AtomicLong(IDLE);
    private long begun;
    private long seen;
    private volatile long stalledMillis;

    void begin() {
        task.setOpaque(++begun);
    }

    void end() {
        task.setOpaque(IDLE);
    }

    /** Called by the watchdog alone. */
    void tick() {
        long now = task.getOpaque();
        long before = stalledMillis;
        stalledMillis = now != IDLE && now == seen ? before + CoreThread.TICK_MILLIS : 0;
        seen = now;
    }

    long stalledMillis() {
        return stalledMillis;
    }
}
