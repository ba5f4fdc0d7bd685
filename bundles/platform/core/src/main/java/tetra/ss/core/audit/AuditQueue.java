package tetra.ss.core.audit;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.audit.AuditHead;
import tetra.ss.api.handover.CoreState;
import tetra.ss.api.store.Change;

/** What waits to be sealed, and how much of it shares the next commit. It belongs to core's thread. */
final class AuditQueue {
    static final int MAX_WAITING = 100_000;

    private static final int MAX_ENTRIES_PER_COMMIT = 128;

    /** Bounds the memory of a commit, and how long the start of a session waits behind it. One entry may have more. */
    private static final int MAX_RECORDS_PER_COMMIT = 5_000;

    /**
     * @param records how many events there are at most
     * @param events makes them, on the thread that seals them
     * @param outcome null for a note, which is kept until it can be written
     */
    record Entry(
            Instant time,
            int records,
            Supplier<List<AuditEvent>> events,
            List<Change> changes,
            boolean announced,
            AuditWriter.@Nullable Outcome outcome) {
        Entry(
                Instant time,
                List<AuditEvent> events,
                List<Change> changes,
                boolean announced,
                AuditWriter.@Nullable Outcome outcome) {
            this(time, events.size(), () -> events, changes, announced, outcome);
        }

        boolean isNote() {
            return outcome == null;
        }

        /** Returns the records as plain data, unless somebody waits for them and is told that they failed. */
        Stream<CoreState.Note> notes(Optional<AuditHead> writtenUpTo) {
            return isNote()
                    ? events.get().stream().map(event -> new CoreState.Note(time, event, writtenUpTo))
                    : Stream.empty();
        }
    }

    private final List<Entry> waiting = new ArrayList<>();
    private int maxAtOnce = MAX_ENTRIES_PER_COMMIT;
    private long dropped;

    int size() {
        return waiting.size();
    }

    boolean isEmpty() {
        return waiting.isEmpty();
    }

    /** Tells when the room that is left must be kept for starts, ends and grants. */
    boolean isCongested() {
        return waiting.size() >= MAX_WAITING / 2;
    }

    boolean hasRoom() {
        return waiting.size() < MAX_WAITING;
    }

    /** Takes an entry even if it is full. */
    void add(Entry entry) {
        waiting.add(entry);
    }

    /** Returns false if it is full. */
    boolean offer(Entry entry) {
        if (hasRoom()) {
            return waiting.add(entry);
        }
        dropped += entry.isNote() ? entry.records() : 0;
        return false;
    }

    /** Returns, once there is room again, how many records of notes were lost for want of it. */
    Optional<Long> takeDropped() {
        if (dropped == 0 || isCongested()) {
            return Optional.empty();
        }
        long count = dropped;
        dropped = 0;
        return Optional.of(count);
    }

    boolean hasDropped() {
        return dropped > 0;
    }

    void putFirst(List<Entry> entries) {
        waiting.addAll(0, entries);
    }

    /** A restore goes alone: it is slow, and may fail for causes of its own. */
    List<Entry> takeBatch() {
        int most = Math.min(waiting.size(), maxAtOnce);
        int size = 1;
        long records = waiting.get(0).records();
        while (size < most && !waiting.get(0).announced() && !waiting.get(size).announced()) {
            records += waiting.get(size).records();
            if (records > MAX_RECORDS_PER_COMMIT) {
                break;
            }
            size++;
        }
        List<Entry> first = waiting.subList(0, size);
        List<Entry> batch = List.copyOf(first);
        first.clear();
        return batch;
    }

    void written() {
        maxAtOnce = Math.min(2 * maxAtOnce, MAX_ENTRIES_PER_COMMIT);
    }

    void retryInHalves(List<Entry> batch) {
        maxAtOnce = batch.size() / 2;
        putFirst(batch);
    }

    Stream<CoreState.Note> notes() {
        return waiting.stream().flatMap(entry -> entry.notes(Optional.empty()));
    }

    boolean anyAwaited() {
        return !waiting.stream().allMatch(Entry::isNote);
    }

    /** Of the first so many, takes those that somebody waits for, and leaves the notes. */
    List<Entry> takeAwaited(int count) {
        List<Entry> first = waiting.subList(0, count);
        List<Entry> awaited = first.stream().filter(entry -> !entry.isNote()).toList();
        first.removeIf(entry -> !entry.isNote());
        return awaited;
    }
}
