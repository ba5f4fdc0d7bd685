package tetra.ss.core.audit;

import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.function.Consumer;
import tetra.ss.api.audit.ArchiveName;

/** One pass over a chain, oldest record first, through its archive files and the store. Records may be archived meanwhile. */
final class ChainWalk {
    private static final int PAGE = 512;
    private static final int SEGMENTS_AT_ONCE = 64;

    interface Visitor {
        /** Returns whether to go on. */
        boolean visit(long number, String line);
    }

    private final Chains chains;
    private final Chains.Chain chain;
    private final Lookup lookup;
    private final Visitor visitor;
    private final Consumer<String> warnings;
    private long next;
    private long last;
    private boolean stopped;

    /** @param warnings is told of records that could not be read */
    ChainWalk(Chains chains, Chains.Chain chain, Lookup lookup, Visitor visitor, Consumer<String> warnings) {
        this.chains = chains;
        this.chain = chain;
        this.lookup = lookup;
        this.visitor = visitor;
        this.warnings = warnings;
    }

    /** Visits what may match between two numbers, and returns false if the visitor has stopped it. */
    boolean run(long firstNumber, long lastNumber) {
        next = Math.max(1, firstNumber);
        last = lastNumber;
        if (chain.mark().isEmpty()) {
            walkStoredChain(chains.stored(chain.node()));
        } else {
            chains.filesOf(chain).forEach(this::walkFile);
        }
        return !stopped;
    }

    private void walkStoredChain(StoredChain stored) {
        long head = ChainEnd.headOf(stored.records()).number();
        last = Math.min(last, head);
        long firstStored = -1;
        List<ArchiveName> files = List.of();
        while (next <= last && !stopped) {
            // A file is there before its records leave the store, so this order misses none.
            long now = stored.firstFrom(1);
            if (now != firstStored) {
                firstStored = now;
                files = chains.filesOf(chain);
            }
            Optional<ArchiveName> file =
                    files.stream().filter(one -> one.last() >= next).findFirst();
            long beforeFile = file.map(one -> one.first() - 1).orElse(Long.MAX_VALUE);
            if (next > beforeFile) {
                walkFile(file.orElseThrow());
            } else if (next < firstStored) {
                long end = Math.min(firstStored - 1, beforeFile);
                warn(end, "are neither in the store nor in " + chains.folder());
            } else {
                walkSegments(stored, Math.min(last, beforeFile), head);
            }
        }
    }

    /** Stops early if records are archived under it. */
    private void walkSegments(StoredChain stored, long limit, long head) {
        long segment = StoredChain.segmentOf(next);
        long end = Math.min(StoredChain.lastOf(segment + SEGMENTS_AT_ONCE - 1), limit);
        BitSet found = stored.find(lookup, segment, (int) (StoredChain.segmentOf(end) - segment + 1), head);
        List<Long> numbers;
        do {
            numbers = page(found, StoredChain.firstOf(segment), end);
            NavigableMap<Long, String> lines = stored.records().get(numbers);
            if (stored.firstFrom(1) > next) {
                return;
            }
            visit(numbers, lines, end);
        } while (!numbers.isEmpty() && !stopped);
    }

    private void walkFile(ArchiveName name) {
        if (stopped || name.last() < next || name.first() > last) {
            return;
        }
        next = Math.max(next, name.first());
        try (ArchiveFile file = new ArchiveFile(chains.folder().resolve(name.toString()), name)) {
            BitSet found = file.find(lookup);
            List<Long> numbers;
            do {
                numbers = page(found, name.first(), name.last());
                visit(numbers, file.get(numbers), name.last());
            } while (!numbers.isEmpty() && !stopped);
        } catch (IOException e) {
            warn(name.last(), "cannot be read from " + name + " (" + e.getMessage() + ")");
        }
    }

    private List<Long> page(BitSet offsets, long base, long end) {
        List<Long> numbers = new ArrayList<>();
        int at = offsets.nextSetBit((int) Math.min(next - base, Integer.MAX_VALUE));
        for (; at >= 0 && base + at <= Math.min(end, last) && numbers.size() < PAGE; at = offsets.nextSetBit(at + 1)) {
            numbers.add(base + at);
        }
        return numbers;
    }

    private void visit(List<Long> numbers, NavigableMap<Long, String> lines, long end) {
        lines.forEach((number, line) -> stopped = stopped || !visitor.visit(number, line));
        next = 1 + (numbers.isEmpty() ? end : numbers.get(numbers.size() - 1));
    }

    private void warn(long end, String why) {
        warnings.accept("records " + next + " to " + end + " of " + chain.name() + " " + why);
        next = end + 1;
    }
}
