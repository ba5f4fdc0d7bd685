package tetra.ss.api.host;

import java.util.OptionalLong;
import java.util.concurrent.CompletionStage;
import org.osgi.annotation.versioning.ConsumerType;
import tetra.ss.api.call.Additions;
import tetra.ss.api.call.Party;
import tetra.ss.codec.cmce.element.BasicService;
import tetra.ss.codec.identity.Tsi;

/**
 * Brings users into calls openly. {@link HostAbilities} gives the rules for threads, order and failure. Core gives these
 * commands only once they are authorized and on record.
 */
@ConsumerType
public interface CallJoining {
    /**
     * Sets up an ordinary call for a user. The user first gets a D-SETUP with hook signalling that names the called
     * party, so that no microphone opens unasked. When they answer, they get D-CONNECT ACKNOWLEDGE and SET_UP follows
     * with them as its subject. The call goes on from there like any other, except that they get D-INFO in place of
     * D-CALL PROCEEDING, D-ALERT and D-CONNECT. If they refuse or do not answer, RELEASE is the call's only event.
     *
     * @param priority 0 to 14
     * @return the call's id, or empty if the user is busy or out of reach, or there is no room for it
     */
    OptionalLong setUp(Tsi user, Party called, BasicService service, int priority);

    /**
     * Adds a user to a connected simplex call, individual or group, whose caller and called party stay as they are.
     * LATE_ENTRY follows with that user as its subject. Unless it is rejected, the user gets D-SETUP with the additions
     * and that decision's, and every other participant gets D-INFO with notification 13. The user is then a participant
     * who hears the call and may demand the floor. LEAVE is reported when they hang up.
     *
     * @return NOT_POSSIBLE if it is not such a call, or they are in it or out of reach; BUSY if they are in another
     */
    CompletionStage<CommandResult> addParty(long call, Tsi user, Additions additions);
}
