package tetra.ss.sna.api;

import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.CompletionStage;
import org.osgi.annotation.versioning.ProviderType;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.identity.Tsi;

/**
 * The primitives of Short Number Addressing. Thread-safe. One user's calls take effect in the order given, and a change is
 * durable when its stage completes. Each gives one result for each party, or fails as a whole with {@link RefusedException}.
 *
 * <p>An authenticated user may manage their own short numbers. Anyone else's need {@link #MANAGE} over the party.
 */
@ProviderType
public interface ShortNumberAddressing {
    Permission MANAGE = new Permission("sna.manage");

    /** Needed over the parties and over the destination, to define a short number that has options. */
    Permission OVERRIDE = new Permission("sna.override");

    /**
     * Sets a short number, in place of any with that number.
     *
     * @param assign whether the parties' radios are told
     */
    CompletionStage<List<Result>> define(Requester user, List<Tsi> parties, Entry entry, boolean assign);

    /** Removes a short number or, given none, all of them. */
    CompletionStage<List<Result>> remove(Requester user, List<Tsi> parties, OptionalInt number);

    /** Shows the parties' own short numbers. */
    CompletionStage<List<Result>> interrogate(Requester user, List<Tsi> parties);
}
