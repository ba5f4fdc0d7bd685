package tetra.ss.api.service;

import java.util.List;
import java.util.concurrent.CompletionStage;
import org.osgi.annotation.versioning.ProviderType;
import tetra.ss.api.call.Additions;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.Diversion;
import tetra.ss.api.call.Party;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.host.CallHolding;
import tetra.ss.api.host.CallJoining;
import tetra.ss.api.host.CallPreemption;
import tetra.ss.api.host.CallRouting;
import tetra.ss.api.host.CommandResult;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.cmce.element.BasicService;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.identity.Tsi;

/**
 * One service's commands about calls. It belongs to core's thread, where its stages complete too; they never fail. The
 * switch gets the commands in the order given, except that {@link #setUp} and {@link #addParty} wait for their record. Each method names the switch's command, which says what events follow.
 *
 * <p>Core answers NOT_SUPPORTED if the switch lacks the ability, and NOT_FOUND for a call that it does not know. It
 * answers NOT_POSSIBLE for an emergency call, except to {@link #resume}, {@link #retrieve} and {@link #addParty}. It
 * answers the same for a call that exists for listening, which can only be released, and then without additions.
 *
 * <p>The switch may carry out a command only after the decision that it is waiting for. So {@link
 * SupplementaryService#invoke} must not wait for one of these stages: answer later, with {@link
 * ServiceContext#sendInCall}. A stage does not outlive an update of the service, but the events that follow do.
 */
@ProviderType
public interface Calls {
    /**
     * What came of {@link #setUp}. Immutable.
     *
     * @param call the new call's id, if the result is DONE
     */
    record Placed(CommandResult result, long call) {}

    /** Sends a parked or unanswered call to another party: {@link CallRouting#divert}. */
    CompletionStage<CommandResult> divert(long call, Party to, Diversion.Reason reason, Additions forCaller);

    /** Takes up a parked call: {@link CallRouting#resume}. Table 1's incoming places are then visited from the top. */
    CompletionStage<CommandResult> resume(long call, Additions forCaller);

    /** Ends a parked call: {@link CallRouting#reject}. */
    CompletionStage<CommandResult> reject(long call, DisconnectCause cause, Additions forCaller);

    /** Passes a connected call from its called user to another party: {@link CallRouting#transfer}. */
    CompletionStage<CommandResult> transfer(long call, Party to, Additions forCaller);

    /** Puts a call on hold for one of its users: {@link CallHolding#hold}. */
    CompletionStage<CommandResult> hold(long call, Tsi user);

    /** Takes it up again: {@link CallHolding#retrieve}. */
    CompletionStage<CommandResult> retrieve(long call, Tsi user);

    /**
     * Returns the calls that keep a user busy, as {@link CallPreemption#occupying} does, but none in which the user is
     * being listened to. Without that ability there are none.
     */
    List<Call> occupying(Tsi user);

    /** Warns a user, or all in a group call: {@link CallPreemption#warn}. Start a timer for the release. */
    CompletionStage<CommandResult> warn(long call, Tsi recipient, Additions warning);

    /** Releases a call: {@link CallPreemption#release}. */
    CompletionStage<CommandResult> release(long call, DisconnectCause cause, Additions parting);

    /** Takes one user out of a call: {@link CallPreemption#releaseParty}. */
    CompletionStage<CommandResult> releaseParty(long call, Tsi user, DisconnectCause cause, Additions parting);

    /**
     * Sets up a call for a user: {@link CallJoining#setUp}. The asker must be that user, or hold the permission over
     * them. Core records it, or its refusal, in the audit trail first.
     */
    CompletionStage<Placed> setUp(
            Requester asker, Permission permission, Tsi user, Party called, BasicService service, int priority);

    /**
     * Adds a user to a call: {@link CallJoining#addParty}. The asker must hold the permission over that user and over
     * both parties of the call, but needs none over themselves. Core records it, or its refusal, in the audit trail
     * first.
     */
    CompletionStage<CommandResult> addParty(
            Requester asker, Permission permission, long call, Tsi user, Additions additions);
}
