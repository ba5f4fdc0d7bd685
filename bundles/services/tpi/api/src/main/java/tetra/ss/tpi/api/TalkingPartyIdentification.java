package tetra.ss.tpi.api;

import java.util.List;
import java.util.concurrent.CompletionStage;
import org.osgi.annotation.versioning.ProviderType;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.text.MnemonicName;

/**
 * Manages Talking Party Identification on behalf of a user, exactly as that user's PDUs would.
 *
 * <p>Thread-safe. One user's calls take effect in order, and a change is durable before its stage completes. A stage
 * fails with {@link RefusedException} where the request is refused as a whole, as when it names more identities than
 * core's limit. {@link IdentityRange#asList} gives a range.
 */
@ProviderType
public interface TalkingPartyIdentification {
    /** What a user needs for everything but interrogating themselves and their groups. */
    Permission MANAGE = new Permission("tpi.manage");

    /**
     * Sets what a user hears of talkers in individual calls, or a group's members in its calls.
     *
     * @return one result for each party, in order
     */
    CompletionStage<List<Result>> activate(Requester user, List<Tsi> parties, ActivationRequest request);

    /**
     * Gives users a name; {@link MnemonicName#NONE} deletes it.
     *
     * @param names one for each user, or a single one for all
     * @return one result for each user, in order
     */
    CompletionStage<List<Result>> define(Requester user, List<Tsi> users, List<MnemonicName> names);

    /**
     * Looks up names and activations.
     *
     * @return one result for each party, in order
     */
    CompletionStage<List<Result>> interrogate(Requester user, List<Tsi> parties);

    /**
     * Finds who has a name. The text must match exactly; its coding scheme need not.
     *
     * @return a profile for each bearer that the user may see, lowest identity first and at most 100; or one failure
     */
    CompletionStage<List<Result>> interrogateByName(Requester user, MnemonicName name);
}
