package tetra.ss.sip;

import static tetra.ss.sip.Headers.CRLF;

import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** A dialog's session timer (RFC 4028). It runs only if the peer, or a proxy, wants one. */
final class SessionTimer {
    static final String OPTION = "timer";
    static final long MIN_SECONDS = 90;

    private static final String SESSION_EXPIRES = "Session-Expires";
    private static final String MIN_SE = "Min-SE";
    private static final long USUAL_SECONDS = 1_800;
    private static final long MAX_MARGIN_MILLIS = 32_000;
    private static final long MIN_RETRY_MILLIS = 1_000;

    private final LinkContext link;
    private final Runnable refresh;
    private final Runnable expire;
    private final Timer refreshTimer;
    private final Timer expiryTimer;
    private long seconds = USUAL_SECONDS;
    private long minSeconds = MIN_SECONDS;
    private long expiresAtMillis;

    SessionTimer(LinkContext link, Runnable refresh, Runnable expire) {
        this.link = link;
        this.refresh = refresh;
        this.expire = expire;
        refreshTimer = link.newTimer();
        expiryTimer = link.newTimer();
    }

    static void check(Headers headers) throws MalformedException {
        for (String name : List.of(SESSION_EXPIRES, MIN_SE)) {
            if (headers.single(name).isPresent() && secondsIn(headers, name).isEmpty()) {
                throw MalformedException.bad(name);
            }
        }
    }

    /** Section 9: only a sender that knows session timers can be asked for a longer interval. */
    static boolean isTooBrief(Headers request) {
        return isSupportedBy(request) && secondsIn(request, SESSION_EXPIRES).orElse(MIN_SECONDS) < MIN_SECONDS;
    }

    /** Returns the headers of our INVITE (7.1 and 7.4). */
    String requestHeaders() {
        return SESSION_EXPIRES + ": " + Math.max(seconds, minSeconds)
                + (expiryTimer.isRunning() ? ";refresher=uac" : "") + CRLF + MIN_SE + ": " + minSeconds + CRLF;
    }

    /** Takes a 422, and tells whether it names a longer interval than we asked for (7.3). */
    boolean lengthen(Headers refusal) {
        long asked = Math.max(seconds, minSeconds);
        minSeconds = Math.max(minSeconds, secondsIn(refusal, MIN_SE).orElse(0));
        return minSeconds > asked;
    }

    /** Takes the 2xx to our INVITE (7.2). */
    void confirm(Headers ok) {
        restart(ok, !namesRefresher(ok, "uas"));
    }

    /** Takes the peer's INVITE or UPDATE, and returns the headers of our 200 (9). */
    String accept(Headers request) {
        boolean isSupported = isSupportedBy(request);
        boolean weRefresh = !isSupported || namesRefresher(request, "uas");
        minSeconds = Math.max(minSeconds, secondsIn(request, MIN_SE).orElse(0));
        restart(request, weRefresh);
        return expiryTimer.isRunning()
                ? SESSION_EXPIRES + ": " + seconds + ";refresher=" + (weRefresh ? "uas" : "uac") + CRLF
                        + (isSupported ? "Require: " + OPTION + CRLF : "")
                : "";
    }

    /** Tries a refresh that failed again, once half of the time that is left has passed. */
    void retry() {
        retryAfter(Math.max((expiresAtMillis - link.millis()) / 2, MIN_RETRY_MILLIS));
    }

    void retryAfter(long millis) {
        if (expiryTimer.isRunning()) {
            refreshTimer.start(millis, refresh);
        }
    }

    void stop() {
        refreshTimer.stop();
        expiryTimer.stop();
    }

    /** Section 10. */
    private void restart(Headers headers, boolean weRefresh) {
        stop();
        secondsIn(headers, SESSION_EXPIRES).ifPresent(interval -> {
            seconds = interval;
            long millis = interval * 1_000;
            expiresAtMillis = link.millis() + millis;
            expiryTimer.start(weRefresh ? millis : millis - Math.min(MAX_MARGIN_MILLIS, millis / 3), expire);
            if (weRefresh) {
                refreshTimer.start(millis / 2, refresh);
            }
        });
    }

    private static boolean isSupportedBy(Headers request) {
        return request.lists("Supported", OPTION) || request.lists("Require", OPTION);
    }

    private static boolean namesRefresher(Headers headers, String side) {
        return headers.first(SESSION_EXPIRES)
                .filter(value -> value.has("refresher", side))
                .isPresent();
    }

    private static OptionalLong secondsIn(Headers headers, String name) {
        Optional<HeaderValue> header = headers.first(name);
        return header.isEmpty()
                ? OptionalLong.empty()
                : HeaderValue.number(header.get().value()).stream()
                        .filter(value -> value > 0)
                        .findFirst();
    }
}
