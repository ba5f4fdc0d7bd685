package tetra.ss.store.sql;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.store.Change;

/** The changes that the store knows how to make. */
public sealed interface Write extends Change {
    /** Sets a row, or removes it where the value is null. */
    @SuppressWarnings("ArrayRecordComponent") // never compared, and the array is the table's own copy
    record Row(MemoryTable table, long key, byte @Nullable [] value) implements Write {}

    /** Fails the commit unless a row has this value, or is absent where that is null. */
    @SuppressWarnings("ArrayRecordComponent") // likewise
    record Expect(MemoryTable table, long key, byte @Nullable [] value) implements Write {}

    /** Adds a journal record. */
    record Append(String journal, long number, String text) implements Write {}

    /** Removes journal records, both bounds included. */
    record Prune(String journal, long first, long last) implements Write {
        public void run(Connection connection) throws SQLException {
            try (PreparedStatement delete =
                    connection.prepareStatement("DELETE FROM ss_journal WHERE name = ? AND number BETWEEN ? AND ?")) {
                delete.setString(1, journal);
                delete.setLong(2, first);
                delete.setLong(3, last);
                delete.execute();
            }
        }
    }
}
