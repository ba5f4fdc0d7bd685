package tetra.ss.codec.cmce;

import tetra.ss.codec.bits.CodeTable;
import tetra.ss.codec.bits.Coded;

/** The types of downlink PDU (TS 100 392-2, 14.8.28). {@code toString} gives the name in the standard. */
public enum DownlinkType implements Coded {
    D_ALERT(0, "D-ALERT"),
    D_CALL_PROCEEDING(1, "D-CALL PROCEEDING"),
    D_CONNECT(2, "D-CONNECT"),
    D_CONNECT_ACKNOWLEDGE(3, "D-CONNECT ACKNOWLEDGE"),
    D_DISCONNECT(4, "D-DISCONNECT"),
    D_INFO(5, "D-INFO"),
    D_RELEASE(6, "D-RELEASE"),
    D_SETUP(7, "D-SETUP"),
    D_STATUS(8, "D-STATUS"),
    D_TX_CEASED(9, "D-TX CEASED"),
    D_TX_CONTINUE(10, "D-TX CONTINUE"),
    D_TX_GRANTED(11, "D-TX GRANTED"),
    D_TX_WAIT(12, "D-TX WAIT"),
    D_TX_INTERRUPT(13, "D-TX INTERRUPT"),
    D_CALL_RESTORE(14, "D-CALL RESTORE"),
    D_SDS_DATA(15, "D-SDS-DATA"),
    D_FACILITY(16, "D-FACILITY"),
    FUNCTION_NOT_SUPPORTED(31, "CMCE FUNCTION NOT SUPPORTED");

    public static final CodeTable<DownlinkType> TABLE = CodeTable.of(DownlinkType.class, 5);

    private final int code;
    private final String words;

    DownlinkType(int code, String words) {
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
