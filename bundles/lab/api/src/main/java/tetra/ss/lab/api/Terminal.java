package tetra.ss.lab.api;

import org.osgi.annotation.versioning.ProviderType;
import tetra.ss.codec.cmce.UplinkPdu;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;

/** One of the lab's radios, as its applications see it. Thread-safe. */
@ProviderType
public interface Terminal {
    /** Returns the identity of the radio's user. */
    Tsi identity();

    /** Returns the network where the radio is registered. */
    Mni serving();

    /** Returns the identifier of the call that the radio was last told of, or 0. */
    int latestCall();

    /**
     * Sends a PDU to the switch, which takes one radio's PDUs in order.
     *
     * @throws IllegalArgumentException if the radio is switched off
     */
    void send(UplinkPdu pdu);
}
