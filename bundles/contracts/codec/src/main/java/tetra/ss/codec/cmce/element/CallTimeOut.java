package tetra.ss.codec.cmce.element;

import tetra.ss.codec.bits.CodeTable;
import tetra.ss.codec.bits.Coded;
import tetra.ss.codec.bits.PduReader;

/** The longest that a call may last, timer T310 (14.8.16). */
public enum CallTimeOut implements Coded {
    INFINITE(0, "infinite"),
    SECONDS_30(1, "30 s"),
    SECONDS_45(2, "45 s"),
    SECONDS_60(3, "60 s"),
    MINUTES_2(4, "2 min"),
    MINUTES_3(5, "3 min"),
    MINUTES_4(6, "4 min"),
    MINUTES_5(7, "5 min"),
    MINUTES_6(8, "6 min"),
    MINUTES_8(9, "8 min"),
    MINUTES_10(10, "10 min"),
    MINUTES_12(11, "12 min"),
    MINUTES_15(12, "15 min"),
    MINUTES_20(13, "20 min"),
    MINUTES_30(14, "30 min");

    public static final CodeTable<CallTimeOut> TABLE = CodeTable.of(CallTimeOut.class, 4);
    public static final String FIELD = "call_time_out";

    private final int code;
    private final String words;

    CallTimeOut(int code, String words) {
        this.code = code;
        this.words = words;
    }

    public static CallTimeOut read(PduReader in) {
        return in.code(FIELD, TABLE);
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
