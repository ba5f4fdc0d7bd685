package tetra.ss.codec.cmce;

import tetra.ss.codec.bits.CodeTable;
import tetra.ss.codec.bits.Coded;

/** The types of uplink PDU (TS 100 392-2, 14.8.28). {@code toString} gives the name in the standard. */
public enum UplinkType implements Coded {
    U_ALERT(0, "U-ALERT"),
    U_CONNECT(2, "U-CONNECT"),
    U_DISCONNECT(4, "U-DISCONNECT"),
    U_INFO(5, "U-INFO"),
    U_RELEASE(6, "U-RELEASE"),
    U_SETUP(7, "U-SETUP"),
    U_STATUS(8, "U-STATUS"),
    U_TX_CEASED(9, "U-TX CEASED"),
    U_TX_DEMAND(10, "U-TX DEMAND"),
    U_CALL_RESTORE(14, "U-CALL RESTORE"),
    U_SDS_DATA(15, "U-SDS-DATA"),
    U_FACILITY(16, "U-FACILITY"),
    FUNCTION_NOT_SUPPORTED(31, "CMCE FUNCTION NOT SUPPORTED");

    public static final CodeTable<UplinkType> TABLE = CodeTable.of(UplinkType.class, 5);

    private final int code;
    private final String words;

    UplinkType(int code, String words) {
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
