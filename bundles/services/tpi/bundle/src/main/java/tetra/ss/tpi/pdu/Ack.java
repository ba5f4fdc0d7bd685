package tetra.ss.tpi.pdu;

import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.ss.SsMessage;
import tetra.ss.codec.ss.SsPdu;

/** An answer, whose bits core measures before it decides whether to split it. */
public interface Ack extends SsMessage {
    /** Returns the bits, even if they are more than an SS PDU can hold. */
    Bits bits();

    @Override
    default SsPdu encode() {
        return new SsPdu(bits());
    }
}
