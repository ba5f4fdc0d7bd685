package tetra.ss.dgna.api;

import java.util.List;
import java.util.concurrent.CompletionStage;
import org.osgi.annotation.versioning.ProviderType;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.identity.Tsi;

/**
 * The primitives of Dynamic Group Number Assignment. Thread-safe. One user's calls take effect in the order given, and
 * a change is durable when its stage completes. Radios are told later: {@link #interrogate} shows the progress. A call
 * gives one result for each party, or fails as a whole with {@link RefusedException}.
 *
 * <p>Each needs {@link #MANAGE} over every group and radio that it names. A radio may interrogate itself.
 */
@ProviderType
public interface DynamicGroups {
    Permission MANAGE = new Permission("dgna.manage");

    /** The most radios in one {@link #assign} or {@link #deassign}. */
    int MAX_RADIOS = 20_000;

    /** Creates groups, or modifies those that are defined. */
    CompletionStage<List<Result>> define(Requester user, List<Tsi> groups, Definition definition);

    /** Changes groups that are defined. Their radios are sent a new name, and keep their attachment. */
    CompletionStage<List<Result>> modify(Requester user, List<Tsi> groups, Definition definition);

    /** Deletes groups, and takes them from their radios. */
    CompletionStage<List<Result>> delete(Requester user, List<Tsi> groups);

    /** Gives a group to radios, or gives it again. With more than 1,024, the switch may follow a moment later. */
    CompletionStage<List<Result>> assign(Requester user, List<Tsi> radios, Assignment assignment);

    /** Takes a group from radios. */
    CompletionStage<List<Result>> deassign(Requester user, List<Tsi> radios, Tsi group);

    /** Gives a {@link Result.Group} for each group, and a {@link Result.Radio} for each radio. */
    CompletionStage<List<Result>> interrogate(Requester user, List<Tsi> parties);

    /** Lists those of a group's radios over which the user has the grant, in rising order. */
    CompletionStage<List<Membership>> members(Requester user, Tsi group);
}
