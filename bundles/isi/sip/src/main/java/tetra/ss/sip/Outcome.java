package tetra.ss.sip;

import java.util.Optional;

/**
 * How one of our requests ended.
 *
 * @param status 408 also when our own time-out passed (RFC 3261, 8.1.3.1), and {@link #LOST} with the connection
 * @param cause in words, for a request that failed
 * @param connection on which the response came, or else the request went
 */
record Outcome(int status, String cause, Optional<SipMessage> response, Connection connection) {
    static final int LOST = 0;

    /** So that one mistake of a peer cannot cut two networks apart for days. */
    private static final long MAX_RETRY_AFTER_SECONDS = 3_600;

    static Outcome of(SipMessage response, Connection connection) {
        return new Outcome(response.status(), "status " + response.status(), Optional.of(response), connection);
    }

    boolean isSuccess() {
        return status / 100 == 2;
    }

    /** RFC 3261, 12.2.1.2, and RFC 5057, 5.1. */
    boolean endsDialog() {
        return switch (status) {
            case 404, 408, 410, 416, 481, 482, 483, 484, 485, 502, 604 -> true;
            default -> false;
        };
    }

    /** Returns how long a failure asks us to wait (RFC 3261, 20.33), or 0. */
    long retryAfterMillis() {
        long seconds = response.filter(failure -> !isSuccess())
                .flatMap(failure -> failure.headers().first("Retry-After"))
                .map(wait ->
                        HeaderValue.number(wait.value().split("[\\s(]", 2)[0]).orElse(0))
                .orElse(0L);
        return Math.min(seconds, MAX_RETRY_AFTER_SECONDS) * 1_000;
    }
}
