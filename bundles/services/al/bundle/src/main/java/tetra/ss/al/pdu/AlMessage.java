package tetra.ss.al.pdu;

import java.util.Optional;
import tetra.ss.al.api.InterrogationResult;
import tetra.ss.al.api.InvocationResult;
import tetra.ss.codec.cmce.element.DemandPriority;
import tetra.ss.codec.cmce.element.Encryption;
import tetra.ss.codec.cmce.element.TransmissionGrant;
import tetra.ss.codec.identity.Address;

/** What the PDUs say, whichever dialect they are in. What a dialect has no field for is empty. */
public interface AlMessage {
    /** The result for one party of an interrogation, by code point. Only the published edition has the last. */
    enum Status {
        INVOKED,
        NOT_INVOKED,
        NOT_AUTHORIZED,
        UNKNOWN_IDENTITY,
        PARAMETERS_NOT_VALID,
        INSUFFICIENT_INFORMATION,
        ANY_REASON,
        NOT_SUPPORTED;

        public static Status of(InterrogationResult result) {
            return valueOf(result.name());
        }
    }

    /** One party in the answer to an interrogation. The two bounds of a range stand for all between them. */
    record Finding(Address party, Status result, Optional<Address> listener) {}

    /**
     * Invokes the service as a call is set up.
     *
     * @param affected empty for the called party; the sender's own identity asks to be heard by the called party
     */
    record Invoke(Optional<Address> affected, Optional<Address> second) {}

    /** Adds a second listener to a call. */
    record AddListener(Optional<Integer> call, Address second) {}

    /** The affected radio's answer. */
    record Response(Optional<Integer> call, InvocationResult result) {}

    /** The result of an invocation, for whoever invoked. It names the affected user or the second listener. */
    record Outcome(Address party, InvocationResult result) {}

    /** Tells a listener who did not invoke what they are hearing. */
    record Information(Optional<Integer> call, Address affected, Optional<Address> listener) {}

    /** Asks that the affected user's radio transmit. */
    record TxDemand(Address affected, DemandPriority priority, Encryption encryption) {}

    /** Answers it. */
    record TxGranted(TransmissionGrant grant, Encryption encryption) {}
}
