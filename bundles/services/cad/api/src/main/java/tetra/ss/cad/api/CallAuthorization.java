package tetra.ss.cad.api;

import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import org.osgi.annotation.versioning.ProviderType;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.identity.Tsi;

/**
 * Call Authorized by Dispatcher. Thread-safe. One user's requests are served in the order made. A stage fails only with
 * {@link tetra.ss.api.request.RefusedException}, when the request is refused as a whole.
 *
 * <p>A call is open to the dispatchers that its restriction names, and to whoever holds {@link #MANAGE} over the
 * restricted party.
 */
@ProviderType
public interface CallAuthorization {
    /** Needed over each party whose restrictions are changed or read. Users may read their own. */
    Permission MANAGE = new Permission("cad.manage");

    /** What came of a dispatcher's decision. */
    enum Outcome {
        DONE,
        /** No such call waits for this user. Whether there is such a call at all is not told. */
        NO_SUCH_CALL,
        /** The party to transfer to does not exist, or is the caller. */
        UNKNOWN_IDENTITY,
        /** The dispatcher's radio is in another call, or out of reach. */
        DISPATCHER_NOT_AVAILABLE,
        /** The call's state, or the switch, does not allow it. */
        NOT_POSSIBLE
    }

    /** Sets the restriction of one direction, in place of the earlier one. */
    CompletionStage<List<Result>> define(Requester user, List<Tsi> parties, Restriction restriction);

    /** Removes the restrictions of these directions; of both, if none is given. */
    CompletionStage<List<Result>> remove(Requester user, List<Tsi> parties, Set<CallDirection> directions);

    /** Puts the restrictions in force again. */
    CompletionStage<List<Result>> activate(Requester user, List<Tsi> parties);

    /** Keeps the restrictions, but lets calls pass. */
    CompletionStage<List<Result>> deactivate(Requester user, List<Tsi> parties);

    /** Reads the restrictions. */
    CompletionStage<List<Result>> interrogate(Requester user, List<Tsi> parties);

    /** Lists the undecided calls that are open to a user, oldest first. */
    CompletionStage<List<InterceptedCall>> calls(Requester user);

    /** Lets a call go on. One that a dispatcher has taken is transferred to the party that it was for. */
    CompletionStage<Outcome> accept(Requester user, long call);

    /** Ends a call, with cause 17. */
    CompletionStage<Outcome> reject(Requester user, long call);

    /** Diverts a waiting call to the user's own radio. It still needs a decision. */
    CompletionStage<Outcome> take(Requester user, long call);

    /** Accepts a call, and sends it to a party of the dispatcher's choice. */
    CompletionStage<Outcome> transfer(Requester user, long call, Tsi to);
}
