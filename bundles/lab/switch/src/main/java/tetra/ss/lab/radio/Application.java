package tetra.ss.lab.radio;

import tetra.ss.codec.cmce.DownlinkPdu;

/** What a radio runs for one supplementary service. It is called on the switch's thread. */
public interface Application {
    /** Reacts to a PDU, and returns whether that replaces what the radio would do by itself. */
    boolean hear(Radio radio, DownlinkPdu pdu);
}
