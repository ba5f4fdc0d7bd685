package tetra.ss.api.host;

import java.time.Duration;
import java.util.concurrent.CompletionStage;
import org.osgi.annotation.versioning.ConsumerType;
import tetra.ss.api.call.Additions;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Diversion;
import tetra.ss.api.call.Party;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.identity.Tsi;

/**
 * Diverts, parks and transfers calls. {@link HostAbilities} gives the rules for threads, order and failure. A switch
 * that has this ability also does the following, in every network where it reports the call's OFFER.
 *
 * <ul>
 *   <li><b>Alerting.</b> It reports ALERT when the called user's U-ALERT comes.
 *   <li><b>No reply.</b> When its own time for an answer is over, it reports OFFER with the called state NO_REPLY. If the
 *       decision diverts the call, it goes on as in {@link #divert}. Otherwise it releases the call with cause 13.
 *   <li><b>Busy, says the radio.</b> When the called user refuses an unanswered call with cause 2, it reports OFFER with
 *       the called state BUSY and that user as the subject. If the decision diverts the call, OFFER follows for the new
 *       party. Otherwise it releases the call with cause 2.
 *   <li><b>Parking.</b> If the decision on a SET_UP or an OFFER {@link Decision#parks parks} the call, it adopts the
 *       changed call and sends the caller's additions, in D-CALL PROCEEDING or D-INFO. It offers the call to nobody,
 *       whatever the called state, gives it no channel, and keeps the caller's timer from running out. The caller counts
 *       as busy. The next event is the OFFER that a command brings, an INFO, or RELEASE: when the caller hangs up, on a
 *       command, or with cause 13 after {@link #MAX_PARKED}.
 * </ul>
 *
 * <p>A call that is offered to a group that is in a call already joins that call, as at a set-up.
 */
@ConsumerType
public interface CallRouting {
    /** The longest that a call stays parked. */
    Duration MAX_PARKED = Duration.ofMinutes(5);

    /**
     * Sends a call that is parked, or is offered to a user who has not answered, to another party. A user who was
     * offered it gets D-RELEASE with cause 17, and the caller gets the additions in D-INFO. The call keeps its id, and
     * becomes what {@link Call#divertedTo} gives. OFFER follows for the new party, and the call goes on from there like
     * any other. No RELEASE or LEAVE is reported for the old party.
     *
     * @param from the called party that core knows of
     * @return NOT_POSSIBLE if the call is in another state or has another called party by now
     */
    CompletionStage<CommandResult> divert(long call, Tsi from, Party to, Diversion.Reason reason, Additions forCaller);

    /**
     * Takes up a parked call. The caller gets the additions in D-INFO, and OFFER follows with the called party's state
     * as it is now. SET_UP is not reported again.
     *
     * @return NOT_POSSIBLE if the call is not parked
     */
    CompletionStage<CommandResult> resume(long call, Additions forCaller);

    /**
     * Ends a parked call. RELEASE follows, and the caller's D-RELEASE has the additions ahead of that decision's.
     *
     * @return NOT_POSSIBLE if the call is not parked
     */
    CompletionStage<CommandResult> reject(long call, DisconnectCause cause, Additions forCaller);

    /**
     * Passes a connected individual call from its called user to another party. That user gets D-RELEASE with cause 17,
     * and the caller gets the additions in D-INFO. The call keeps its id, and becomes what {@link Call#divertedTo} gives
     * for the reason TRANSFER. OFFER follows, and the call goes on from there like any other, except that TRANSFER is
     * reported in place of CONNECT and the caller gets D-INFO in place of D-ALERT and D-CONNECT. Nobody hears the new
     * party until TRANSFER is decided. If the new party cannot be had, the call is released.
     *
     * @return NOT_POSSIBLE if it is not a connected individual call, is held, or is an emergency call
     */
    CompletionStage<CommandResult> transfer(long call, Party to, Additions forCaller);
}
