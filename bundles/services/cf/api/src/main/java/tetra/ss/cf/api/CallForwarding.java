package tetra.ss.cf.api;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.osgi.annotation.versioning.ProviderType;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.identity.Tsi;

/**
 * The primitives of Call Forwarding. Thread-safe. One user's calls take effect in the order given, and a change is
 * durable when its stage completes. Each gives one result for each party, or fails as a whole with {@link
 * RefusedException}.
 *
 * <p>An authenticated user may manage their own forwarding, and that of those who have authorized them. Anything else
 * needs {@link #MANAGE} over the party.
 */
@ProviderType
public interface CallForwarding {
    Permission MANAGE = new Permission("cf.manage");

    /** Sets a forwarding, in place of any for the same condition and traffic. */
    CompletionStage<List<Result>> activate(Requester user, List<Tsi> parties, Forwarding forwarding);

    /** Ends forwardings. A user may also end those that lead to themselves. */
    CompletionStage<List<Result>> deactivate(Requester user, List<Tsi> parties, Scope scope);

    /** Shows what is set. */
    CompletionStage<List<Result>> interrogate(Requester user, List<Tsi> parties);

    /** Lets another user activate and deactivate within a scope, and interrogate. They cannot pass that on. */
    CompletionStage<List<Result>> enable(Requester user, List<Tsi> parties, Tsi authorized, Scope scope);

    /** Undoes {@link #enable} for one user or, given none, for all. */
    CompletionStage<List<Result>> disable(Requester user, List<Tsi> parties, Optional<Tsi> authorized, Scope scope);
}
