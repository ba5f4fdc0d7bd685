package tetra.ss.codec.cmce.element;

import tetra.ss.codec.bits.CodeTable;
import tetra.ss.codec.bits.Coded;
import tetra.ss.codec.bits.PduReader;

/** How far a call has come (14.8.13). */
public enum CallStatus implements Coded {
    PROCEEDING(0),
    QUEUED(1),
    PAGING(2),
    CONTINUE(3),
    HANG_TIME_EXPIRED(4);

    public static final CodeTable<CallStatus> TABLE = CodeTable.of(CallStatus.class, 3);
    public static final String FIELD = "call_status";

    private final int code;

    CallStatus(int code) {
        this.code = code;
    }

    public static CallStatus read(PduReader in) {
        return in.code(FIELD, TABLE);
    }

    @Override
    public int code() {
        return code;
    }
}
