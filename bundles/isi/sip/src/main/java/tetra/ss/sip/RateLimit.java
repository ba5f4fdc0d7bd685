package tetra.ss.sip;

import java.util.function.LongSupplier;

/** Admits so many events in each period. */
final class RateLimit {
    private final int maxEvents;
    private final long periodMillis;
    private final LongSupplier millis;
    private long periodStart;
    private long events;

    RateLimit(int maxEvents, long periodMillis, LongSupplier millis) {
        this.maxEvents = maxEvents;
        this.periodMillis = periodMillis;
        this.millis = millis;
        periodStart = millis.getAsLong();
    }

    /** Counts an event, and tells whether it is within the rate. */
    boolean admits() {
        long now = millis.getAsLong();
        if (now - periodStart >= periodMillis) {
            periodStart = now;
            events = 0;
        }
        return ++events <= maxEvents;
    }
}
