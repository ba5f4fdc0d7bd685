package tetra.ss.core.audit;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import tetra.ss.api.audit.ArchiveName;
import tetra.ss.api.audit.Archived;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.audit.AuditHead;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.store.Change;
import tetra.ss.api.store.Journal;
import tetra.ss.codec.identity.Mni;

/** Writes archive files: of this node's old records, and of those that a back-up brings. Thread-safe. It waits for the disk. */
final class Archiver {
    private static final int MAX_LINE_LENGTH = 1_000;

    private final Chains chains;
    private final String node;
    private final Mni network;
    private final BiConsumer<AuditEvent, List<Change>> commit;

    /** @param commit writes a record together with changes, and returns once they are durable */
    Archiver(Chains chains, String node, Mni network, BiConsumer<AuditEvent, List<Change>> commit) {
        this.chains = chains;
        this.node = node;
        this.network = network;
        this.commit = commit;
    }

    /**
     * Moves the oldest records into one file, and returns how many.
     *
     * @param last no later record is moved. It must be below the head, since a start finds the key from the last two.
     * @param fullOnly whether to wait until the file would reach the end of a segment
     */
    synchronized int moveOldest(Instant before, long last, boolean fullOnly) {
        StoredChain stored = chains.stored(node);
        long first = stored.firstFrom(1);
        if (first > last) {
            return 0;
        }
        long end = StoredChain.lastOf(StoredChain.segmentOf(first));
        List<String> lines = new ArrayList<>();
        boolean cutByTime = readOld(stored.records(), first, Math.min(end, last), before, lines);
        if (lines.isEmpty() || (fullOnly && (cutByTime || last < end))) {
            return 0;
        }
        long number = first + lines.size() - 1;
        String seal = SealCheck.sealOf(lines.get(lines.size() - 1));
        if (!seal.matches("[0-9a-f]{64}")) {
            throw new RefusedException(
                    Refusal.FAILED, "record " + number + " is damaged; check the trail with tetra-ss audit verify");
        }
        Archived archived = new Archived(stored.mark(), first, new AuditHead(number, seal));
        List<Change> removal = stored.removal(archived);
        write(new ArchiveName(node, archived.chain(), first, number), lines);
        commit.accept(archived.event(network), removal);
        return lines.size();
    }

    /** As {@link AuditTrail#keepRestored}. */
    synchronized long keepRestored(String writer, Iterator<String> lines) {
        List<Chains.Chain> known = chains.all().stream()
                .filter(chain -> chain.node().equals(writer))
                .toList();
        RestoredRun run = new RestoredRun(writer);
        while (lines.hasNext()) {
            NavigableMap<Long, String> page = new TreeMap<>();
            while (lines.hasNext() && page.size() < StoredChain.PAGE) {
                String line = lines.next();
                SealCheck.parse(line)
                        .filter(record -> record.number() > 0 && line.length() <= MAX_LINE_LENGTH)
                        .ifPresent(record -> page.put(record.number(), line));
            }
            known.forEach(chain -> dropKnown(chain, page));
            page.forEach(run::add);
        }
        run.flush();
        return run.total;
    }

    private void dropKnown(Chains.Chain chain, NavigableMap<Long, String> page) {
        if (!page.isEmpty()) {
            ChainWalk.Visitor drop = (number, line) -> {
                page.remove(number, line);
                return true;
            };
            new ChainWalk(chains, chain, Lookup.EVERYTHING, drop, unreadable -> {})
                    .run(page.firstKey(), page.lastKey());
        }
    }

    /** Reads consecutive records, and tells whether it stopped at one that is too young. */
    private static boolean readOld(Journal records, long first, long last, Instant before, List<String> lines) {
        while (true) {
            NavigableMap<Long, String> page = records.read(first + lines.size(), StoredChain.PAGE);
            for (Map.Entry<Long, String> line : page.entrySet()) {
                if (line.getKey() != first + lines.size() || line.getKey() > last) {
                    return false;
                }
                if (SealCheck.parse(line.getValue())
                        .filter(record -> !record.time().isBefore(before))
                        .isPresent()) {
                    return true;
                }
                lines.add(line.getValue());
            }
            if (page.size() < StoredChain.PAGE) {
                return false;
            }
        }
    }

    private void write(ArchiveName name, List<String> lines) {
        try {
            ArchiveFile.write(chains.folder(), name, lines);
        } catch (IOException e) {
            throw new RefusedException(
                    Refusal.FAILED,
                    "records " + name.first() + " to " + name.last() + " cannot be archived in " + chains.folder()
                            + ": " + e);
        }
    }

    /** Collects restored records into files of consecutive ones. */
    private final class RestoredRun {
        private final String writer;
        private final List<String> lines = new ArrayList<>();
        private String mark = "";
        private long first;
        private long total;

        RestoredRun(String writer) {
            this.writer = writer;
        }

        void add(long number, String line) {
            if (number != first + lines.size() || lines.size() == SegmentIndex.SIZE) {
                flush();
                first = number;
            }
            if (mark.isEmpty()) {
                mark = "restored-" + StoredChain.markOf(line);
            }
            lines.add(line);
            total++;
        }

        void flush() {
            if (!lines.isEmpty()) {
                write(new ArchiveName(writer, mark, first, first + lines.size() - 1), lines);
                lines.clear();
            }
        }
    }
}
