package tetra.ss.core.run;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import tetra.ss.api.host.SwitchClock;

/**
 * A rate for each key, with room for a burst. It remembers only the keys that were used last, so memory is bounded: a
 * key that is forgotten starts afresh, and one that floods is never forgotten. Not thread-safe.
 */
public final class RateLimit {
    private static final int MAX_KEYS = 50_000;

    /** The microsecond at which each key will have its whole burst again, least recently used first. */
    private final Map<Long, Long> refilledAt = new LinkedHashMap<>(16, 0.75f, true);

    private final SwitchClock clock;

    public RateLimit(SwitchClock clock) {
        this.clock = clock;
    }

    /** Uses up one of a key's allowance, or returns false if none is left. */
    public boolean take(long key, int perSecond, int burst) {
        long now = TimeUnit.MILLISECONDS.toMicros(clock.elapsedMillis());
        long cost = TimeUnit.SECONDS.toMicros(1) / perSecond;
        long owed = Math.max(0, refilledAt.getOrDefault(key, now) - now);
        if (owed + cost > cost * burst) {
            return false;
        }
        refilledAt.put(key, now + owed + cost);
        Iterator<Long> oldest = refilledAt.values().iterator();
        while (oldest.next() <= now || refilledAt.size() > MAX_KEYS) {
            oldest.remove();
        }
        return true;
    }

    /** Returns how many keys are remembered. */
    public int size() {
        return refilledAt.size();
    }
}
