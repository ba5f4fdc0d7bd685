package tetra.ss.codec.cmce.element;

import tetra.ss.codec.bits.CodeTable;
import tetra.ss.codec.bits.Coded;
import tetra.ss.codec.bits.PduReader;

/** Whether both parties may transmit at once (14.8.39). */
public enum Duplex implements Coded {
    SIMPLEX(0),
    DUPLEX(1);

    public static final CodeTable<Duplex> TABLE = CodeTable.of(Duplex.class, 1);
    public static final String FIELD = "simplex_duplex_selection";

    private final int code;

    Duplex(int code) {
        this.code = code;
    }

    public static Duplex read(PduReader in) {
        return in.code(FIELD, TABLE);
    }

    @Override
    public int code() {
        return code;
    }
}
