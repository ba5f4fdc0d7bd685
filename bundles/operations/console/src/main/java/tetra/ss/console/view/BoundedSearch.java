package tetra.ss.console.view;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.audit.AuditMatch;
import tetra.ss.api.audit.AuditQuery;
import tetra.ss.api.audit.AuditTrail;
import tetra.ss.api.request.Requester;

/** Reads a limited part of each chain, for a question that the trail's index cannot narrow. Not thread-safe. */
final class BoundedSearch {
    /** A search goes no further in one chain, so that it answers soon however long the trail is. */
    static final int MAX_RECORDS = 100_000;

    private record Place(String chain, long number) {}

    private final AuditTrail trail;
    private final List<String> nodes;
    private final Set<String> warnings = new LinkedHashSet<>();
    private Optional<Place> skipTo = Optional.of(new Place("", 0));
    private @Nullable String current;
    private long first;
    private long last;

    private BoundedSearch(AuditTrail trail) {
        this.trail = trail;
        nodes = trail.nodes();
    }

    static boolean isIndexed(AuditQuery query) {
        return query.about().isPresent() || query.reference().isPresent();
    }

    /** Passes on each node's newest records, other than readings, and returns what was not searched. */
    static List<String> run(AuditTrail trail, Requester reader, Consumer<AuditMatch> records) {
        BoundedSearch search = new BoundedSearch(trail);
        while (search.skipTo.isPresent()) {
            Place after = search.skipTo.get();
            search.skipTo = Optional.empty();
            search.warnings.addAll(trail.search(
                    reader, AuditQuery.ALL, after.chain(), after.number(), match -> search.visit(match, records)));
        }
        return List.copyOf(search.warnings);
    }

    private boolean visit(AuditMatch match, Consumer<AuditMatch> records) {
        long number = match.record().number();
        String chain = match.chain();
        if (!chain.equals(current)) {
            current = chain;
            // Only a node's head can be asked for, so a restored chain is read from its beginning.
            boolean live = nodes.contains(chain);
            first = live ? trail.head(chain).number() - MAX_RECORDS + 1 : number;
            last = live ? Long.MAX_VALUE : number + MAX_RECORDS - 1;
        }
        if (number >= first && number <= last) {
            records.accept(match);
            return true;
        }
        warnings.add(String.format(
                Locale.ROOT,
                "Only the %s %,d records of %s were searched. Name an identity or a reference to search them all.",
                number < first ? "newest" : "oldest",
                MAX_RECORDS,
                chain.isEmpty() ? "this node" : chain));
        skipTo = Optional.of(new Place(chain, number < first ? first - 1 : Long.MAX_VALUE));
        return false;
    }
}
