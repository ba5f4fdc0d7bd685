package tetra.ss.remote.http;

import java.util.HashMap;
import java.util.Map;

/** Limits the requests that are under way, so that one token cannot take every thread. Thread-safe. */
public final class OpenRequests {
    public static final int MAX_IN_ALL = 256;

    private static final int MAX_PER_TOKEN = 64;

    private final Map<String, Integer> open = new HashMap<>();
    private int total;

    /** Throws {@link ApiException} if there are too many */
    public synchronized void begin(String token) {
        if (open.getOrDefault(token, 0) == MAX_PER_TOKEN) {
            throw ApiException.tryLater(
                    429, "TOO_MANY_REQUESTS", "a token may have " + MAX_PER_TOKEN + " requests under way");
        }
        if (total == MAX_IN_ALL) {
            throw ApiException.tryLater(503, "BUSY", "too many requests are under way");
        }
        open.merge(token, 1, Integer::sum);
        total++;
    }

    public synchronized void end(String token) {
        open.computeIfPresent(token, (name, count) -> count == 1 ? null : count - 1);
        total--;
    }
}
