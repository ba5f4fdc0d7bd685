package tetra.ss.remote.http;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** Carries out a change once, however often it comes with the same {@code Idempotency-Key}. Thread-safe. */
public final class Retries {
    public static final String HEADER = "Idempotency-Key";

    private static final Pattern KEY = Pattern.compile("[!-~]{1,128}");
    private static final long KEEP_NANOS = TimeUnit.HOURS.toNanos(1);
    private static final int MAX_BYTES_PER_TOKEN = 4 << 20;
    private static final int MAX_BYTES = 32 << 20;

    /** What an entry takes besides its reply's body. */
    private static final int ENTRY_BYTES = 600;

    private record Attempt(String fingerprint, long began, CompletableFuture<Reply> reply) {}

    /** One token's attempts, oldest first. */
    private static final class History {
        final Map<String, Attempt> attempts = new LinkedHashMap<>();
        long bytes;
    }

    private final LongSupplier nanoTime;
    private final Map<String, History> byToken = new HashMap<>();
    private long bytes;

    public Retries(LongSupplier nanoTime) {
        this.nanoTime = nanoTime;
    }

    /**
     * Serves a request, or gives the reply that it had before. A repeat of one that is still under way waits for it.
     *
     * @param token differs even between tokens that have had the same name
     * @param work must not throw
     */
    public Reply once(String token, Exchange exchange, Supplier<Reply> work) {
        String key = exchange.headers().apply(HEADER).orElse(null);
        if (key == null || exchange.method().equals("GET")) {
            return work.get();
        }
        if (!KEY.matcher(key).matches()) {
            throw new ApiException(400, "INVALID", HEADER + " is 1 to 128 printable ASCII characters");
        }
        Attempt mine = new Attempt(exchange.fingerprint(), nanoTime.getAsLong(), new CompletableFuture<>());
        Attempt first = begin(token, key, mine);
        if (!first.fingerprint.equals(mine.fingerprint)) {
            throw new ApiException(422, "KEY_REUSED", "this " + HEADER + " was used for another request");
        }
        if (!first.equals(mine)) {
            return first.reply.join().withHeader("Idempotent-Replayed", "true");
        }
        Reply reply = new ApiException(500, "FAILED", "the first attempt failed").reply();
        try {
            reply = work.get();
            return reply;
        } finally {
            end(token, key, mine, reply);
        }
    }

    private synchronized Attempt begin(String token, String key, Attempt attempt) {
        History history = byToken.computeIfAbsent(token, unused -> new History());
        trim(history, MAX_BYTES_PER_TOKEN);
        return history.attempts.computeIfAbsent(key, unused -> attempt);
    }

    private synchronized void end(String token, String key, Attempt attempt, Reply reply) {
        History history = requireNonNull(byToken.get(token));
        attempt.reply.complete(reply);
        if (reply.status() == 503) {
            // Nothing was done, so the next attempt is to be a real one.
            history.attempts.remove(key);
        } else {
            history.bytes += sizeOf(attempt);
            bytes += sizeOf(attempt);
        }
        if (bytes > MAX_BYTES) {
            // The busiest give way, so that they cannot push out a quiet client's keys.
            long share = MAX_BYTES / 2 / byToken.size();
            byToken.values().forEach(each -> trim(each, share));
            byToken.values().removeIf(each -> each.attempts.isEmpty());
        }
    }

    private void trim(History history, long maxBytes) {
        long now = nanoTime.getAsLong();
        for (Iterator<Attempt> all = history.attempts.values().iterator(); all.hasNext(); ) {
            Attempt oldest = all.next();
            if (history.bytes <= maxBytes && now - oldest.began < KEEP_NANOS) {
                return;
            }
            if (oldest.reply.isDone()) {
                all.remove();
                history.bytes -= sizeOf(oldest);
                bytes -= sizeOf(oldest);
            }
        }
    }

    private static long sizeOf(Attempt done) {
        return ENTRY_BYTES + (long) done.reply.join().body().capacity();
    }
}
