package tetra.ss.codec.ss;

import tetra.ss.codec.bits.CodeTable;
import tetra.ss.codec.bits.Coded;

/** The number type of an external call restriction (EN 300 392-9, table 22). */
public enum RestrictionKind implements Coded {
    ALL_CALLS(0),
    INTERNATIONAL_BARRED(1),
    ONLY_EMERGENCY_ALLOWED(2),
    NUMBER_BARRED(3),
    PREFIX_BARRED(4),
    NUMBER_ALLOWED(5),
    PREFIX_ALLOWED(6);

    public static final CodeTable<RestrictionKind> TABLE = CodeTable.of(RestrictionKind.class, 3);

    private final int code;

    RestrictionKind(int code) {
        this.code = code;
    }

    @Override
    public int code() {
        return code;
    }
}
