package tetra.ss.hold.api;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.osgi.annotation.versioning.ProviderType;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.identity.Tsi;

/**
 * The primitives of Call Hold. Thread-safe. One user's calls take effect in the order given, and a changed limit is
 * durable when its stage completes. Each gives one result for each party, or fails as a whole with {@link
 * tetra.ss.api.request.RefusedException}.
 *
 * <p>A user may hold, retrieve and list their own calls. Anything else needs {@link #MANAGE} over the party.
 */
@ProviderType
public interface CallHold {
    Permission MANAGE = new Permission("hold.manage");

    /** The most held calls that a PDU can list. */
    int MAX_LIMIT = 7;

    /** Puts a call on hold for one of its users: the call with this id or, given none, the one that they are in. */
    CompletionStage<List<Result>> hold(Requester user, List<Tsi> parties, Optional<Long> call);

    /**
     * Takes up a held call: the one with this id or, given none, the one held longest. An individual call that the user
     * is in goes on hold in its place. This needs no licence.
     */
    CompletionStage<List<Result>> retrieve(Requester user, List<Tsi> parties, Optional<Long> call);

    /** Shows the limit and the held calls. */
    CompletionStage<List<Result>> interrogate(Requester user, List<Tsi> parties);

    /** Sets how many calls each user may hold, from 0 to {@link #MAX_LIMIT}; given none, the network's limit applies. */
    CompletionStage<List<Result>> define(Requester user, List<Tsi> parties, Optional<Integer> limit);
}
