package tetra.ss.remote.http;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/**
 * A token bucket for each client. A request just past the rate is told to wait a moment, so that a steady client is
 * slowed and only a flood is refused. Thread-safe.
 */
public final class RateLimits {
    private static final int MAX_CLIENTS = 10_000;
    private static final long BURST_NANOS = TimeUnit.SECONDS.toNanos(2);
    private static final long MAX_WAIT_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    private final LongSupplier nanoTime;

    /** For each client, when all its requests so far would have been served at the steady rate. */
    private final Map<String, Long> dueAt = new LinkedHashMap<>(16, 0.75f, true);

    public RateLimits(LongSupplier nanoTime) {
        this.nanoTime = nanoTime;
    }

    /**
     * Counts a request, and returns how many nanoseconds it must wait.
     *
     * @throws ApiException with status 429 if that would be long
     */
    public synchronized long take(String client, int perSecond) {
        long now = nanoTime.getAsLong();
        long backlog = Math.max(0, dueAt.getOrDefault(client, now) - now) + TimeUnit.SECONDS.toNanos(1) / perSecond;
        long wait = Math.max(0, backlog - BURST_NANOS);
        if (wait > MAX_WAIT_NANOS) {
            throw ApiException.tryLater(429, "TOO_MANY_REQUESTS", "the limit is " + perSecond + " requests a second");
        }
        dueAt.put(client, now + backlog);
        if (dueAt.size() > MAX_CLIENTS) {
            dueAt.remove(dueAt.keySet().iterator().next());
        }
        return wait;
    }
}
