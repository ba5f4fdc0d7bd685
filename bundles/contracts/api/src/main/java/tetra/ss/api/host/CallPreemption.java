package tetra.ss.api.host;

import java.util.Set;
import java.util.concurrent.CompletionStage;
import org.osgi.annotation.versioning.ConsumerType;
import tetra.ss.api.call.Additions;
import tetra.ss.api.call.CallEvent;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.identity.Tsi;

/**
 * Makes room for a call. {@link HostAbilities} gives the rules for threads, order and failure.
 *
 * <p><b>Congestion.</b> If an OFFER is decided and the call lacks only a channel, the switch sends no D-SETUP
 * and reports CONGESTION, {@link CallEvent#withChannelHolders with the calls that could give way}. A rejection releases
 * the call. Otherwise, unless there are channels by now, the caller gets D-INFO with the call status "queued" and the
 * additions, and the call is queued: by its priority as the decisions have left it, and then by arrival. When it can
 * have its channels, they are kept for it and OFFER is reported again. The switch limits the queue's length and the time
 * in it, and releases with cause 5 beyond either.
 *
 * <p>An emergency call is never queued. If there is still no channel after the decision, the switch itself releases the
 * call of the lowest priority that is no emergency call, with cause 9.
 *
 * <p><b>A busy user.</b> The switch looks at the called user's state again after the decision on an OFFER, since a
 * command may have freed them.
 */
@ConsumerType
public interface CallPreemption {
    /** Returns the calls that keep a user busy: not those that they hold, or are attached to as a listener. */
    Set<Long> occupying(Tsi user);

    /**
     * Sends the additions in D-INFO, as a warning before a release. No event follows.
     *
     * @param recipient a user who is in the call, or the called group for all who are
     * @return NOT_POSSIBLE if they are not in the call
     */
    CompletionStage<CommandResult> warn(long call, Tsi recipient, Additions warning);

    /**
     * Releases a call in any state. RELEASE follows, and each participant's D-RELEASE has the additions ahead of that
     * decision's. The call's users and channels are free at once, without waiting for that decision.
     *
     * @return NOT_POSSIBLE if it is an emergency call
     */
    CompletionStage<CommandResult> release(long call, DisconnectCause cause, Additions parting);

    /**
     * Takes one user out of a group call, or one who was added out of an individual call, with a D-RELEASE that has the
     * additions. LEAVE follows, then CEASE if they had the floor, or RELEASE if nobody is left. The user is free at once.
     * Late entry does not bring them back before their next call has ended.
     *
     * @return NOT_POSSIBLE if it is an emergency call, or they are no such user
     */
    CompletionStage<CommandResult> releaseParty(long call, Tsi user, DisconnectCause cause, Additions parting);
}
