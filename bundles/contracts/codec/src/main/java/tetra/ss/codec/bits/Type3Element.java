package tetra.ss.codec.bits;

/**
 * An element that an M-bit introduces (TS 100 392-2, E.1.1), kept whole. A type 4 element has the same frame, with its
 * count at the start of the contents. Immutable.
 */
public record Type3Element(int id, Bits contents) {
    public static final int ID_WIDTH = 4;
    public static final int LENGTH_WIDTH = 11;
    public static final int MAX_BITS = (1 << LENGTH_WIDTH) - 1;

    public Type3Element {
        Widths.require(id, ID_WIDTH, "element identifier");
        Widths.require(contents.length(), LENGTH_WIDTH, "element length in bits");
    }
}
