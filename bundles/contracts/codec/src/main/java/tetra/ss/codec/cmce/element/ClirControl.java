package tetra.ss.codec.cmce.element;

import tetra.ss.codec.bits.CodeTable;
import tetra.ss.codec.bits.Coded;
import tetra.ss.codec.bits.PduReader;

/** What the caller wants done with its identity (14.8.17b). */
public enum ClirControl implements Coded {
    DEFAULT(0),
    SHOW(2),
    RESTRICT(3);

    public static final CodeTable<ClirControl> TABLE = CodeTable.of(ClirControl.class, 2);
    public static final String FIELD = "clir_control";

    private final int code;

    ClirControl(int code) {
        this.code = code;
    }

    public static ClirControl read(PduReader in) {
        return in.code(FIELD, TABLE);
    }

    @Override
    public int code() {
        return code;
    }
}
