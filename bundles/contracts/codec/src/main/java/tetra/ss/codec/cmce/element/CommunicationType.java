package tetra.ss.codec.cmce.element;

import tetra.ss.codec.bits.CodeTable;
import tetra.ss.codec.bits.Coded;

/** Who takes part in a call (14.8.17c). */
public enum CommunicationType implements Coded {
    INDIVIDUAL(0),
    GROUP(1),
    ACKNOWLEDGED_GROUP(2),
    BROADCAST(3);

    public static final CodeTable<CommunicationType> TABLE = CodeTable.of(CommunicationType.class, 2);

    private final int code;

    CommunicationType(int code) {
        this.code = code;
    }

    @Override
    public int code() {
        return code;
    }
}
