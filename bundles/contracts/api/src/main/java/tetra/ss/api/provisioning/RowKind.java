package tetra.ss.api.provisioning;

import java.util.List;
import java.util.function.Consumer;
import org.osgi.annotation.versioning.ConsumerType;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Bulk;

/**
 * One sort of file, such as names. It sees cells, never bytes. Its methods run on the thread of whoever imports or
 * exports, and may wait; {@link Bulk} takes their checks to core's thread. They refuse the whole by throwing
 * {@link RefusedException}. Rows are imported in the order of the file.
 */
@ConsumerType
public interface RowKind {
    /**
     * One import under way. It belongs to one thread, fails as its kind does, and is closed however it ends. Rows come
     * in the order of the file, and the commit after the last.
     */
    @ConsumerType
    interface Import extends AutoCloseable {
        /** Checks the next rows, and keeps their changes. It calls {@link Row#changes} for each that has any. */
        void take(List<Row> rows);

        /** Returns what the operator should know about the rows that were taken, though it refuses none of them. */
        default List<String> notes() {
            return List.of();
        }

        /** Makes every change or none. It is not called in a dry run, nor if any row was refused. */
        void commit();

        @Override
        default void close() {}
    }

    /** Returns the word after {@code ss:import}, in lower case. */
    String name();

    /** Returns the columns, in the order of an export. At least one is required. */
    List<Column> columns();

    /** Begins an import on behalf of a user. */
    Import beginImport(Requester user);

    /** Passes on what the user may see, as plain text with a cell for each column. It must import back unchanged. */
    void export(Requester user, Consumer<List<String>> rows);
}
