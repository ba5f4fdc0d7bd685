package tetra.ss.api.host;

import java.util.concurrent.CompletionStage;
import org.osgi.annotation.versioning.ConsumerType;
import tetra.ss.codec.cmce.DFacility;
import tetra.ss.codec.identity.Tsi;

/**
 * Sends a PDU to one radio, and tells whether it arrived. Core calls it on the thread that decides every call, so queue
 * the PDU and return. PDUs keep their order with those of {@link Downlink}. If it throws, core counts the fault and
 * takes the PDU as not delivered.
 */
@ConsumerType
public interface ConfirmedDownlink {
    /**
     * Sends a D-FACILITY to a user who is registered here. The switch does not keep it for later.
     *
     * @return completes on any thread: true once the radio's link layer has acknowledged it, and false if the radio is
     *     out of reach or does not
     */
    CompletionStage<Boolean> deliver(Tsi user, DFacility pdu);
}
