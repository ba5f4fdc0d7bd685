package tetra.ss.codec.cmce.element;

import tetra.ss.codec.bits.CodeTable;
import tetra.ss.codec.bits.Coded;
import tetra.ss.codec.bits.PduReader;

/** The longest that a set-up may last, timers T301 and T302 (14.8.17). */
public enum SetupTimeOut implements Coded {
    PREDEFINED(0, "predefined"),
    SECONDS_1(1, "1 s"),
    SECONDS_2(2, "2 s"),
    SECONDS_5(3, "5 s"),
    SECONDS_10(4, "10 s"),
    SECONDS_20(5, "20 s"),
    SECONDS_30(6, "30 s"),
    SECONDS_60(7, "60 s");

    public static final CodeTable<SetupTimeOut> TABLE = CodeTable.of(SetupTimeOut.class, 3);
    public static final String FIELD = "call_time_out_set_up_phase";

    private final int code;
    private final String words;

    SetupTimeOut(int code, String words) {
        this.code = code;
        this.words = words;
    }

    public static SetupTimeOut read(PduReader in) {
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
