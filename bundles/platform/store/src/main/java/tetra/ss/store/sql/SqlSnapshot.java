package tetra.ss.store.sql;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Collections;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.store.Snapshot;

/** A snapshot that is one reading transaction. */
public final class SqlSnapshot implements Snapshot {
    private static final Logger LOG = LoggerFactory.getLogger(SqlSnapshot.class);
    private static final int ROWS_PER_FETCH = 5_000;

    private static final int BYTES_PER_FETCH = 8 << 20;

    private interface Reader {
        void read(ResultSet row) throws SQLException;
    }

    private final Connection view;
    private final SortedSet<String> tableNames;

    /** Reads at once, which fixes the moment. Closing it closes the connection. */
    public SqlSnapshot(Connection view) {
        this.view = view;
        try {
            tableNames = names("ss_row");
        } catch (RefusedException e) {
            close();
            throw e;
        }
    }

    public static RefusedException unreadable(SQLException cause) {
        return new RefusedException(Refusal.FAILED, "cannot read the store: " + cause.getMessage());
    }

    @Override
    public SortedSet<String> tableNames() {
        return tableNames;
    }

    @Override
    public void rows(String table, Visitor<byte[]> visitor) {
        each(
                "SELECT id, body FROM ss_row WHERE name = ? ORDER BY id",
                List.of(table),
                rowsPerFetch(table),
                row -> visitor.visit(row.getLong(1), row.getBytes(2)));
    }

    @Override
    public SortedSet<String> journalNames() {
        return names("ss_journal");
    }

    @Override
    public void records(String journal, Visitor<String> visitor) {
        each(
                "SELECT number, body FROM ss_journal WHERE name = ? ORDER BY number",
                List.of(journal),
                row -> visitor.visit(row.getLong(1), row.getString(2)));
    }

    @Override
    public void close() {
        try {
            view.close();
        } catch (SQLException e) {
            LOG.warn("Cannot close a snapshot: {}", e.getMessage());
        }
    }

    /** Steps through the index from name to name, where DISTINCT would read every row. */
    private SortedSet<String> names(String table) {
        SortedSet<String> names = new TreeSet<>();
        each("""
                WITH RECURSIVE found(name) AS (
                  SELECT min(name) FROM %1$s
                  UNION ALL
                  SELECT (SELECT min(later.name) FROM %1$s later WHERE later.name > found.name)
                  FROM found WHERE found.name IS NOT NULL)
                SELECT name FROM found WHERE name IS NOT NULL""".formatted(table), List.of(), row -> names.add(row.getString(1)));
        return Collections.unmodifiableSortedSet(names);
    }

    /** PostgreSQL's driver holds a whole fetch in memory, and SQLite's none of it. */
    private int rowsPerFetch(String table) {
        AtomicLong longest = new AtomicLong();
        try {
            if (view.getMetaData().getDatabaseProductName().equals("PostgreSQL")) {
                each(
                        "SELECT max(length(body)) FROM ss_row WHERE name = ?",
                        List.of(table),
                        row -> longest.set(row.getLong(1)));
            }
        } catch (SQLException e) {
            throw unreadable(e);
        }
        return (int) Math.min(ROWS_PER_FETCH, 1 + BYTES_PER_FETCH / (1 + longest.get()));
    }

    private void each(String sql, List<String> parameters, Reader reader) {
        each(sql, parameters, ROWS_PER_FETCH, reader);
    }

    private void each(String sql, List<String> parameters, int rowsPerFetch, Reader reader) {
        try (PreparedStatement query = view.prepareStatement(sql)) {
            query.setFetchSize(rowsPerFetch);
            for (int at = 0; at < parameters.size(); at++) {
                query.setString(at + 1, parameters.get(at));
            }
            try (ResultSet found = query.executeQuery()) {
                while (found.next()) {
                    reader.read(found);
                }
            }
        } catch (SQLException e) {
            throw unreadable(e);
        }
    }
}
