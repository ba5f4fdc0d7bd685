package tetra.ss.api.barring;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import org.osgi.annotation.versioning.ProviderType;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.identity.Tsi;

/**
 * Sets and reads what is barred for users and groups. Look for the service {@link Outgoing} or {@link Incoming}.
 *
 * <p>Thread-safe. One user's calls are served in order. Each gives one result for each party, in order, once its change
 * is on disk. A stage fails with {@link RefusedException} if the request is refused as a whole.
 */
@ProviderType
public interface CallBarring {
    /** The calls and messages that the parties make. Threading, order and failure are those of {@link CallBarring}. */
    @ProviderType
    interface Outgoing extends CallBarring {}

    /** The calls and messages that the parties get. Threading, order and failure are those of {@link CallBarring}. */
    @ProviderType
    interface Incoming extends CallBarring {}

    /** What is barred apart (EN 300 392-10-18, 4.1.1). */
    enum Service {
        SPEECH,
        DATA,
        SHORT_DATA
    }

    /**
     * A change of the barring. To remove one, replace it with {@link Rule#NONE}. Immutable.
     *
     * @param services none for all three
     * @param replace whether the rule takes the place of the present one; otherwise it is added
     * @param deliver whether the parties' radios are told
     */
    record Definition(Set<Service> services, Rule rule, boolean replace, boolean deliver) {
        public Definition {
            services = services.isEmpty() ? Set.of(Service.values()) : Set.copyOf(services);
            requireNonNull(rule, "rule");
        }
    }

    /** Changes the barring. The user needs the service's {@code manage} permission over each party. */
    CompletionStage<List<BarringResult>> define(Requester user, List<Tsi> parties, Definition definition);

    /** Reads the barring. The user needs that permission for anyone but themselves. */
    CompletionStage<List<BarringResult>> interrogate(Requester user, List<Tsi> parties);
}
