package tetra.ss.store.sql;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Rows of one table, few enough for one statement. A null body stands for no row. */
@SuppressWarnings("ArrayRecordComponent") // never compared, and they go to the driver as they are
public record Part(String table, long[] ids, byte[] @Nullable [] bodies) {
    private static final int MAX_ROWS = 10_000;
    private static final int MAX_BYTES = 4 << 20;

    /** Takes a part that is full. */
    public interface Sink {
        void accept(Part part) throws SQLException;
    }

    /** Collects rows, which come table by table, into parts. */
    public static final class Cutter {
        private final Sink sink;
        private final List<byte @Nullable []> bodies = new ArrayList<>();
        private LongStream.Builder ids = LongStream.builder();
        private String table = "";
        private long bytes;

        public Cutter(Sink sink) {
            this.sink = sink;
        }

        public void add(String name, long id, byte @Nullable [] body) throws SQLException {
            if (!name.equals(table) || bodies.size() == MAX_ROWS || bytes > MAX_BYTES) {
                flush();
            }
            table = name;
            ids.add(id);
            bodies.add(body);
            bytes += body == null ? 0 : body.length;
        }

        public void flush() throws SQLException {
            if (!bodies.isEmpty()) {
                sink.accept(new Part(table, ids.build().toArray(), bodies.toArray(new byte[0][])));
            }
            ids = LongStream.builder();
            bodies.clear();
            bytes = 0;
        }
    }

    /** Reads a part from the log, unless it has been pruned. */
    public static Optional<Part> read(Connection connection, UUID commit, int number) throws SQLException {
        try (PreparedStatement query = connection.prepareStatement(
                "SELECT name, ids, bodies FROM ss_change WHERE commit_id = ? AND part = ?")) {
            query.setObject(1, commit);
            query.setInt(2, number);
            try (ResultSet found = query.executeQuery()) {
                if (!found.next()) {
                    return Optional.empty();
                }
                long[] ids = Stream.of((Long[]) found.getArray(2).getArray())
                        .mapToLong(Long::longValue)
                        .toArray();
                return Optional.of(new Part(
                        found.getString(1), ids, (byte[][]) found.getArray(3).getArray()));
            }
        }
    }

    /** Sets a statement's first three parameters. */
    public void bind(PreparedStatement statement) throws SQLException {
        statement.setString(1, table);
        statement.setObject(2, ids);
        statement.setObject(3, bodies);
    }

    /** Adds the rows to a journal, in which the bodies are text. */
    public void appendTo(Connection connection) throws SQLException {
        try (PreparedStatement append = connection.prepareStatement(
                "INSERT INTO ss_journal SELECT ?, unnest(?::bigint[]), convert_from(unnest(?::bytea[]), 'UTF8')")) {
            bind(append);
            append.execute();
        }
    }
}
