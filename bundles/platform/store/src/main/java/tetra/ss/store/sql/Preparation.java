package tetra.ss.store.sql;

import java.util.List;
import tetra.ss.api.store.Store;

/** Writes that wait for their commit. A database that can do some of the work ahead has a subclass. */
public class Preparation implements Store.Prepared {
    /** Less than this is written in some tens of milliseconds. */
    private static final int MIN_WRITES_IF_LARGE = 5_000;

    private static final int MIN_BYTES_IF_LARGE = 4 << 20;

    private final List<Write> writes;

    public Preparation(List<Write> writes) {
        this.writes = writes;
    }

    public static boolean isLarge(List<Write> writes) {
        return writes.size() >= MIN_WRITES_IF_LARGE
                || writes.stream().mapToLong(Preparation::bytesOf).sum() >= MIN_BYTES_IF_LARGE;
    }

    public final List<Write> writes() {
        return writes;
    }

    @Override
    public void close() {}

    private static int bytesOf(Write write) {
        return write instanceof Write.Row row && row.value() != null ? row.value().length : 0;
    }
}
