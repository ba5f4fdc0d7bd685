package tetra.ss.codec.bits;

/** Says which field of which PDU could not be read, where it starts and why. */
public final class DecodeException extends RuntimeException {
    /** The offset given by a reader whose source is not a bit string. */
    public static final int NO_OFFSET = -1;

    private static final long serialVersionUID = 1L;

    private final String pdu;
    private final String field;
    private final int offset;
    private final String problem;

    public DecodeException(String pdu, String field, int offset, String problem) {
        super(pdu + ", " + field + (offset == NO_OFFSET ? "" : " at bit " + offset) + ": " + problem);
        this.pdu = pdu;
        this.field = field;
        this.offset = offset;
        this.problem = problem;
    }

    public String pdu() {
        return pdu;
    }

    public String field() {
        return field;
    }

    /** Returns where the field starts, counted from 0 at the PDU's first bit. */
    public int offset() {
        return offset;
    }

    public String problem() {
        return problem;
    }
}
