package tetra.ss.codec.cmce.element;

import tetra.ss.codec.bits.CodeTable;
import tetra.ss.codec.bits.Coded;
import tetra.ss.codec.bits.PduReader;

/** Whether the sender wants to transmit first (14.8.36). Note that 0 asks. */
public enum TransmitRequest implements Coded {
    REQUESTED(0),
    OTHER_PARTY_MAY(1);

    public static final CodeTable<TransmitRequest> TABLE = CodeTable.of(TransmitRequest.class, 1);
    public static final String FIELD = "request_to_transmit_send_data";

    private final int code;

    TransmitRequest(int code) {
        this.code = code;
    }

    public static TransmitRequest read(PduReader in) {
        return in.code(FIELD, TABLE);
    }

    @Override
    public int code() {
        return code;
    }
}
