package tetra.ss.codec.ss;

import tetra.ss.codec.bits.CodeTable;
import tetra.ss.codec.bits.Coded;

/** The scope of an external number (EN 300 392-9, table 21). In a private plan these are regional levels. */
public enum TypeOfNumber implements Coded {
    UNKNOWN(0),
    INTERNATIONAL(1),
    NATIONAL(2),
    NETWORK_SPECIFIC(3),
    SUBSCRIBER(4);

    public static final CodeTable<TypeOfNumber> TABLE = CodeTable.of(TypeOfNumber.class, 3);

    private final int code;

    TypeOfNumber(int code) {
        this.code = code;
    }

    @Override
    public int code() {
        return code;
    }
}
