package tetra.ss.kit.pdu;

/** The contents of a PDU that is a header alone, or a request that says nothing but who is meant. */
public enum Empty {
    VALUE;

    public static final Layout<Empty> LAYOUT = f -> VALUE;
}
