package tetra.ss.api.host;

import java.util.concurrent.CompletionStage;
import org.osgi.annotation.versioning.ConsumerType;
import tetra.ss.api.call.Decision;
import tetra.ss.codec.identity.Tsi;

/**
 * Lets individual calls wait, and holds them. {@link HostAbilities} gives the rules for threads, order and failure.
 *
 * <p><b>Waiting.</b> If the decision on an OFFER {@link Decision#offersToBusyUser offers the call to a busy user}, the
 * switch sends them D-SETUP with hook signalling, and leaves their other calls as they are. From then on it is an
 * unanswered call like any other: ALERT is reported with the Facility elements of U-ALERT, then CONNECT or RELEASE, and
 * all that {@link CallRouting} says applies. If the user answers while in a call that they have not put on hold, the
 * switch first takes them out of that call, with its RELEASE or LEAVE. A waiting call takes its channel when it is
 * answered. A user for whom a call waits counts as busy.
 */
@ConsumerType
public interface CallHolding {
    /**
     * Puts a connected individual call on hold for one of its two users. No speech passes, the floor is free and every
     * demand for it is refused. That user no longer counts as busy with this call, but is still one of its participants.
     * HOLD follows, with the user as its subject. Either user may still release the call.
     *
     * @return NOT_POSSIBLE if it is not such a call, is an emergency call, or that user holds it already
     */
    CompletionStage<CommandResult> hold(long call, Tsi user);

    /**
     * Undoes {@link #hold}. RETRIEVE follows, with the user as its subject. Speech passes again once neither user holds
     * the call. To swap two calls, core holds one and then retrieves the other.
     *
     * @return NOT_POSSIBLE if that user does not hold it, BUSY if they are in another connected call that they do not
     *     hold, and CONGESTION if the switch took its channel away and has none
     */
    CompletionStage<CommandResult> retrieve(long call, Tsi user);
}
