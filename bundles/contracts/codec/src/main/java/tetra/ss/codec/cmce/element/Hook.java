package tetra.ss.codec.cmce.element;

import tetra.ss.codec.bits.CodeTable;
import tetra.ss.codec.bits.Coded;
import tetra.ss.codec.bits.PduReader;

/** Whether the called user must answer (14.8.23). */
public enum Hook implements Coded {
    DIRECT(0),
    HOOK(1);

    public static final CodeTable<Hook> TABLE = CodeTable.of(Hook.class, 1);
    public static final String FIELD = "hook_method_selection";

    private final int code;

    Hook(int code) {
        this.code = code;
    }

    public static Hook read(PduReader in) {
        return in.code(FIELD, TABLE);
    }

    @Override
    public int code() {
        return code;
    }
}
