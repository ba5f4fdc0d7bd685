package tetra.ss.codec.cmce.element;

import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.CodeTable;
import tetra.ss.codec.bits.Coded;
import tetra.ss.codec.bits.Type3Element;

/** The identifiers of type 3 elements (14.8.48). */
public enum ElementId implements Coded {
    DTMF(1, "DTMF"),
    EXTERNAL_NUMBER(2, "external subscriber number"),
    FACILITY(3, "Facility"),
    POLL_RESPONSE_ADDRESSES(4, "poll response addresses"),
    TEMPORARY_ADDRESS(5, "temporary address"),
    DM_MS_ADDRESS(6, "DM-MS address"),
    PROPRIETARY(15, "proprietary");

    public static final CodeTable<ElementId> TABLE = CodeTable.of(ElementId.class, 4);

    private final int code;
    private final String words;

    ElementId(int code, String words) {
        this.code = code;
        this.words = words;
    }

    @Override
    public int code() {
        return code;
    }

    /** Returns an element with this identifier. */
    public Type3Element with(Bits contents) {
        return new Type3Element(code, contents);
    }

    @Override
    public String toString() {
        return words;
    }
}
