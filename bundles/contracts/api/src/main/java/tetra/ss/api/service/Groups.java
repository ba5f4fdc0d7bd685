package tetra.ss.api.service;

import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import org.osgi.annotation.versioning.ProviderType;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.host.CommandResult;
import tetra.ss.api.host.GroupControl;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.identity.Tsi;

/**
 * One service's commands about groups. It belongs to core's thread, where its stages complete too; they never fail. The
 * switch gets the commands about one group in the order given. {@link GroupControl} says what each does, and what events follow. Core
 * answers NOT_SUPPORTED if the switch lacks that ability.
 */
@ProviderType
public interface Groups {
    /** The most users in one command. More get CONGESTION. */
    int MAX_USERS = 1_000;

    /** Creates a dynamic group. */
    CompletionStage<CommandResult> create(Tsi group);

    /** Deletes a dynamic group. */
    CompletionStage<CommandResult> delete(Tsi group);

    /**
     * Makes users members, all or none. A member hears the group's calls, so the asker must hold the permission over
     * the group and over each user. Core checks that, writes the audit records, checks again and only then tells the
     * switch. It records a refusal too. A group that itself holds a grant to listen takes no members in this way.
     */
    CompletionStage<CommandResult> add(
            Requester asker, Permission permission, Tsi group, List<Tsi> users, boolean attached);

    /** Ends users' membership. Core checks no grant for that, and records nothing. */
    CompletionStage<CommandResult> remove(Tsi group, List<Tsi> users);

    /** Returns a group's members, attached or not; none if the switch cannot tell. */
    CompletionStage<Set<Tsi>> members(Tsi group);
}
