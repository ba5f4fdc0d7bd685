package tetra.ss.console.view;

import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.audit.AuditMatch;
import tetra.ss.api.audit.AuditQuery;
import tetra.ss.api.audit.AuditRecord;
import tetra.ss.api.audit.AuditTrail;
import tetra.ss.api.grant.GrantReference;
import tetra.ss.api.grant.Permission;
import tetra.ss.codec.identity.Tsi;

/**
 * Who listened to whom, from every chain of the audit trail, newest first. A session is listed if any of it lies in the
 * period. Core checks the grant, and records each reading.
 *
 * @param found how many sessions match, listed or not
 * @param watches the records of watches that were set or ended in the period. With a watch, nobody need have listened.
 * @param warnings what could not be searched
 */
public record SessionsView(
        List<Heard> sessions, long found, List<AuditView.Entry> watches, long watchesFound, List<String> warnings) {
    static final int MAX_LISTED = 200;

    private static final Comparator<AuditRecord> OLDEST_FIRST =
            Comparator.comparing(AuditRecord::time).thenComparing(AuditRecord::number);

    /** A {@link SessionHistory.Entry}, with its identities written out. */
    public record Heard(
            Optional<Instant> start,
            Optional<Instant> end,
            Optional<Long> millis,
            String listener,
            String asker,
            String target,
            Optional<String> through,
            Optional<Long> call,
            String permission,
            Optional<Long> grant,
            Optional<String> reference,
            String ending) {}

    public static SessionsView of(PageRequest request) {
        AuditTrail trail = request.need(AuditTrail.class, "Core");
        AuditQuery query = AuditView.query(request);
        SessionHistory history = new SessionHistory(query, MAX_LISTED);
        PriorityQueue<AuditRecord> watches = new PriorityQueue<>(OLDEST_FIRST);
        AtomicLong watchesFound = new AtomicLong();

        Consumer<AuditMatch> take = match -> {
            AuditEvent event = match.record().event();
            if (event.permission().equals(SessionHistory.CORE_START)
                    || query.permission().map(event.permission()::equals).orElse(true)) {
                history.add(match);
            }
            if (setsOrEndsWatch(event) && query.matches(match.record())) {
                watches.add(match.record());
                if (watchesFound.incrementAndGet() > MAX_LISTED) {
                    watches.remove();
                }
            }
        };
        List<String> warnings;
        if (BoundedSearch.isIndexed(query)) {
            // A session may have started before the period, and ended after it.
            warnings = search(trail, request, atAnyTime(query.about(), Optional.empty(), query.reference()), take);
            boolean lacksCoreStarts = query.reference().isPresent()
                    || !query.about().orElseThrow().mni().equals(request.network());
            if (lacksCoreStarts && history.hasUnended()) {
                // Core's own records are in the name of SSI 0, which the index knows.
                Optional<Tsi> core = Optional.of(request.network().tsi(0));
                search(trail, request, atAnyTime(core, Optional.of(SessionHistory.CORE_START), Optional.empty()), take);
            }
        } else {
            warnings = BoundedSearch.run(trail, request.user(), take);
        }
        List<Heard> sessions =
                history.finish().stream().map(entry -> describe(entry, request)).toList();
        return new SessionsView(
                sessions,
                history.found(),
                watches.stream()
                        .sorted(OLDEST_FIRST.reversed())
                        .map(record -> AuditView.entry(record, request))
                        .toList(),
                watchesFound.get(),
                warnings);
    }

    private static List<String> search(
            AuditTrail trail, PageRequest request, AuditQuery query, Consumer<AuditMatch> records) {
        return trail.search(request.user(), query, "", 0, match -> {
            records.accept(match);
            return true;
        });
    }

    private static AuditQuery atAnyTime(
            Optional<Tsi> about, Optional<Permission> permission, Optional<String> reference) {
        return new AuditQuery(
                about, Optional.empty(), permission, reference, Optional.empty(), Optional.empty(), false);
    }

    private static boolean setsOrEndsWatch(AuditEvent event) {
        return (event.kind() == AuditEvent.Kind.STARTED || event.kind() == AuditEvent.Kind.ENDED)
                && event.detail().startsWith("watch");
    }

    private static Heard describe(SessionHistory.Entry entry, PageRequest request) {
        AuditEvent event = entry.record().event();
        return new Heard(
                entry.start(),
                entry.end(),
                entry.duration().map(Duration::toMillis),
                request.show(event.holder()),
                request.show(event.actor()),
                request.show(event.target()),
                entry.detail().through().map(target -> request.show(Tsi.parse(target, request.network()))),
                entry.detail().call(),
                event.permission().name(),
                entry.detail().grant(),
                GrantReference.in(event.detail()),
                entry.ending());
    }
}
