package tetra.ss.codec.ss;

import tetra.ss.codec.bits.CodeTable;
import tetra.ss.codec.bits.Coded;

/** Who gave an external number, and whether it was checked (EN 300 392-9, table 21). */
public enum Screening implements Coded {
    USER_NOT_SCREENED(0),
    USER_VERIFIED_AND_PASSED(1),
    USER_VERIFIED_AND_FAILED(2),
    NETWORK_PROVIDED(3);

    public static final CodeTable<Screening> TABLE = CodeTable.of(Screening.class, 2);

    private final int code;

    Screening(int code) {
        this.code = code;
    }

    @Override
    public int code() {
        return code;
    }
}
