package tetra.ss.al.pdu;

import java.util.Optional;
import tetra.ss.al.api.InterrogationResult;
import tetra.ss.al.api.InvocationResult;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.ss.Repeated;

/** What the PDUs say, whichever dialect they are in. */
public sealed interface AlMessage {
    /** Asks who is being listened to. */
    record Interrogate(Repeated<Address> parties) implements AlMessage {}

    /** Answers it. The two bounds of a range bear the result of all between them. */
    record InterrogateAck(Repeated<Finding> findings) implements AlMessage {}

    /** One party of an {@link InterrogateAck}. */
    record Finding(Address party, InterrogationResult result) {}

    /**
     * Invokes the service as a call is set up.
     *
     * @param affected empty for the called party; the sender's own identity asks to be heard by the called party
     */
    record Invoke(Optional<Address> affected, Optional<Address> second) implements AlMessage {}

    /** Asks to be heard by the called party, in a dialect whose {@link Invoke} names nobody. */
    record InvokeSelf() implements AlMessage {}

    /** Adds a second listener to a running call. */
    record AddListener(int call, Address second) implements AlMessage {}

    /** The affected radio's answer. */
    record Response(int call, InvocationResult result) implements AlMessage {}

    /** The outcome, for whoever invoked. */
    record Outcome(Address affected, InvocationResult result) implements AlMessage {}

    /** Tells a listener who did not invoke what they are hearing. */
    record Information(int call, Address affected) implements AlMessage {}
}
