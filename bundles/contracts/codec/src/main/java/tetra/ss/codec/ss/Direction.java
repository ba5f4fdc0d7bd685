package tetra.ss.codec.ss;

/** The way that a PDU travels on the air. */
public enum Direction {
    /** From a radio to the network. */
    UP,
    /** From the network to a radio. */
    DOWN
}
