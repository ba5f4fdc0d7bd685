package tetra.ss.store.sql;

import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import tetra.ss.api.store.Change;
import tetra.ss.api.store.Journal;

/** A journal, read from the database each time. */
final class SqlJournal implements Journal {
    private static final int MAX_NUMBERS_PER_QUERY = 500;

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

    @Override
    public NavigableMap<Long, String> get(List<Long> numbers) {
        NavigableMap<Long, String> found = new TreeMap<>();
        for (int from = 0; from < numbers.size(); from += MAX_NUMBERS_PER_QUERY) {
            List<Long> some = numbers.subList(from, Math.min(numbers.size(), from + MAX_NUMBERS_PER_QUERY));
            found.putAll(query("number IN (?" + ",?".repeat(some.size() - 1) + ")", some));
        }
        return found;
    }

    @Override
    public Change remove(long firstNumber, long lastNumber) {
        return new Write.Prune(name, firstNumber, lastNumber);
    }

    private NavigableMap<Long, String> select(String order, long first, long most) {
        return query("number >= ? ORDER BY number " + order + " LIMIT ?", List.of(first, most));
    }

    private NavigableMap<Long, String> query(String condition, List<Long> values) {
        String sql = "SELECT number, body FROM ss_journal WHERE name = ? AND " + condition;
        try {
            return database.read(connection -> {
                try (PreparedStatement query = connection.prepareStatement(sql)) {
                    query.setString(1, name);
                    for (int at = 0; at < values.size(); at++) {
                        query.setLong(at + 2, values.get(at));
                    }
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
