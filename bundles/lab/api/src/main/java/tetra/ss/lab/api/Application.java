package tetra.ss.lab.api;

import org.osgi.annotation.versioning.ConsumerType;
import tetra.ss.codec.cmce.DownlinkPdu;

/**
 * What the lab's radios run for one supplementary service. In a framework, register it as a service. Without one, name
 * it in {@code META-INF/services}. It then runs in every radio.
 *
 * <p>It is called on the switch's thread, in the order in which the PDUs are heard. What it throws is logged.
 */
@ConsumerType
public interface Application {
    /** Reacts to a PDU, and returns whether that replaces what the radio would do by itself. */
    boolean hear(Terminal radio, DownlinkPdu pdu);
}
