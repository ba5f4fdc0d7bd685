package tetra.ss.lab.radio;

import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.cmce.DownlinkPdu;
import tetra.ss.codec.identity.Tsi;

/** A PDU as one radio received it. */
public record Heard(Tsi radio, Bits bits) {
    public DownlinkPdu pdu() {
        return DownlinkPdu.decode(bits);
    }
}
