package tetra.ss.api.provisioning;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedSet;
import java.util.function.Consumer;
import org.osgi.annotation.versioning.ProviderType;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;

/**
 * Imports CSV files and {@code .xlsx} workbooks, and exports CSV. Thread-safe. The methods wait for files and the store, so never call them from a
 * service's hook.
 *
 * <p>They throw {@link RefusedException}, with a message for the operator that names the rows at fault.
 */
@ProviderType
public interface Provisioning {
    /**
     * How to import. Immutable.
     *
     * @param dryRun whether to check everything and change nothing
     * @param encoding empty to tell it from the bytes
     * @param progress gets lines for the operator, on the caller's thread
     */
    record Options(boolean dryRun, Optional<Charset> encoding, Consumer<String> progress) {
        /** A real import that shows no progress. */
        public static final Options PLAIN = new Options(false, Optional.empty(), line -> {});
    }

    /**
     * What the operator says about a file, where it does not speak for itself. Immutable.
     *
     * @param columns for a column of the kind, its heading in the file, or its position from 1 in digits
     * @param sheet the name of a workbook's sheet
     * @param rejectedRows where to save the rejected rows as CSV, if they are too many for the message. The first of
     *     these that can be written is used, with a number added if it exists.
     */
    record Hints(Map<String, String> columns, Optional<String> sheet, List<Path> rejectedRows) {
        /** Nothing said, and no file written. */
        public static final Hints NONE = new Hints(Map.of(), Optional.empty(), List.of());

        public Hints {
            columns = Map.copyOf(columns);
            rejectedRows = List.copyOf(rejectedRows);
        }
    }

    /**
     * What an import did, or a dry run would do. Immutable.
     *
     * @param changed the rows that differed from what was stored
     * @param notes what the operator should know of how the file was read
     */
    record Report(int rows, int changed, List<String> notes) {
        public Report {
            notes = List.copyOf(notes);
        }
    }

    /** Returns the kinds of row that are on offer now. */
    SortedSet<String> kinds();

    /** Makes all of a file's changes in one commit, or none. One import runs at a time; another is refused as busy. */
    Report importRows(Requester user, String kind, Path file, Options options);

    /** Likewise, with the operator's hints. */
    default Report importRows(Requester user, String kind, Path file, Options options, Hints hints) {
        if (!hints.columns().isEmpty() || hints.sheet().isPresent()) {
            throw new RefusedException(Refusal.INVALID, "this version cannot be told a file's columns or sheet");
        }
        return importRows(user, kind, file, options);
    }

    /** Writes a heading and the rows that the user may see, each ending in a line feed, and returns how many rows. */
    int exportRows(Requester user, String kind, Appendable out);
}
