package tetra.ss.console.view;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.audit.AuditMatch;
import tetra.ss.api.audit.AuditQuery;
import tetra.ss.api.audit.AuditRecord;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.codec.identity.Tsi;

/**
 * Joins the audit records of the start and the end of listening into one entry for each party who was heard. It takes
 * each chain's records in order, and keeps the newest entries that overlap a period. Not thread-safe.
 */
final class SessionHistory {
    /** Core's record that it did not stop cleanly, which ends every earlier session of its chain. */
    static final Permission CORE_START = new Permission("core.start");

    /** As in {@code session 7, call 3, grant 5 (ref "W-1"), lasted 12.040 s: call released}. Release 0.1.0 wrote neither the grant nor the duration. */
    private static final Pattern DETAIL = Pattern.compile("(?<session>session \\d+(?: of network [\\d-]+)?)"
            + "(?:, group [\\d-]+)?(?:, call (?<call>\\d{1,18}))?(?:, grant (?<grant>\\d{1,18})(?: \\(ref \"[^\"]*\"\\))?)?"
            + "(?: through (?<through>[\\d-]+))?(?:, lasted (?<seconds>\\d{1,12}\\.\\d{3}) s)?(?:: (?<what>.*))?");

    private static final Comparator<Entry> OLDEST_FIRST = Comparator.comparing(Entry::time)
            .thenComparing(entry -> entry.record().number());

    /**
     * One party, or one range of them, in one session.
     *
     * @param record that of the end or, if there is none, of the start
     * @param end empty while the trail has none
     * @param duration empty too if core failed meanwhile, since {@code end} is then only the time of its next start
     */
    record Entry(
            AuditRecord record,
            Detail detail,
            Optional<Instant> start,
            Optional<Instant> end,
            Optional<Duration> duration,
            String ending) {
        Instant time() {
            return start.orElse(record.time());
        }
    }

    /**
     * What a record's detail says.
     *
     * @param through the session's target, if this party was heard only by being in a call with them
     */
    record Detail(
            String session,
            Optional<Long> call,
            Optional<Long> grant,
            Optional<String> through,
            Optional<Duration> lasted,
            String what) {
        static Optional<Detail> parse(String text) {
            Matcher found = DETAIL.matcher(text);
            if (!found.matches()) {
                return Optional.empty();
            }
            Function<String, Optional<String>> part = name -> Optional.ofNullable(found.group(name));
            return Optional.of(new Detail(
                    found.group("session"),
                    part.apply("call").map(Long::valueOf),
                    part.apply("grant").map(Long::valueOf),
                    part.apply("through"),
                    part.apply("seconds").map(seconds -> Duration.parse("PT" + seconds + "S")),
                    part.apply("what").orElse("")));
        }
    }

    private record Key(String chain, String session, Tsi listener) {}

    /** A start, and how many of its parties have no end yet. They may leave one by one. */
    private static final class Open {
        final AuditRecord record;
        final Detail detail;
        int parties;

        Open(AuditRecord record, Detail detail) {
            this.record = record;
            this.detail = detail;
            parties = shared(record.event().target(), record.event().target());
        }
    }

    private final AuditQuery query;
    private final int max;
    private final Map<Key, Deque<Open>> open = new HashMap<>();
    private final Map<String, NavigableMap<Long, Instant>> coreStarts = new HashMap<>();
    private final PriorityQueue<Entry> newest = new PriorityQueue<>(OLDEST_FIRST);
    private long found;

    /** Of the query, the period counts, and the identity: a search for it leaves out the ends of other parties. */
    SessionHistory(AuditQuery query, int max) {
        this.query = query;
        this.max = max;
    }

    /** Takes any record, and passes over those that neither start nor end listening. */
    void add(AuditMatch match) {
        AuditRecord record = match.record();
        AuditEvent event = record.event();
        if (event.kind() == AuditEvent.Kind.ENDED && event.permission().equals(CORE_START)) {
            coreStarts.computeIfAbsent(match.chain(), unused -> new TreeMap<>()).put(record.number(), record.time());
        } else if (event.kind() == AuditEvent.Kind.STARTED || event.kind() == AuditEvent.Kind.ENDED) {
            Detail.parse(event.detail()).ifPresent(detail -> {
                Key key = new Key(match.chain(), detail.session(), event.holder());
                if (event.kind() == AuditEvent.Kind.STARTED) {
                    open.computeIfAbsent(key, unused -> new ArrayDeque<>()).addFirst(new Open(record, detail));
                } else {
                    end(key, record, detail);
                }
            });
        }
    }

    boolean hasUnended() {
        return !open.isEmpty();
    }

    /** Returns the entries, newest first, with those that have no end. */
    List<Entry> finish() {
        open.forEach((key, starts) -> starts.forEach(start -> keep(unended(key.chain(), start))));
        open.clear();
        return newest.stream().sorted(OLDEST_FIRST.reversed()).toList();
    }

    /** Returns how many entries overlap the period, kept or not. */
    long found() {
        return found;
    }

    private void end(Key key, AuditRecord record, Detail detail) {
        Optional<Instant> start = takeStarts(key, record.event().target())
                .or(() -> detail.lasted().map(record.time()::minus));
        Optional<Duration> duration =
                detail.lasted().or(() -> start.map(time -> Duration.between(time, record.time())));
        keep(new Entry(record, detail, start, Optional.of(record.time()), duration, detail.what()));
    }

    /** The latest starts come first, since a session from before a crash may have had the same number. */
    private Optional<Instant> takeStarts(Key key, IdentityRange ended) {
        Deque<Open> starts = open.getOrDefault(key, new ArrayDeque<>());
        Optional<Instant> earliest = Optional.empty();
        int left = shared(ended, ended);
        for (Iterator<Open> each = starts.iterator(); left > 0 && each.hasNext(); ) {
            Open start = each.next();
            int common = shared(start.record.event().target(), ended);
            if (common > 0) {
                earliest = Optional.of(start.record.time());
                left -= common;
                start.parties -= common;
                if (start.parties <= 0 || query.about().filter(ended::contains).isPresent()) {
                    each.remove();
                }
            }
        }
        if (starts.isEmpty()) {
            open.remove(key);
        }
        return earliest;
    }

    private Entry unended(String chain, Open start) {
        Optional<Instant> restart = Optional.ofNullable(coreStarts.get(chain))
                .map(times -> times.higherEntry(start.record.number()))
                .map(Map.Entry::getValue);
        return new Entry(
                start.record,
                start.detail,
                Optional.of(start.record.time()),
                restart,
                Optional.empty(),
                restart.isPresent() ? "core did not stop cleanly" : "");
    }

    private void keep(Entry entry) {
        boolean endedBefore =
                entry.end().flatMap(end -> query.from().filter(end::isBefore)).isPresent();
        if (!endedBefore && query.until().map(entry.time()::isBefore).orElse(true)) {
            found++;
            newest.add(entry);
            if (newest.size() > max) {
                newest.remove();
            }
        }
    }

    private static int shared(IdentityRange one, IdentityRange other) {
        return one.network().equals(other.network())
                ? Math.max(0, Math.min(one.last(), other.last()) - Math.max(one.first(), other.first()) + 1)
                : 0;
    }
}
