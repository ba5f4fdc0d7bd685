package tetra.ss.store.sql;

import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import tetra.ss.api.store.Change;
import tetra.ss.api.store.Journal;

/** A journal, read from the database each time. */
final class SqlJournal implements Journal {
    private final Database database;
    private final String name;

    SqlJournal(Database database, String name) {
        this.database = database;
        this.name = name;
    }

    @Override
    public Change append(long number, String text) {
        return new Write.Append(name, number, text);
    }

    @Override
    public NavigableMap<Long, String> read(long firstNumber, int most) {
        return select("ASC", firstNumber, most);
    }

    @Override
    public Optional<String> last() {
        return select("DESC", Long.MIN_VALUE, 1).values().stream().findFirst();
    }

    private NavigableMap<Long, String> select(String order, long first, int most) {
        String sql = "SELECT number, body FROM ss_journal WHERE name = ? AND number >= ? ORDER BY number " + order
                + " LIMIT ?";
        try {
            return database.read(connection -> {
                try (PreparedStatement query = connection.prepareStatement(sql)) {
                    query.setString(1, name);
                    query.setLong(2, first);
                    query.setInt(3, most);
                    NavigableMap<Long, String> records = new TreeMap<>();
                    try (ResultSet found = query.executeQuery()) {
                        while (found.next()) {
                            records.put(found.getLong(1), found.getString(2));
                        }
                    }
                    return records;
                }
            });
        } catch (SQLException e) {
            throw SqlSnapshot.unreadable(e);
        }
    }
}
