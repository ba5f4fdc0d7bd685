package tetra.ss.api.grant;

import static java.util.concurrent.CompletableFuture.failedFuture;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.osgi.annotation.versioning.ProviderType;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.identity.Tsi;

/**
 * Administers grants. Thread-safe. Changes take effect in the order given.
 *
 * <p>Whoever can reach this service is trusted, so guard it as you guard the shell. A change is durable, together with
 * its audit record, before its stage completes; otherwise the stage fails with {@link RefusedException}. If the
 * connection to a shared store was lost, the change may have been made all the same, and the message says so.
 */
@ProviderType
public interface Grants {
    /**
     * Adds a grant.
     *
     * @param by the administrator to name in the audit trail
     */
    CompletionStage<Grant> grant(
            Tsi by, Tsi holder, Permission permission, IdentityRange over, Optional<Instant> until);

    /**
     * Removes a grant, and ends at once the listening that only it allowed. If the stage fails, that may hold for this
     * node alone and until a restart, so repeat it.
     *
     * @return the grant, or empty if no node has given one with that id, or it has been revoked
     */
    CompletionStage<Optional<Grant>> revoke(Tsi by, long id);

    /**
     * Likewise for every grant of a permission to a holder, even one that another node has acknowledged and that {@link
     * #list} does not show yet. One that is given before the stage completes may be revoked too.
     *
     * @return the grants that were revoked
     */
    CompletionStage<List<Grant>> revokeAll(Tsi by, Tsi holder, Permission permission);

    /**
     * Makes all of a batch's changes in one commit, or none. Each grant given or revoked gets its own audit record, and
     * listening that is no longer allowed ends once the commit is durable. There is no time limit.
     *
     * @return the grants that were given, in the batch's order
     */
    CompletionStage<List<Grant>> apply(Tsi by, GrantBatch batch);

    /** Tells whether a user is authenticated, and holds one grant with this permission over the whole of a range. */
    CompletionStage<Boolean> permits(Requester user, Permission permission, IdentityRange over);

    /**
     * Returns every grant that has not been revoked, oldest first. One that has run out stays until its place is needed
     * for a new one.
     */
    List<Grant> list();

    /**
     * Says what looks like a slip in a grant, in words for an operator: a permission that no installed service knows, or a
     * holder whom the switch does not know. Such a grant can still be given.
     */
    default List<String> warningsAbout(Tsi holder, Permission permission) {
        return List.of();
    }

    /**
     * Adds a grant with its warrant's reference, which is then in the records of the grant and of listening under it.
     *
     * @param reference empty for none
     * @throws IllegalArgumentException if {@link GrantReference#check} refuses it
     */
    default CompletionStage<Grant> grant(
            Tsi by, Tsi holder, Permission permission, IdentityRange over, Optional<Instant> until, String reference) {
        return reference.isBlank() ? grant(by, holder, permission, over, until) : withoutReferences();
    }

    /**
     * Likewise for a batch.
     *
     * @param references one for each grant that the batch gives, in its order
     */
    default CompletionStage<List<Grant>> apply(Tsi by, GrantBatch batch, List<String> references) {
        return references.stream().allMatch(String::isBlank) ? apply(by, batch) : withoutReferences();
    }

    /**
     * Returns the reference of a grant that is listed or was just revoked; empty if it has none. It may tell who is
     * listened to, so show it only to those who may see whom the grant is over.
     */
    default String referenceOf(long id) {
        return "";
    }

    private static <T> CompletionStage<T> withoutReferences() {
        return failedFuture(new RefusedException(Refusal.FAILED, "this version of core keeps no references"));
    }
}
