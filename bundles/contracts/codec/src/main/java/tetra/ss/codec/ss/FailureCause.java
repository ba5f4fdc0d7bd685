package tetra.ss.codec.ss;

import tetra.ss.codec.bits.CodeTable;
import tetra.ss.codec.bits.Coded;

/** The generic reasons for which a request fails (EN 300 392-9, table 23). A service may define its own. */
public enum FailureCause implements Coded {
    ANY_REASON(0),
    NOT_AUTHORIZED(1),
    UNKNOWN_IDENTITY(2),
    RANGE_NOT_SUPPORTED(3),
    INVALID_PDU(4),
    NOT_SUBSCRIBED(5);

    public static final CodeTable<FailureCause> TABLE = CodeTable.of(FailureCause.class, 3);

    private final int code;

    FailureCause(int code) {
        this.code = code;
    }

    @Override
    public int code() {
        return code;
    }
}
