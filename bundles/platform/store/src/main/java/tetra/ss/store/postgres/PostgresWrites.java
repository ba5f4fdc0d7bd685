package tetra.ss.store.postgres;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.LongStream;
import tetra.ss.store.sql.Commit;
import tetra.ss.store.sql.Expectations;
import tetra.ss.store.sql.MemoryTable;
import tetra.ss.store.sql.Mirror;
import tetra.ss.store.sql.Part;
import tetra.ss.store.sql.RowId;
import tetra.ss.store.sql.Write;

/** A batch, cut into statements for an open transaction. They lock every row that it touches, absent ones too. */
final class PostgresWrites {
    private static final Comparator<Write.Row> BY_PLACE =
            Comparator.comparing((Write.Row row) -> row.table().name()).thenComparingLong(Write.Row::key);

    private static final int MIN_ROWS_IN_BULK = 1_000;
    private static final String UNIQUE_VIOLATION = "23505";
    private static final String LOG =
            "INSERT INTO ss_change (name, ids, bodies, commit_id, part) VALUES (?, ?, ?, ?, ?)";
    private static final String INSERT = "INSERT INTO ss_row SELECT ?, unnest(?::bigint[]), unnest(?::bytea[])";
    private static final String LOG_AND_INSERT = "WITH logged AS (" + LOG
            + " RETURNING *) INSERT INTO ss_row SELECT name, unnest(ids), unnest(bodies) FROM logged";
    private static final String OR_UPDATE = " ON CONFLICT (name, id) DO UPDATE SET body = excluded.body";

    /** Inserts one of the parts, with a statement that ends as given. */
    private interface Insertion {
        void run(int part, String ending) throws SQLException;
    }

    private final List<Commit> batch;
    private final Mirror mirror;
    private final List<Part> rows = new ArrayList<>();
    private final List<Part> expected = new ArrayList<>();
    private final List<Part> records = new ArrayList<>();
    private final List<Write.Prune> prunes = new ArrayList<>();

    PostgresWrites(List<Commit> batch, Mirror mirror) throws SQLException {
        this.batch = batch;
        this.mirror = mirror;
        List<Write.Row> given = new ArrayList<>();
        Part.Cutter appending = new Part.Cutter(records::add);
        for (Commit commit : batch) {
            for (Write write : commit.writes()) {
                if (write instanceof Write.Row row) {
                    given.add(row);
                } else if (write instanceof Write.Prune prune) {
                    prunes.add(prune);
                } else if (write instanceof Write.Append record) {
                    appending.add(
                            record.journal(), record.number(), record.text().getBytes(UTF_8));
                }
            }
        }
        appending.flush();
        cutRows(given);
        Part.Cutter expecting = new Part.Cutter(expected::add);
        for (RowId row : Expectations.rowsOf(batch)) {
            expecting.add(row.table(), row.key(), null);
        }
        expecting.flush();
    }

    /** Returns how many parts the rows take in the log. */
    int parts() {
        return rows.size();
    }

    void log(Connection connection, UUID commit) throws SQLException {
        for (int part = 0; part < rows.size(); part++) {
            executeLogged(connection, LOG, rows.get(part), commit, part);
        }
    }

    /** Makes what {@link #log} has logged. Returns false, and must be rolled back, if a row is not as expected. */
    boolean make(Connection connection) throws SQLException {
        return makeBy(connection, (part, ending) -> {
            try (PreparedStatement insert = connection.prepareStatement(INSERT + ending)) {
                rows.get(part).bind(insert);
                insert.execute();
            }
        });
    }

    /** Does both, in fewer round trips. */
    boolean logAndMake(Connection connection, UUID commit, int firstPart) throws SQLException {
        return makeBy(
                connection,
                (part, ending) ->
                        executeLogged(connection, LOG_AND_INSERT + ending, rows.get(part), commit, firstPart + part));
    }

    /** One order of locking on every node. The sort is stable, so the last write to a row stays last. */
    private void cutRows(List<Write.Row> given) throws SQLException {
        given.sort(BY_PLACE);
        Part.Cutter cutter = new Part.Cutter(rows::add);
        for (int at = 0; at < given.size(); at++) {
            Write.Row row = given.get(at);
            if (at + 1 == given.size() || BY_PLACE.compare(row, given.get(at + 1)) != 0) {
                cutter.add(row.table().name(), row.key(), row.value());
            }
        }
        cutter.flush();
    }

    private boolean makeBy(Connection connection, Insertion insertion) throws SQLException {
        if (!Expectations.hold(batch, lockExpected(connection))) {
            return false;
        }
        for (int at = 0; at < rows.size(); at++) {
            Part part = rows.get(at);
            if (!looksNew(part) || !insertIfNew(connection, insertion, at)) {
                insertion.run(at, OR_UPDATE);
            }
            if (Arrays.asList(part.bodies()).contains(null)) {
                dropAbsent(connection, part);
            }
        }
        for (Part part : expected) {
            dropAbsent(connection, part);
        }
        for (Part part : records) {
            part.appendTo(connection);
        }
        for (Write.Prune prune : prunes) {
            prune.run(connection);
        }
        return true;
    }

    private Map<RowId, Optional<byte[]>> lockExpected(Connection connection) throws SQLException {
        Map<RowId, Optional<byte[]>> stored = new HashMap<>();
        for (Part part : expected) {
            try (PreparedStatement lock = connection.prepareStatement(
                    INSERT + " ON CONFLICT (name, id) DO UPDATE SET body = ss_row.body RETURNING id, body")) {
                part.bind(lock);
                try (ResultSet found = lock.executeQuery()) {
                    while (found.next()) {
                        stored.put(new RowId(part.table(), found.getLong(1)), Optional.ofNullable(found.getBytes(2)));
                    }
                }
            }
        }
        return stored;
    }

    private boolean looksNew(Part part) {
        MemoryTable table = mirror.table(part.table());
        return part.ids().length >= MIN_ROWS_IN_BULK
                && LongStream.of(part.ids()).allMatch(key -> table.get(key).isEmpty());
    }

    /** Takes the server much less time. Returns false, having done nothing, if one of the rows is there after all. */
    private static boolean insertIfNew(Connection connection, Insertion insertion, int part) throws SQLException {
        PostgresLink.execute(connection, "SAVEPOINT part");
        try {
            insertion.run(part, "");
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

    private static void executeLogged(Connection connection, String statement, Part part, UUID commit, int number)
            throws SQLException {
        try (PreparedStatement write = connection.prepareStatement(statement)) {
            part.bind(write);
            write.setObject(4, commit);
            write.setInt(5, number);
            write.execute();
        }
    }

    private static void dropAbsent(Connection connection, Part part) throws SQLException {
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
}
