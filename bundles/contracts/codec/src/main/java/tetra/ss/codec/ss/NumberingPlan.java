package tetra.ss.codec.ss;

import tetra.ss.codec.bits.CodeTable;
import tetra.ss.codec.bits.Coded;

/** The numbering plan of an external number (EN 300 392-9, table 21). */
public enum NumberingPlan implements Coded {
    UNKNOWN(0, "unknown"),
    E_164(1, "PSTN, ISDN or GSM (E.164)"),
    X_121(3, "data (X.121)"),
    NATIONAL(8, "national"),
    PRIVATE(9, "private");

    public static final CodeTable<NumberingPlan> TABLE = CodeTable.of(NumberingPlan.class, 4);

    private final int code;
    private final String words;

    NumberingPlan(int code, String words) {
        this.code = code;
        this.words = words;
    }

    @Override
    public int code() {
        return code;
    }

    @Override
    public String toString() {
        return words;
    }
}
