package tetra.ss.codec.cmce.element;

import tetra.ss.codec.bits.CodeTable;
import tetra.ss.codec.bits.Coded;
import tetra.ss.codec.bits.PduReader;

/** Whether the receiver owns a group call; in an individual call, 1 marks an amalgamated call (14.8.4). */
public enum Ownership implements Coded {
    NOT_OWNER(0),
    OWNER(1);

    public static final CodeTable<Ownership> TABLE = CodeTable.of(Ownership.class, 1);
    public static final String FIELD = "call_ownership";

    private final int code;

    Ownership(int code) {
        this.code = code;
    }

    public static Ownership read(PduReader in) {
        return in.code(FIELD, TABLE);
    }

    @Override
    public int code() {
        return code;
    }
}
