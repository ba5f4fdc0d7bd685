package tetra.ss.codec.ss;

import org.osgi.annotation.versioning.ConsumerType;

/** An SS PDU in its service's own terms. Implementations are immutable. Encoding throws if a value does not fit. */
@ConsumerType
public interface SsMessage {
    /** Returns the PDU, header and closing bits included; one past 2,047 bits is an IllegalArgumentException. */
    SsPdu encode();
}
