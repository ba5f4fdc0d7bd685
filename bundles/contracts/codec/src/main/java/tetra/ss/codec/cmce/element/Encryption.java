package tetra.ss.codec.cmce.element;

import tetra.ss.codec.bits.CodeTable;
import tetra.ss.codec.bits.Coded;
import tetra.ss.codec.bits.PduReader;

/** Whether traffic is encrypted end to end (14.8.21). */
public enum Encryption implements Coded {
    CLEAR(0),
    END_TO_END(1);

    public static final CodeTable<Encryption> TABLE = CodeTable.of(Encryption.class, 1);
    public static final String FIELD = "encryption_control";

    private final int code;

    Encryption(int code) {
        this.code = code;
    }

    public static Encryption read(PduReader in) {
        return in.code(FIELD, TABLE);
    }

    @Override
    public int code() {
        return code;
    }
}
