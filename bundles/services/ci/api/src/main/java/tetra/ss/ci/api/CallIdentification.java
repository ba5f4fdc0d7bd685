package tetra.ss.ci.api;

import java.util.List;
import java.util.concurrent.CompletionStage;
import org.osgi.annotation.versioning.ProviderType;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.identity.Tsi;

/**
 * The provision of Call Identification. Thread-safe. One user's calls take effect in the order given, and a change is
 * durable when its stage completes. Each gives one result for each party, or fails as a whole with {@link
 * RefusedException}.
 *
 * <p>A user may interrogate their own profile. Anything else needs {@link #MANAGE} over the party.
 */
@ProviderType
public interface CallIdentification {
    Permission MANAGE = new Permission("ci.manage");

    /** Changes part of a profile, or all of it. */
    CompletionStage<List<Result>> define(Requester user, List<Tsi> parties, Definition definition);

    /** Returns the parties to {@link Result.Profile#BASIC}. */
    CompletionStage<List<Result>> remove(Requester user, List<Tsi> parties);

    /** Shows what is set. The switch's own CLIR flag is not part of that. */
    CompletionStage<List<Result>> interrogate(Requester user, List<Tsi> parties);
}
