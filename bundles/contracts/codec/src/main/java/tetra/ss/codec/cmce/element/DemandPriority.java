package tetra.ss.codec.cmce.element;

import tetra.ss.codec.bits.CodeTable;
import tetra.ss.codec.bits.Coded;
import tetra.ss.codec.bits.PduReader;

/** The priority of a request to transmit (14.8.47). */
public enum DemandPriority implements Coded {
    LOW(0),
    HIGH(1),
    PRE_EMPTIVE(2),
    EMERGENCY(3);

    public static final CodeTable<DemandPriority> TABLE = CodeTable.of(DemandPriority.class, 2);
    public static final String FIELD = "tx_demand_priority";

    private final int code;

    DemandPriority(int code) {
        this.code = code;
    }

    public static DemandPriority read(PduReader in) {
        return in.code(FIELD, TABLE);
    }

    @Override
    public int code() {
        return code;
    }
}
