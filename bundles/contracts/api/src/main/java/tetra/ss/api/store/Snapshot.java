package tetra.ss.api.store;

import java.util.SortedSet;
import org.osgi.annotation.versioning.ConsumerType;
import org.osgi.annotation.versioning.ProviderType;
import tetra.ss.api.request.RefusedException;

/**
 * The tables and journals as they were at one moment. One thread uses it at a time, and never core's. Close it soon:
 * the database keeps old versions while it is open. Every read throws {@link RefusedException} if the store cannot be
 * read. Rows and records come in the order of their keys.
 */
@ProviderType
public interface Snapshot extends AutoCloseable {
    /**
     * Takes the rows of a table, or the records of a journal, on the reader's thread. What it throws ends the read.
     * They come in the order of their keys.
     */
    @ConsumerType
    interface Visitor<T> {
        /** Takes one row or record. */
        void visit(long key, T value);
    }

    /** Returns the names of the tables that hold something. */
    SortedSet<String> tableNames();

    /** Passes on a table's rows, by ascending key. */
    void rows(String table, Visitor<byte[]> visitor);

    /** Returns the names of the journals that hold something. */
    SortedSet<String> journalNames();

    /** Passes on a journal's records, by ascending number. */
    void records(String journal, Visitor<String> visitor);

    @Override
    void close();
}
