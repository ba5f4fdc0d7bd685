package tetra.ss.console.access;

import java.security.SecureRandom;
import java.time.Duration;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * HTTP Basic has no logging out, so each login has a token that its open pages repeat with every request. Logging out
 * ends the token, and with it those pages. A token never lets anyone in. Thread-safe.
 */
final class PageSessions {
    private static final int MAX_ENDED = 1_000;
    private static final int TOKEN_BYTES = 16;

    /** A browser that repeats a refused password by itself does so at once. A person needs longer. */
    private static final Duration TIME_TO_TYPE = Duration.ofSeconds(2);

    private record Open(String loginLine, String token) {}

    private final SecureRandom random = new SecureRandom();
    private final LongSupplier nanoTime;
    private final Map<String, Open> byName = new HashMap<>();
    private final Map<String, Long> endedAt = new LinkedHashMap<>();

    PageSessions(LongSupplier nanoTime) {
        this.nanoTime = nanoTime;
    }

    synchronized String tokenOf(Login login) {
        return byName.computeIfAbsent(login.name(), name -> new Open(login.line(), newToken()))
                .token();
    }

    synchronized boolean isOpen(String name, String token) {
        Open open = byName.get(name);
        return open != null && open.token().equals(token);
    }

    /** A token from before this bundle started has not ended, so that pages outlive its upgrade. */
    synchronized boolean hasEnded(@Nullable String token) {
        return endedAt.containsKey(token);
    }

    /** Tells whether a password that comes with this token was typed after it ended. */
    synchronized boolean endedBeforeTyping(@Nullable String token) {
        Long ended = endedAt.get(token);
        return ended != null && nanoTime.getAsLong() - ended >= TIME_TO_TYPE.toNanos();
    }

    synchronized void end(String name) {
        Open open = byName.remove(name);
        if (open != null) {
            endedAt.put(open.token(), nanoTime.getAsLong());
        }
        if (endedAt.size() > MAX_ENDED) {
            endedAt.remove(endedAt.keySet().iterator().next());
        }
    }

    /** Ends the pages of each login that was removed, or has another password, identity or role. */
    synchronized void keepOnly(Logins logins) {
        Map.copyOf(byName).forEach((name, open) -> {
            if (logins.named(name)
                    .map(Login::line)
                    .filter(open.loginLine()::equals)
                    .isEmpty()) {
                end(name);
            }
        });
    }

    private String newToken() {
        byte[] bytes = new byte[TOKEN_BYTES];
        random.nextBytes(bytes);
        return HexFormat.of().formatHex(bytes);
    }
}
