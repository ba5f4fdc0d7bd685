package tetra.ss.lab.api;

import java.util.List;
import java.util.Set;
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

    /** Returns the radio's calls, oldest first. The call of a D-SETUP that is being heard is among them. */
    default List<RadioCall> calls() {
        return List.of();
    }

    /** Returns the radio's calls in one state, oldest first. */
    default List<RadioCall> calls(RadioCall.State state) {
        return calls().stream().filter(call -> call.state() == state).toList();
    }

    /** Returns the identifier of the call that the user talks in or hangs up: the latest that neither waits nor is held, if there is one. */
    default int currentCall() {
        return latestCall();
    }

    /** Returns the groups that the radio is attached to. */
    default Set<Tsi> groups() {
        return Set.of();
    }

    /** Asks to attach to a group, or to detach. The switch grants that only to a member, and at once. */
    default void attach(Tsi group, boolean attached) {}

    /** Tells whether the user answers calls by themselves. They answer a waiting call once they are free. */
    default boolean answersByItself() {
        return true;
    }

    /** Tells whether the user hangs up when they are warned of a pre-emption. */
    default boolean yieldsWhenWarned() {
        return false;
    }
}
