package tetra.ss.api.priority;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.osgi.annotation.versioning.ProviderType;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.identity.Tsi;

/**
 * The primitives of the priority services. Look up {@link Ordinary} or {@link PreEmptive}. Thread-safe. One user's
 * calls take effect in the order given, and a change is durable when its stage completes. Each gives one result for
 * each party, or fails as a whole with {@link RefusedException}.
 *
 * <p>Users may interrogate themselves and their groups. Anything else needs the service's permission over the party.
 */
@ProviderType
public interface CallPriorities {
    /**
     * New limits. Those that are empty stay as they are. Immutable.
     *
     * @param deliver whether the radio is told
     * @param acknowledge whether it must answer; that implies {@code deliver}
     */
    record Definition(Optional<Limits> speech, Optional<Limits> data, boolean deliver, boolean acknowledge) {
        /** Returns the same limits for speech and data, of which the radio is not told. */
        public static Definition of(Limits limits) {
            return new Definition(Optional.of(limits), Optional.of(limits), false, false);
        }
    }

    /** Which limits end. Naming neither speech nor data means both. Immutable. */
    record Removal(boolean speech, boolean data, boolean deliver, boolean acknowledge) {}

    /** Whether the radio is told of a withdrawal, and must answer. Immutable. */
    record Withdrawal(boolean deliver, boolean acknowledge) {}

    /** Sets limits, for the calls that begin from now on. */
    CompletionStage<List<PriorityResult>> define(Requester user, List<Tsi> parties, Definition definition);

    /** Removes limits, as if they had never been defined. */
    CompletionStage<List<PriorityResult>> remove(Requester user, List<Tsi> parties, Removal removal);

    /** Tells radios what is defined for them, and asks users' radios to acknowledge it. */
    CompletionStage<List<PriorityResult>> assign(Requester user, List<Tsi> parties);

    /** Shows what is defined. */
    CompletionStage<List<PriorityResult>> interrogate(Requester user, List<Tsi> parties);

    /** Priority Call. Threads, order and failures are as in {@link CallPriorities}. */
    @ProviderType
    interface Ordinary extends CallPriorities {
        Permission MANAGE = new Permission("pc.manage");
    }

    /** Pre-emptive Priority Call. Threads, order and failures are as in {@link CallPriorities}. */
    @ProviderType
    interface PreEmptive extends CallPriorities {
        Permission MANAGE = new Permission("ppc.manage");

        /** Takes the service away: the parties' limits become 0, and only an emergency call gets more than 11. */
        CompletionStage<List<PriorityResult>> withdraw(Requester user, List<Tsi> parties, Withdrawal withdrawal);
    }
}
