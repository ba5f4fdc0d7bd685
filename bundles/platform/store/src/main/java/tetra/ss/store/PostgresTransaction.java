package tetra.ss.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedSet;
import java.util.UUID;
import java.util.stream.LongStream;

/**
 * Writes one batch, and logs it for the other nodes.
 *
 * <p>It locks every row that it touches, absent ones too, and takes its revision last. The lock on {@code ss_head} is
 * held until the commit, so revisions become visible in order and without gaps. It is taken and released within one
 * round trip, so neither a long import nor a frozen node keeps others from committing.
 */
final class PostgresTransaction {
    private static final Comparator<Write.Row> BY_PLACE =
            Comparator.comparing((Write.Row row) -> row.table().name()).thenComparingLong(Write.Row::key);

    private static final int LEAST_ROWS_IN_BULK = 1_000;
    private static final String UNIQUE_VIOLATION = "23505";
    private static final String INSERT = """
            WITH logged AS (INSERT INTO ss_change (name, ids, bodies, commit_id, part) VALUES (?, ?, ?, ?, ?) RETURNING *)
            INSERT INTO ss_row SELECT name, unnest(ids), unnest(bodies) FROM logged""";
    private static final String INSERT_OR_UPDATE =
            INSERT + " ON CONFLICT (name, id) DO UPDATE SET body = excluded.body";

    /** How long it waits for another transaction: for one that holds a row, and for its turn to take a revision. */
    record Waits(Duration row, Duration turn) {}

    private final Connection connection;
    private final Mirror mirror;
    private final Waits waits;
    private final UUID id;
    private final List<Commit> batch;
    private int parts;
    private boolean commitSent;

    PostgresTransaction(Connection connection, Mirror mirror, Waits waits, UUID id, List<Commit> batch) {
        this.connection = connection;
        this.mirror = mirror;
        this.waits = waits;
        this.id = id;
        this.batch = batch;
    }

    boolean mayHaveCommitted() {
        return commitSent;
    }

    /** Returns false, having rolled back, if a row is not as expected. */
    boolean run() throws SQLException {
        List<Write.Row> rows = new ArrayList<>();
        List<Write.Append> records = new ArrayList<>();
        for (Commit commit : batch) {
            for (Write write : commit.writes()) {
                if (write instanceof Write.Row row) {
                    rows.add(row);
                } else if (write instanceof Write.Append record) {
                    records.add(record);
                }
            }
        }
        // One order of locking on every node. The sort is stable, so the last write to a row stays last.
        rows.sort(BY_PLACE);
        SortedSet<RowId> expected = Expectations.rowsOf(batch);

        PostgresLink.execute(
                connection,
                "BEGIN ISOLATION LEVEL READ COMMITTED; SET LOCAL lock_timeout = "
                        + waits.row().toMillis());
        if (!Expectations.hold(batch, lock(expected))) {
            PostgresLink.execute(connection, "ROLLBACK");
            return false;
        }
        put(rows);
        inParts(expected, this::dropAbsent);
        Part.Cutter appending = new Part.Cutter(part -> part.appendTo(connection));
        for (Write.Append record : records) {
            appending.add(record.journal(), record.number(), record.text().getBytes(UTF_8));
        }
        appending.flush();
        commit();
        return true;
    }

    private Map<RowId, Optional<byte[]>> lock(SortedSet<RowId> rows) throws SQLException {
        Map<RowId, Optional<byte[]>> stored = new HashMap<>();
        inParts(rows, part -> {
            try (PreparedStatement lock =
                    connection.prepareStatement("INSERT INTO ss_row SELECT ?, unnest(?::bigint[]), unnest(?::bytea[])"
                            + " ON CONFLICT (name, id) DO UPDATE SET body = ss_row.body RETURNING id, body")) {
                part.bind(lock);
                try (ResultSet found = lock.executeQuery()) {
                    while (found.next()) {
                        stored.put(new RowId(part.table(), found.getLong(1)), Optional.ofNullable(found.getBytes(2)));
                    }
                }
            }
        });
        return stored;
    }

    private void put(List<Write.Row> sorted) throws SQLException {
        Part.Cutter cutter = new Part.Cutter(this::put);
        for (int at = 0; at < sorted.size(); at++) {
            Write.Row row = sorted.get(at);
            if (at + 1 == sorted.size() || BY_PLACE.compare(row, sorted.get(at + 1)) != 0) {
                cutter.add(row.table().name(), row.key(), row.value());
            }
        }
        cutter.flush();
    }

    private void put(Part part) throws SQLException {
        if (!looksNew(part) || !insertIfNew(part)) {
            write(INSERT_OR_UPDATE, part);
        }
        parts++;
        if (Arrays.asList(part.bodies()).contains(null)) {
            dropAbsent(part);
        }
    }

    private boolean looksNew(Part part) {
        MemoryTable table = mirror.table(part.table());
        return part.ids().length >= LEAST_ROWS_IN_BULK
                && LongStream.of(part.ids()).allMatch(key -> table.get(key).isEmpty());
    }

    /** Takes the server much less time. Returns false, having done nothing, if one of the rows is there after all. */
    private boolean insertIfNew(Part part) throws SQLException {
        PostgresLink.execute(connection, "SAVEPOINT part");
        try {
            write(INSERT, part);
            PostgresLink.execute(connection, "RELEASE part");
            return true;
        } catch (SQLException e) {
            if (!UNIQUE_VIOLATION.equals(e.getSQLState())) {
                throw e;
            }
            PostgresLink.execute(connection, "ROLLBACK TO part; RELEASE part");
            return false;
        }
    }

    private void write(String statement, Part part) throws SQLException {
        try (PreparedStatement write = connection.prepareStatement(statement)) {
            part.bind(write);
            write.setObject(4, id);
            write.setInt(5, parts);
            write.execute();
        }
    }

    private void dropAbsent(Part part) throws SQLException {
        // By row address, so that no plan, however stale the statistics, reads the whole table for each part.
        try (PreparedStatement drop = connection.prepareStatement("""
                DELETE FROM ss_row WHERE ctid = ANY (ARRAY(
                  SELECT (SELECT ctid FROM ss_row WHERE name = ? AND id = wanted AND body IS NULL)
                  FROM unnest(?::bigint[]) wanted))""")) {
            drop.setString(1, part.table());
            drop.setObject(2, part.ids());
            drop.execute();
        }
    }

    private void commit() throws SQLException {
        try (PreparedStatement commit =
                connection.prepareStatement("""
                SET LOCAL lock_timeout = %s;
                WITH head AS (UPDATE ss_head SET revision = revision + 1 RETURNING revision)
                INSERT INTO ss_commit SELECT revision, ?, ? FROM head;
                NOTIFY ss_commit;
                COMMIT""".formatted(waits.turn().toMillis()))) {
            commit.setObject(1, id);
            commit.setInt(2, parts);
            commitSent = true;
            commit.execute();
        }
    }

    private static void inParts(SortedSet<RowId> rows, Part.Sink sink) throws SQLException {
        Part.Cutter cutter = new Part.Cutter(sink);
        for (RowId row : rows) {
            cutter.add(row.table(), row.key(), null);
        }
        cutter.flush();
    }
}
