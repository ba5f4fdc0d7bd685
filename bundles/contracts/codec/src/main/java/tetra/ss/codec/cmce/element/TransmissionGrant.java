package tetra.ss.codec.cmce.element;

import tetra.ss.codec.bits.CodeTable;
import tetra.ss.codec.bits.Coded;
import tetra.ss.codec.bits.PduReader;

/** Who may transmit (14.8.42). */
public enum TransmissionGrant implements Coded {
    GRANTED(0),
    NOT_GRANTED(1),
    QUEUED(2),
    GRANTED_TO_ANOTHER(3);

    public static final CodeTable<TransmissionGrant> TABLE = CodeTable.of(TransmissionGrant.class, 2);
    public static final String FIELD = "transmission_grant";

    private final int code;

    TransmissionGrant(int code) {
        this.code = code;
    }

    public static TransmissionGrant read(PduReader in) {
        return in.code(FIELD, TABLE);
    }

    @Override
    public int code() {
        return code;
    }
}
