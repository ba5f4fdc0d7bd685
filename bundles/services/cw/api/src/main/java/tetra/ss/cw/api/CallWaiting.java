package tetra.ss.cw.api;

import java.util.List;
import java.util.concurrent.CompletionStage;
import org.osgi.annotation.versioning.ProviderType;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.identity.Tsi;

/**
 * The primitives of Call Waiting. Thread-safe. One user's calls take effect in the order given, and a change is durable
 * when its stage completes. Each gives one result for each party, or fails as a whole with {@link
 * tetra.ss.api.request.RefusedException}.
 *
 * <p>A user may manage their own call waiting. Anything else needs {@link #MANAGE} over the party.
 */
@ProviderType
public interface CallWaiting {
    Permission MANAGE = new Permission("cw.manage");

    /** Has individual calls offered to these users while they are busy. */
    CompletionStage<List<Result>> activate(Requester user, List<Tsi> parties);

    /** Ends that. Calls that wait already go on waiting. */
    CompletionStage<List<Result>> deactivate(Requester user, List<Tsi> parties);

    /** Shows whether it is active. */
    CompletionStage<List<Result>> interrogate(Requester user, List<Tsi> parties);
}
