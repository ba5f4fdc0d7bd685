package tetra.ss.api.host;

import java.util.Optional;
import org.osgi.annotation.versioning.ConsumerType;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Decision;

/**
 * The optional abilities of a switch. A host that has any registers one of these, and overrides the methods for what
 * it can do. The answers must not change while it is registered. It must be thread-safe, and must not block or throw.
 *
 * <p>These rules hold for every command of the interfaces that it hands out:
 *
 * <ul>
 *   <li>Core calls it on the thread that decides every call, so queue the command and return. If it throws, core counts
 *       the fault and takes the command as not carried out.
 *   <li>Carry out commands in the order given. One that comes while an event of the same call awaits its decision is
 *       carried out after that decision. One about another call is carried out without waiting for that decision, and
 *       {@link CallPreemption}'s before the switch acts on it.
 *   <li>Complete the stage, on any thread, as soon as the command is accepted or refused. Do not wait for a radio, or
 *       for the decisions on the events that follow.
 *   <li>A refused command sends nothing and is followed by no event.
 *   <li>Whether a call is parked, queued, waiting or held is the switch's state. It outlives core.
 *   <li>A listener who is attached by {@link CallControl#attach} stays attached through all of it, and is no party to
 *       any of it.
 * </ul>
 */
@ConsumerType
public interface HostAbilities {
    /** A switch that has none. */
    HostAbilities NONE = new HostAbilities() {};

    /** Returns what diverts, parks and transfers calls. */
    default Optional<CallRouting> routing() {
        return Optional.empty();
    }

    /** Returns what lets calls wait, and holds them. */
    default Optional<CallHolding> holding() {
        return Optional.empty();
    }

    /** Returns what makes room for a call. */
    default Optional<CallPreemption> preemption() {
        return Optional.empty();
    }

    /** Returns what sets up a call for a user, and adds a party to one. */
    default Optional<CallJoining> joining() {
        return Optional.empty();
    }

    /** Returns what manages dynamic groups. */
    default Optional<GroupControl> groups() {
        return Optional.empty();
    }

    /** Returns what tells whether a radio has received a PDU. */
    default Optional<ConfirmedDownlink> delivery() {
        return Optional.empty();
    }

    /** Tells whether the switch asks {@link SupplementaryServices#route} about every short data and status message. */
    default boolean routesShortMessages() {
        return false;
    }

    /** Tells whether the switch reports {@link UserEvent.Kind#FREE}. */
    default boolean reportsFreeUsers() {
        return false;
    }

    /**
     * Tells whether the switch gives {@link CallEvent#withClirControl} at every set-up, and follows {@link
     * Decision#presentationFor} in every D-SETUP.
     */
    default boolean presentsPerRecipient() {
        return false;
    }
}
