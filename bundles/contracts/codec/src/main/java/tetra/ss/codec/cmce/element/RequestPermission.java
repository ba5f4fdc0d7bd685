package tetra.ss.codec.cmce.element;

import tetra.ss.codec.bits.CodeTable;
import tetra.ss.codec.bits.Coded;
import tetra.ss.codec.bits.PduReader;

/** Whether a radio may ask to transmit (14.8.43). Note that 0 allows. */
public enum RequestPermission implements Coded {
    ALLOWED(0),
    NOT_ALLOWED(1);

    public static final CodeTable<RequestPermission> TABLE = CodeTable.of(RequestPermission.class, 1);
    public static final String FIELD = "transmission_request_permission";

    private final int code;

    RequestPermission(int code) {
        this.code = code;
    }

    public static RequestPermission read(PduReader in) {
        return in.code(FIELD, TABLE);
    }

    @Override
    public int code() {
        return code;
    }
}
