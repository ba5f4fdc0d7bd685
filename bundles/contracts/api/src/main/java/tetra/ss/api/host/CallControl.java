package tetra.ss.api.host;

import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import org.osgi.annotation.versioning.ConsumerType;
import tetra.ss.api.call.Additions;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.CallMode;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.identity.Tsi;

/**
 * The switch's call commands. A host registers one if it offers Ambience Listening or Discreet Listening.
 *
 * <p>Only core gives commands, and only once the listening is granted and on record. Carry them out in the order
 * given, and report what follows as call events. A command about a call or listener that is gone does nothing.
 *
 * <p>Core calls it on the thread that decides every call, so every method must return at once. Complete each stage, on
 * any thread. If a method throws, core counts the fault and takes the command as not carried out. It repeats
 * {@link #release}, {@link #detach} and {@link #endIntrusion} until they return.
 */
@ConsumerType
public interface CallControl {
    /** Whether a user can take a call. */
    enum Availability {
        FREE,
        /** In a call. Being attached to one as a listener does not count. */
        BUSY,
        NOT_REACHABLE
    }

    /** Tells whether a user can take a call. */
    Availability availabilityOf(Tsi user);

    /** Returns the users who are in a call, without attached listeners; none if there is no such call. */
    Set<Tsi> participants(long call);

    /**
     * Returns the calls in which one of these users takes part, and those to one of these groups. Further calls do no
     * harm. It is asked when watches change.
     *
     * @return empty if the switch cannot tell quickly. Each change of a watch then has all calls looked at, a few at a
     *     time.
     */
    default Optional<Set<Long>> callsOf(Set<Tsi> parties) {
        return Optional.empty();
    }

    /**
     * Sets up an individual speech call as if the caller had asked for it, from {@link CallEvent.Kind#SET_UP} on.
     *
     * @return the call's id, or empty if there is no room for it
     */
    OptionalLong setUp(Tsi caller, Tsi called, CallMode mode);

    /**
     * Lets a user, or a group's members, hear a call. They get a D-SETUP with the additions, and from then on the
     * call's floor and release PDUs. They cannot talk. Nobody else may notice: not by a PDU, a delay, or a busy
     * tone when they call the listener. Report {@link CallEvent.Kind#LEAVE} when a listening user hangs up.
     *
     * <p>Members who are in the call already are left as they are. Where the additions show the talker, the D-SETUP
     * names the caller in spite of CLIR.
     *
     * @return whether anyone was attached
     */
    CompletionStage<Boolean> attach(long call, Tsi listener, Additions additions);

    /** Undoes {@link #attach}, with a D-RELEASE for the listener alone. */
    void detach(long call, Tsi listener);

    /**
     * Gives an attached user the floor, interrupting whoever has it, and lets them demand it from then on.
     *
     * @return whether it was done
     */
    CompletionStage<Boolean> intrude(long call, Tsi listener);

    /** Makes an intruder a silent listener again, taking the floor from them if they have it. */
    void endIntrusion(long call, Tsi listener);

    /** Releases a call. */
    void release(long call, DisconnectCause cause);
}
