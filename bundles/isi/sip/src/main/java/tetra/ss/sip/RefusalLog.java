package tetra.ss.sip;

import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs what the link refuses, with the whole cause, but so seldom that a stranger cannot flood the log. */
final class RefusalLog {
    private static final Logger LOG = LoggerFactory.getLogger(RefusalLog.class);
    private static final int MAX_LINES_PER_MINUTE = 10;

    private final RateLimit lines;
    private long refusals;

    RefusalLog(LinkContext link) {
        lines = new RateLimit(MAX_LINES_PER_MINUTE, 60_000, link::millis);
    }

    void add(Object remote, String cause) {
        refusals++;
        if (lines.admits()) {
            LOG.warn("SIP with {}: {} (refusals so far: {})", remote, cause, refusals);
        }
    }
}
