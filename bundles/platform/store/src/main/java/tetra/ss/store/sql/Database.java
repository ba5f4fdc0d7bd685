package tetra.ss.store.sql;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import tetra.ss.api.store.Store;

/** Where the store keeps its rows and records. Both kinds have the tables {@code ss_row} and {@code ss_journal}. */
public interface Database extends AutoCloseable {
    /** Something to do with a connection. */
    interface Query<T> {
        T run(Connection connection) throws SQLException;
    }

    /** A failure that is not the fault of what was written, so that writing less would not help. */
    final class Unavailable extends SQLException {
        private static final long serialVersionUID = 1L;

        public Unavailable(String reason) {
            super(reason);
        }
    }

    Mirror mirror();

    /**
     * Writes in one transaction, and returns once it is durable and in the mirror. One thread calls it. A commit with
     * a prepared part comes alone.
     *
     * @throws RefusedException if a row is not as expected
     * @throws SQLException if nothing was written, unless it is {@link Unavailable} and says otherwise. After an {@link
     *     Error}, nobody knows.
     */
    void write(List<Commit> batch) throws SQLException;

    /** Does what can be done ahead for a large commit, on the caller's thread. */
    Preparation prepare(List<Write> writes) throws SQLException;

    /** Returns a test for the commits of a batch that would have to wait for a prepared one. The writing thread calls it. */
    Predicate<Commit> clashing(List<Commit> batch);

    <T> T read(Query<T> query) throws SQLException;

    /** Opens a connection whose transaction sees one moment, from its first read on. */
    Connection openView() throws SQLException;

    /** See {@link Store#position}. */
    String position();

    /** See {@link Store#includes}. */
    boolean includes(String position) throws SQLException;

    /** Finishes what a failed write has left undone. The writing thread calls it while it has nothing to write. */
    default void recover() {}

    /** Returns why changes are refused and what to do about it, or nothing if all is well. */
    Optional<String> trouble();

    @Override
    void close();
}
