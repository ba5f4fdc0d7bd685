package tetra.ss.tck;

import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.identity.Tsi;

/** Where a driver hands in what the radios hear. Thread-safe; it returns at once. */
@FunctionalInterface
public interface Receiver {
    /**
     * Takes a CMCE PDU, from its PDU type on. Call it once for each radio that hears it, so once for each member if it
     * went to a group's address, and in the order in which that radio hears them.
     */
    void hear(Tsi radio, Bits pdu);
}
