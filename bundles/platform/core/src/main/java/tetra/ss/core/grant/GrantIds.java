package tetra.ss.core.grant;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.LongSupplier;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.store.Change;
import tetra.ss.api.store.Table;
import tetra.ss.core.audit.AuditWriter;

/**
 * Numbers new grants, on core's thread. The last id used is a row that all nodes share. A commit takes ids only if that
 * row is as it was read, and is made again with later ids if another node came first.
 */
final class GrantIds {
    /** Grant ids start at 1, which leaves this key for the last id used. */
    static final long LAST_ID = 0;

    private static final int MAX_ATTEMPTS = 100;
    /** A round is begun in one turn of core's thread. */
    private static final int MAX_PER_ROUND = 64;

    /** Commits grants under the ids from the first on, together with the changes that claim those. */
    interface Commit {
        void run(long firstId, List<Change> claim, AuditWriter.Outcome outcome);
    }

    private record Request(int count, Commit commit, AuditWriter.Outcome outcome, int attempt) {}

    private final Table table;
    private final LongSupplier lastSeen;
    private final List<Request> waiting = new ArrayList<>();
    private int unanswered;

    /** @param lastSeen is higher than the row only if the store has gone back in time, and then every commit raises it */
    GrantIds(Table table, LongSupplier lastSeen) {
        this.table = table;
        this.lastSeen = lastSeen;
    }

    static long lastIn(Optional<byte[]> row) {
        return row.map(value -> ByteBuffer.wrap(value).getLong(1)).orElse(0L);
    }

    /** Returns the last id that is on disk. Any thread may ask. */
    long last() {
        return lastIn(table.get(LAST_ID));
    }

    void take(int count, Commit commit, AuditWriter.Outcome outcome) {
        waiting.add(new Request(count, commit, outcome, 1));
        startRound();
    }

    /** The requests of one round share a sync, so each expects the row as the one before leaves it. */
    private void startRound() {
        if (unanswered > 0) {
            return;
        }
        long seen = lastSeen.getAsLong();
        Optional<byte[]> row = table.get(LAST_ID);
        // One at a time, so that a lack of memory costs one request, and the count stays true.
        while (unanswered < MAX_PER_ROUND && !waiting.isEmpty()) {
            Request request = waiting.remove(0);
            long last = Math.max(seen, lastIn(row));
            List<Change> claim = List.of();
            if (last + request.count() > lastIn(row)) {
                byte[] next = ByteBuffer.allocate(1 + Long.BYTES)
                        .put(GrantFormat.FORMAT)
                        .putLong(last + request.count())
                        .array();
                claim = List.of(table.expect(LAST_ID, row), table.put(LAST_ID, next));
                row = Optional.of(next);
            }
            request.commit().run(last + 1, claim, failure -> answered(request, failure));
            unanswered++;
        }
    }

    private void answered(Request request, Optional<RefusedException> failure) {
        unanswered = Math.max(0, unanswered - 1);
        boolean overtaken =
                failure.filter(cause -> cause.reason() == Refusal.BUSY).isPresent();
        if (overtaken && request.attempt() < MAX_ATTEMPTS) {
            waiting.add(new Request(request.count(), request.commit(), request.outcome(), request.attempt() + 1));
            startRound();
        } else {
            try {
                startRound();
            } finally {
                request.outcome().accept(failure);
            }
        }
    }
}
