package tetra.ss.core.audit;

import java.time.Instant;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import tetra.ss.api.audit.AuditQuery;

/**
 * What a query asks of the index.
 *
 * @param keys empty for every record of those days
 */
record Lookup(Set<Integer> keys, long firstDay, long lastDay) {
    static final Lookup EVERYTHING = new Lookup(Set.of(), Long.MIN_VALUE, Long.MAX_VALUE);

    static Lookup of(AuditQuery query) {
        return new Lookup(
                IndexKeys.of(query),
                query.from().map(Lookup::day).orElse(Long.MIN_VALUE),
                query.until().map(Lookup::day).orElse(Long.MAX_VALUE));
    }

    static long day(Instant moment) {
        return Math.floorDiv(moment.getEpochSecond(), TimeUnit.DAYS.toSeconds(1));
    }

    boolean misses(long earliestDay, long latestDay) {
        return latestDay < firstDay || earliestDay > lastDay;
    }
}
