package tetra.ss.store.sql;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;

/** Checks what commits expect of rows. */
public final class Expectations {
    private Expectations() {}

    public static SortedSet<RowId> rowsOf(List<Commit> batch) {
        SortedSet<RowId> rows = new TreeSet<>();
        for (Commit commit : batch) {
            for (Write write : commit.writes()) {
                if (write instanceof Write.Expect expected) {
                    rows.add(new RowId(expected.table().name(), expected.key()));
                }
            }
        }
        return rows;
    }

    /** Takes the values of {@link #rowsOf} before the batch, and brings them up to date as it goes. */
    public static boolean hold(List<Commit> batch, Map<RowId, Optional<byte[]>> stored) {
        if (stored.isEmpty()) {
            return true;
        }
        for (Commit commit : batch) {
            for (Write write : commit.writes()) {
                if (write instanceof Write.Row row) {
                    stored.replace(new RowId(row.table().name(), row.key()), Optional.ofNullable(row.value()));
                } else if (write instanceof Write.Expect expected) {
                    Optional<byte[]> found =
                            stored.get(new RowId(expected.table().name(), expected.key()));
                    if (!Arrays.equals(requireNonNull(found).orElse(null), expected.value())) {
                        return false;
                    }
                }
            }
        }
        return true;
    }

    public static RefusedException unmet() {
        return new RefusedException(Refusal.BUSY, "another change to the same data came first; try again");
    }
}
