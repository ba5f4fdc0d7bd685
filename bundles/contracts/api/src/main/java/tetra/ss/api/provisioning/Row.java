package tetra.ss.api.provisioning;

import java.util.Optional;
import java.util.function.Function;
import org.osgi.annotation.versioning.ProviderType;

/**
 * One row of a file that is being imported. One thread may use it at a time, until {@code take} returns. Its methods do
 * not throw: a fault is kept, and fails the import at its end. The order of calls does not matter.
 */
@ProviderType
public interface Row {
    /** Returns a cell, which is empty if the file lacks the column or the row ends before it. */
    Cell cell(String column);

    /** Tells whether the row reaches as far as a column. */
    boolean has(String column);

    /** Reads the row. If the reader throws {@link IllegalArgumentException}, the row is refused with its message. */
    <T> Optional<T> read(Function<Row, T> reader);

    /**
     * Says what the row sets, and to what. If an earlier row set the same subject to something else, this one is
     * refused, naming both.
     *
     * @return whether this is the first row about the subject
     */
    boolean isFirstAbout(String subject, String value);

    /** Refuses the row, and with it the import. */
    void refuse(String cause);

    /** Counts the row among those that change something. */
    void changes();

    /** Counts it instead among those that delete something, of which the operator is told apart. */
    void deletes();
}
