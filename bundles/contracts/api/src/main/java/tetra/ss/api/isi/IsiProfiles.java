package tetra.ss.api.isi;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.concurrent.CompletionStage;
import org.osgi.annotation.versioning.ProviderType;
import tetra.ss.api.request.RefusedException;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.identity.Tsi;

/**
 * The SS profiles that the switch's ANF-ISIMM carries when a user migrates. Each profile and acknowledgement begins
 * with its SS type. Thread-safe. Stages complete on core's thread, and fail with {@link RefusedException} under
 * overload. Calls about one user are served in the order given.
 */
@ProviderType
public interface IsiProfiles {
    /** In the home network: returns a profile for each service that has one for the user. */
    CompletionStage<List<Bits>> export(Tsi user);

    /**
     * In the visited network: replaces all of a visitor's profiles. Give none when the visitor has left.
     *
     * @return an acknowledgement for each profile that was taken; none for one that is unreadable or not supported
     */
    CompletionStage<List<Bits>> adopt(Tsi visitor, List<Bits> profiles);

    /** As {@link #export}, when a group of this network is attached in another. Carrying these is optional. */
    default CompletionStage<List<Bits>> exportGroup(Tsi group) {
        return completedFuture(List.of());
    }

    /** As {@link #adopt}, for a group that is attached here. Give none when it has been detached. */
    default CompletionStage<List<Bits>> adoptGroup(Tsi group, List<Bits> profiles) {
        return completedFuture(List.of());
    }
}
