package tetra.ss.console.view;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.audit.AuditQuery;
import tetra.ss.api.audit.AuditRecord;
import tetra.ss.api.audit.AuditTrail;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.codec.text.Printable;

/**
 * One page of the audit trail, newest first: the records of one node below the number {@code before} that meet the
 * conditions of {@link AuditQuery#parse}. Each of these parameters is optional. Core checks the grant, and records each reading.
 *
 * @param nodes those that have a chain, this one first
 * @param first the lowest number that this page covers; the next page is the one before it
 * @param last the highest
 * @param unreadable how many of the lines that were read are not records
 * @param warnings what a search could not read
 */
public record AuditView(
        List<String> nodes, List<Entry> entries, long first, long last, long unreadable, List<String> warnings) {
    static final int PAGE = 50;

    /** An {@link AuditRecord}, with its identities written out. */
    public record Entry(
            long number,
            Instant time,
            AuditEvent.Kind kind,
            String permission,
            String actor,
            String holder,
            String target,
            String detail) {}

    public static AuditView of(PageRequest request) {
        AuditTrail trail = request.need(AuditTrail.class, "Core");
        AuditQuery query = query(request);
        boolean filtered = !query.equals(AuditQuery.ALL);
        List<String> nodes = trail.nodes();
        String node = request.text("node").orElse(nodes.get(0));
        if (!nodes.contains(node)) {
            throw new RefusedException(Refusal.INVALID, "there is no node " + Printable.excerpt(node));
        }
        long before = Math.min(
                request.number("before").orElse(Long.MAX_VALUE),
                trail.head(node).number() + 1);
        boolean narrowed = isNarrowed(query);
        long from = narrowed ? 1 : Math.max(1, before - (filtered ? BoundedSearch.MAX_RECORDS : PAGE));

        // One more than a page, to know whether there are older ones.
        Deque<AuditRecord> newest = new ArrayDeque<>();
        Consumer<AuditRecord> keep = record -> {
            if (record.number() < before) {
                newest.addFirst(record);
            }
            if (newest.size() > PAGE + 1) {
                newest.removeLast();
            }
        };
        AtomicLong unreadable = new AtomicLong();
        List<String> warnings = List.of();
        if (filtered) {
            // Only a match can end a search, so without the index every record must be one.
            AuditQuery asked = narrowed
                    ? query
                    : AuditQuery.parse(Map.of("reads", Boolean.toString(query.reads())), request.network());
            warnings = trail.search(request.user(), asked, node, from - 1, match -> {
                boolean wanted = match.chain().equals(node) && match.record().number() < before;
                if (wanted && query.matches(match.record())) {
                    keep.accept(match.record());
                }
                return wanted;
            });
        } else {
            trail.read(request.user(), node, from, Math.max(0, before - from), line -> {
                try {
                    keep.accept(AuditRecord.parse(line));
                } catch (IllegalArgumentException e) {
                    unreadable.incrementAndGet();
                }
            });
        }
        List<Entry> entries = newest.stream()
                .limit(PAGE)
                .map(record -> entry(record, request))
                .toList();
        long first = newest.size() > PAGE ? entries.get(PAGE - 1).number() : from;
        return new AuditView(nodes, entries, first, before - 1, unreadable.get(), warnings);
    }

    /** The trail's index knows identities, references and days. */
    private static boolean isNarrowed(AuditQuery query) {
        return BoundedSearch.isIndexed(query)
                || query.from().isPresent()
                || query.until().isPresent();
    }

    /** Reads the conditions that {@code audit:search} takes. */
    static AuditQuery query(PageRequest request) {
        Map<String, String> words = new HashMap<>();
        request.identity("about").ifPresent(about -> words.put("about", about.toString()));
        for (String name : List.of("kind", "permission", "ref", "from", "until", "reads")) {
            request.text(name).ifPresent(value -> words.put(name, value));
        }
        try {
            return AuditQuery.parse(words, request.network());
        } catch (IllegalArgumentException e) {
            throw new RefusedException(Refusal.INVALID, String.valueOf(e.getMessage()));
        }
    }

    static Entry entry(AuditRecord record, PageRequest request) {
        AuditEvent event = record.event();
        return new Entry(
                record.number(),
                record.time(),
                event.kind(),
                event.permission().name(),
                request.show(event.actor()),
                request.show(event.holder()),
                request.show(event.target()),
                event.detail());
    }
}
