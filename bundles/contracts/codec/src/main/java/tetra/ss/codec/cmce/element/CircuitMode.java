package tetra.ss.codec.cmce.element;

import tetra.ss.codec.bits.CodeTable;
import tetra.ss.codec.bits.Coded;

/** The kind of traffic channel (14.8.17a); N is the depth of interleaving. */
public enum CircuitMode implements Coded {
    SPEECH(0, "speech"),
    TCH_7_2(1, "TCH/7.2"),
    TCH_4_8_N1(2, "TCH/4.8 N=1"),
    TCH_4_8_N4(3, "TCH/4.8 N=4"),
    TCH_4_8_N8(4, "TCH/4.8 N=8"),
    TCH_2_4_N1(5, "TCH/2.4 N=1"),
    TCH_2_4_N4(6, "TCH/2.4 N=4"),
    TCH_2_4_N8(7, "TCH/2.4 N=8");

    public static final CodeTable<CircuitMode> TABLE = CodeTable.of(CircuitMode.class, 3);

    private final int code;
    private final String words;

    CircuitMode(int code, String words) {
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
