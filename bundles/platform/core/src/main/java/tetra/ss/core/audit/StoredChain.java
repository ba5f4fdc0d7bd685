package tetra.ss.core.audit;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.SortedMap;
import java.util.concurrent.CompletionException;
import java.util.stream.LongStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tetra.ss.api.audit.Archived;
import tetra.ss.api.audit.AuditTrail;
import tetra.ss.api.store.Change;
import tetra.ss.api.store.Journal;
import tetra.ss.api.store.StateFormats;
import tetra.ss.api.store.Store;
import tetra.ss.api.store.Table;

/**
 * One node's records in the store, and their index. Thread-safe. Every method waits for the disk.
 *
 * <p>A full segment's index is kept in a journal of its own, which older releases ignore. Any node builds one that is
 * missing. The last segment's is in memory, and catches up at each search.
 */
@StateFormats(
        owner = StoredChain.TABLE,
        reads = {1, StoredChain.FORMAT},
        writes = {1, StoredChain.FORMAT})
final class StoredChain {
    static final String TABLE = "core.audit";
    /** Of the rows that tell of archiving or a new key. Release 0.1.0 cannot go on after those, so the deployer keeps it out. */
    static final char FORMAT = 2;

    static final int PAGE = 1_000;

    private static final Logger LOG = LoggerFactory.getLogger(StoredChain.class);
    private static final int BUCKETS = 1_021;
    private static final int PARTS_PER_SEGMENT = 1_024;
    private static final long MARK = 1;
    private static final long KEY_CHANGED = 2;
    private static final int MARK_DIGITS = 8;

    private final Store store;
    private final Journal records;
    private final Journal index;
    private final Table state;

    private SegmentIndex tail = new SegmentIndex();
    private long tailSegment = -1;
    private long tailEnd;
    private String tailLine = "";

    StoredChain(Store store, String node) {
        this.store = store;
        records = store.journal(Store.nameFor(AuditTrail.JOURNAL, node));
        index = store.journal(Store.nameFor("audit-index", node));
        state = store.table(Store.nameFor(TABLE, node));
    }

    /** Returns the change that goes with the record of a new key. */
    static Change keyChanged(Store store) {
        return store.table(Store.nameFor(TABLE, store.node())).put(KEY_CHANGED, new byte[] {FORMAT});
    }

    static long segmentOf(long number) {
        return (number - 1) / SegmentIndex.SIZE;
    }

    static long firstOf(long segment) {
        return segment * SegmentIndex.SIZE + 1;
    }

    static long lastOf(long segment) {
        return firstOf(segment + 1) - 1;
    }

    /** Returns the mark of a chain that begins with this line, which is the start of its seal. */
    static String markOf(String line) {
        String seal = SealCheck.sealOf(line);
        return seal.matches("[0-9a-f]{64}") ? seal.substring(0, MARK_DIGITS) : "0".repeat(MARK_DIGITS);
    }

    Journal records() {
        return records;
    }

    /** Returns the lowest number that is stored from this one on, or the highest long. */
    long firstFrom(long number) {
        NavigableMap<Long, String> found = records.read(number, 1);
        return found.isEmpty() ? Long.MAX_VALUE : found.firstKey();
    }

    /** Returns what tells this chain's archive files from others'. */
    String mark() {
        // The record first, since the commit that removes it writes the row.
        String first = records.read(1, 1).values().stream().findFirst().orElse("");
        return state.get(MARK)
                .map(row -> new String(row, 1, row.length - 1, UTF_8))
                .orElseGet(() -> markOf(first));
    }

    /** Returns the changes that remove archived records, and the index of the segments that then have none. */
    List<Change> removal(Archived archived) {
        long last = archived.last().number();
        return List.of(
                records.remove(archived.first(), last),
                index.remove(0, segmentOf(last + 1) * PARTS_PER_SEGMENT - 1),
                state.put(MARK, (FORMAT + archived.chain()).getBytes(UTF_8)));
    }

    /** Returns the records of some segments that may match, as offsets from the start of the first. One query reads their index. */
    BitSet find(Lookup lookup, long firstSegment, int segments, long head) {
        BitSet found = new BitSet();
        if (lookup.equals(Lookup.EVERYTHING)) {
            found.set(0, segments * SegmentIndex.SIZE);
            return found;
        }
        List<Integer> wanted = SegmentIndex.partsFor(lookup, BUCKETS);
        NavigableMap<Long, String> rows = index.get(LongStream.range(firstSegment, firstSegment + segments)
                .flatMap(segment -> wanted.stream().mapToLong(part -> segment * PARTS_PER_SEGMENT + part))
                .boxed()
                .toList());
        for (int at = 0; at < segments; at++) {
            int shift = at * SegmentIndex.SIZE;
            findIn(firstSegment + at, lookup, rows, head).stream().forEach(offset -> found.set(shift + offset));
        }
        return found;
    }

    /** Indexes a full segment, and tells whether that was still to do. */
    boolean index(long segment) {
        if (firstFrom(firstOf(segment)) > lastOf(segment) || isIndexed(segment)) {
            return false;
        }
        build(segment);
        return true;
    }

    private boolean isIndexed(long segment) {
        return !index.get(List.of(segment * PARTS_PER_SEGMENT + SegmentIndex.HEADING))
                .isEmpty();
    }

    private BitSet findIn(long segment, Lookup lookup, NavigableMap<Long, String> rows, long head) {
        if (head < lastOf(segment)) {
            return findInTail(lookup, segment);
        }
        long base = segment * PARTS_PER_SEGMENT;
        Map<Integer, String> parts = new HashMap<>();
        rows.subMap(base, base + PARTS_PER_SEGMENT).forEach((number, text) -> parts.put((int) (number - base), text));
        return SegmentIndex.find(lookup, parts.containsKey(SegmentIndex.HEADING) ? parts : build(segment), BUCKETS);
    }

    private synchronized Map<Integer, String> build(long segment) {
        catchUp(segment);
        Map<Integer, String> parts = tail.parts(BUCKETS);
        tail = new SegmentIndex();
        tailSegment = -1;
        if (!isIndexed(segment)) {
            List<Change> changes = new ArrayList<>();
            parts.forEach((part, text) -> changes.add(index.append(segment * PARTS_PER_SEGMENT + part, text)));
            try {
                store.commit(changes).toCompletableFuture().join();
            } catch (CompletionException e) {
                // Another node was faster, or the store is failing. The next search looks again.
                LOG.debug("An index was not stored: {}", e.getMessage());
            }
        }
        return parts;
    }

    private synchronized BitSet findInTail(Lookup lookup, long segment) {
        catchUp(segment);
        return tail.find(lookup);
    }

    private void catchUp(long segment) {
        // The store may have gone back in time, and have other records under the same numbers.
        if (segment != tailSegment
                || !tailLine.equals(records.get(List.of(tailEnd)).get(tailEnd))) {
            tail = new SegmentIndex();
            tailSegment = segment;
            tailEnd = firstOf(segment) - 1;
            tailLine = "";
        }
        SortedMap<Long, String> page;
        do {
            page = records.read(tailEnd + 1, PAGE).headMap(lastOf(segment), true);
            page.forEach((number, line) -> {
                tail.add((int) (number - firstOf(segment)), line);
                tailEnd = number;
                tailLine = line;
            });
        } while (page.size() == PAGE);
    }
}
