package tetra.ss.al;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsType;
import tetra.ss.kit.Kit;
import tetra.ss.kit.pdu.Empty;
import tetra.ss.kit.state.Format;
import tetra.ss.kit.state.StoredTable;

/**
 * Which visitors may be listened to: those whose home has said so. The profile is provisional: the SS type, and a bit
 * for "provided". Its acknowledgement is the same.
 */
final class Visitors {
    private static final Bits PROVIDED =
            new BitWriter().uint(SsType.AL.code(), SsType.WIDTH).flag(true).toBits();

    private final ServiceContext context;
    private final StoredTable<Empty> provided;

    Visitors(Kit kit) {
        context = kit.context();
        provided = kit.table("visitors", Format.empty(PendingCall.FORMAT));
    }

    /** Tells whether a user who is registered here is provided with the service. */
    boolean isProvided(Tsi user) {
        return user.mni().equals(context.directory().network())
                ? context.directory().subscribes(user, SsType.AL, Traffic.SPEECH)
                : provided.get(user).isPresent();
    }

    Optional<Bits> export(Tsi user) {
        return Optional.of(PROVIDED).filter(profile -> isProvided(user));
    }

    CompletionStage<Optional<Bits>> adopt(Tsi visitor, Optional<Bits> profile) {
        Optional<Bits> taken = profile.filter(PROVIDED::equals);
        return context.commit(List.of(provided.set(visitor, taken.map(bits -> Empty.VALUE))))
                .thenApply(done -> taken);
    }
}
