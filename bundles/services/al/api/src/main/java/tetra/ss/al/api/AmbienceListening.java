package tetra.ss.al.api;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.osgi.annotation.versioning.ProviderType;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.identity.Tsi;

/**
 * Invokes and interrogates Ambience Listening on behalf of a user, exactly as that user's PDUs would.
 *
 * <p>Thread-safe. One user's calls take effect in order. Every attempt is recorded, and nobody hears anything before
 * their record is on disk. A stage fails with {@link RefusedException} where the request is refused as a whole.
 */
@ProviderType
public interface AmbienceListening {
    /** What a listener needs over the affected user, also to interrogate or to add a second listener. */
    Permission LISTEN = new Permission("al.listen");

    /** What a second listener needs over the affected user. A group needs it as a group. */
    Permission SECOND_LISTENER = new Permission("al.second-listener");

    /**
     * Sets up a call in which the user hears the affected user.
     *
     * @param second a user or group who is to hear it too
     * @return completes when the call has connected or failed
     */
    CompletionStage<InvocationResult> invoke(Requester user, Tsi affected, Optional<Tsi> second);

    /**
     * Sets up a call in which the user is heard by a listener, who needs {@link #LISTEN} over them.
     *
     * @return completes when the call has connected or failed
     */
    CompletionStage<InvocationResult> askToBeHeard(Requester user, Tsi listener);

    /** Adds a second listener, a user or a group, to the call in which the affected user is heard. */
    CompletionStage<InvocationResult> addListener(Requester user, Tsi affected, Tsi second);

    /**
     * Ends the call in which the affected user is heard. It needs no licence.
     *
     * @return what interrogating them would have answered just before, or {@link InterrogationResult#ANY_REASON} if the
     *     switch has not taken the command, which core then repeats
     */
    CompletionStage<InterrogationResult> end(Requester user, Tsi affected);

    /**
     * Tells who is being listened to.
     *
     * @return one result for each user, in order
     */
    CompletionStage<List<InterrogationResult>> interrogate(Requester user, List<Tsi> users);
}
