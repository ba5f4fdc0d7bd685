package tetra.ss.api.host;

import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import org.osgi.annotation.versioning.ConsumerType;
import tetra.ss.codec.identity.Tsi;

/**
 * Manages this network's dynamic groups, and the members of all its groups. {@link HostAbilities} gives the rules for
 * threads, order and failure.
 *
 * <p>A dynamic group is a group like any other, for calls, short data and {@link Directory}, which shows each change by
 * the time that its stage completes. A member counts for {@link Directory#isMember}, and gets the group's calls and
 * messages, only while attached. The switch keeps these changes as it keeps its other subscriber data. It sends no DGNA
 * PDU. Repeating a command changes nothing and gives DONE.
 *
 * <p>A switch with this ability reports {@link UserEvent.Kind#ATTACHED} and {@link UserEvent.Kind#DETACHED} for each
 * change of an attachment, by a radio or by a command. It reports {@link MobilityEvent.Kind#REGISTERED} only after the
 * radio has been sent its accept.
 */
@ConsumerType
public interface GroupControl {
    /**
     * Creates a dynamic group with no members. No event follows.
     *
     * @return NOT_POSSIBLE if the identity is another network's, a user's, or that of a group that is not dynamic
     */
    CompletionStage<CommandResult> create(Tsi group);

    /**
     * Deletes a dynamic group. Its call is released with cause 14, and DETACHED follows for each attached member.
     *
     * @return NOT_POSSIBLE if the identity is a user's or that of a group that is not dynamic, or if the group is in an
     *     emergency call
     */
    CompletionStage<CommandResult> delete(Tsi group);

    /**
     * Makes users members, all or none, or changes whether they are attached. ATTACHED follows for each who becomes
     * attached, and then LATE_ENTRY if the group is in a call and they are free. Each who is no longer attached is
     * treated as in {@link #remove}.
     *
     * @param attached false for members who may attach later by their own request
     * @return NOT_FOUND if the group or one of the users does not exist
     */
    CompletionStage<CommandResult> add(Tsi group, List<Tsi> users, boolean attached);

    /**
     * Ends users' membership. DETACHED follows for each who was attached. Each who is in the group's call gets D-RELEASE
     * with cause 14, and LEAVE follows; but in an emergency call they stay until it ends.
     *
     * @return NOT_FOUND if the group does not exist
     */
    CompletionStage<CommandResult> remove(Tsi group, List<Tsi> users);

    /** Returns a group's members, attached or not; none if there is no such group. The set is the caller's to keep. */
    CompletionStage<Set<Tsi>> members(Tsi group);
}
