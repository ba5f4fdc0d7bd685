package tetra.ss.api.host;

import java.util.List;
import org.osgi.annotation.versioning.ConsumerType;
import tetra.ss.codec.cmce.DFacility;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsPdu;

/**
 * Sends SS PDUs to radios, in the order given. Every host registers one. A radio out of reach misses them.
 *
 * <p>Core calls it on the thread that decides every call, so queue the PDU and return. If a method throws, core counts
 * the fault and does not send the PDU again.
 */
@ConsumerType
public interface Downlink {
    /** Sends a D-FACILITY to a user, or to a group's members. */
    void send(Tsi recipient, DFacility pdu);

    /** Sends an SS PDU in a D-INFO of a call, to one user who is in it or to those of its group who are. By default it goes in a D-FACILITY. */
    default void sendInCall(long call, Tsi recipient, SsPdu pdu) {
        send(recipient, DFacility.of(List.of(pdu)));
    }
}
