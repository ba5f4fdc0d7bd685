package tetra.ss.core.audit;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.audit.AuditQuery;
import tetra.ss.api.audit.AuditRecord;
import tetra.ss.api.audit.Rollback;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.codec.identity.Tsi;

/** Which records belong to a case, and which identities are its own targets. */
final class CaseScope {
    /** What a revocation ends is recorded just after it. */
    private static final Duration AFTERMATH = Duration.ofMinutes(1);

    private static final Pattern GRANT = Pattern.compile("\\bgrant (\\d{1,18})");
    private static final Pattern UNTIL = Pattern.compile("\\) until (\\S+?Z)");

    /** What these record concerns everybody, and how complete the trail is. */
    private static final Set<String> ABOUT_THE_TRAIL = Set.of("core.start", "core.audit", Rollback.PERMISSION.name());

    private record Warranted(AuditRecord granted, Instant end) {
        boolean covers(AuditRecord record) {
            AuditEvent grant = granted.event();
            return grant.permission().equals(record.event().permission())
                    && overlap(grant.target(), record.event().target()).isPresent()
                    && !record.time().isBefore(granted.time())
                    && record.time().minus(AFTERMATH).isBefore(end);
        }
    }

    private final AuditQuery query;
    private final AuditQuery withoutReference;
    private final Map<Tsi, List<Warranted>> byHolder = new HashMap<>();
    private final List<IdentityRange> targets = new ArrayList<>();

    /** @param ofReference the records that grant or revoke under the case's reference, if it has one */
    CaseScope(AuditQuery query, List<AuditRecord> ofReference) {
        this.query = query;
        withoutReference = new AuditQuery(
                query.about(),
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                query.from(),
                query.until(),
                false);
        Map<String, Instant> revoked = new HashMap<>();
        ofReference.stream()
                .filter(record -> record.event().kind() == AuditEvent.Kind.REVOKED)
                .forEach(record -> revoked.put(grantIn(record), record.time()));
        for (AuditRecord record : ofReference) {
            if (record.event().kind() == AuditEvent.Kind.GRANTED) {
                Matcher until = UNTIL.matcher(record.event().detail());
                Instant runsOut = until.find() ? Instant.parse(until.group(1)) : Instant.MAX;
                Instant end = Collections.min(List.of(runsOut, revoked.getOrDefault(grantIn(record), runsOut)));
                byHolder.computeIfAbsent(record.event().holder(), unused -> new ArrayList<>())
                        .add(new Warranted(record, end));
                targets.add(record.event().target());
            }
        }
        query.about().ifPresent(who -> {
            targets.clear();
            targets.add(new IdentityRange(who.mni(), who.ssi(), who.ssi()));
        });
    }

    static boolean isAboutTheTrail(AuditEvent event) {
        return ABOUT_THE_TRAIL.contains(event.permission().name()) && isOverAll(event) && !isGrantChange(event);
    }

    static boolean isOverAll(AuditEvent event) {
        return event.target().equals(IdentityRange.allOf(event.target().network()));
    }

    /** Tells whether it is a period alone, which has every target. */
    boolean isPeriod() {
        return query.about().isEmpty() && query.reference().isEmpty();
    }

    boolean includes(AuditRecord record) {
        AuditEvent event = record.event();
        if (!withoutReference.matches(record)) {
            return false;
        }
        if (isPeriod() || isAboutTheTrail(event)) {
            return true;
        }
        if (query.reference().isPresent()) {
            // A watch or a refusal names no grant, and belongs to the warrant that covered it.
            return query.matches(record)
                    || (grantIn(record).isEmpty()
                            && byHolder.getOrDefault(event.holder(), List.of()).stream()
                                    .anyMatch(grant -> grant.covers(record)));
        }
        // A back-up, a login or an import is recorded over the whole network.
        return !isOverAll(event) || isGrantChange(event) || query.about().equals(Optional.of(event.actor()));
    }

    /** Returns the parts of a range that are the case's own. */
    List<IdentityRange> ownPartsOf(IdentityRange range) {
        if (range.isWithin(targets)) {
            return List.of(range);
        }
        return targets.stream()
                .flatMap(own -> overlap(own, range).stream())
                .distinct()
                .toList();
    }

    private static boolean isGrantChange(AuditEvent event) {
        return event.kind() == AuditEvent.Kind.GRANTED || event.kind() == AuditEvent.Kind.REVOKED;
    }

    private static String grantIn(AuditRecord record) {
        Matcher grant = GRANT.matcher(record.event().detail());
        return grant.find() ? grant.group(1) : "";
    }

    private static Optional<IdentityRange> overlap(IdentityRange one, IdentityRange other) {
        int first = Math.max(one.first(), other.first());
        int last = Math.min(one.last(), other.last());
        return one.network().equals(other.network()) && first <= last
                ? Optional.of(new IdentityRange(one.network(), first, last))
                : Optional.empty();
    }
}
