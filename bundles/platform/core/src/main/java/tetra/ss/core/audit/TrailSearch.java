package tetra.ss.core.audit;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import tetra.ss.api.audit.AuditMatch;
import tetra.ss.api.audit.AuditQuery;
import tetra.ss.api.audit.AuditRecord;

/** Finds records in every chain. Thread-safe. It checks no grant. */
final class TrailSearch {
    private TrailSearch() {}

    /** As {@link AuditTrail#search}. */
    static List<String> run(
            Chains chains, AuditQuery query, String afterChain, long afterNumber, Predicate<AuditMatch> matches) {
        List<String> warnings = new ArrayList<>();
        AtomicLong unreadable = new AtomicLong();
        Lookup lookup = Lookup.of(query);
        for (Chains.Chain chain : chains.all()) {
            String name = chain.name();
            ChainWalk.Visitor visitor = (number, line) -> {
                Optional<AuditRecord> record = SealCheck.parse(line);
                unreadable.addAndGet(record.isEmpty() ? 1 : 0);
                return record.filter(query::matches)
                        .map(found -> matches.test(new AuditMatch(name, found)))
                        .orElse(true);
            };
            long first = name.equals(afterChain) ? Math.min(afterNumber, Long.MAX_VALUE - 1) + 1 : 1;
            if (name.compareTo(afterChain) >= 0
                    && !new ChainWalk(chains, chain, lookup, visitor, warnings::add).run(first, Long.MAX_VALUE)) {
                break;
            }
        }
        if (unreadable.get() > 0) {
            warnings.add(unreadable + " lines are not records; check the trail with tetra-ss audit verify");
        }
        return warnings;
    }
}
