package tetra.ss.al;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.store.Change;
import tetra.ss.api.store.Table;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsType;

/**
 * Which visitors may be listened to: those whose home has said so. The profile is provisional: the SS type, and a bit
 * for "provided". Its acknowledgement is the same.
 */
final class Visitors {
    private static final Bits PROVIDED =
            new BitWriter().uint(SsType.AL.code(), SsType.WIDTH).flag(true).toBits();

    private final ServiceContext context;
    private final Table provided;

    Visitors(ServiceContext context) {
        this.context = context;
        provided = context.table("visitors");
    }

    /** Tells whether a user who is registered here is provided with the service. */
    boolean isProvided(Tsi user) {
        return user.mni().equals(context.directory().network())
                ? context.directory().subscribes(user, SsType.AL, Traffic.SPEECH)
                : provided.get(user.packed()).isPresent();
    }

    Optional<Bits> export(Tsi user) {
        return Optional.of(PROVIDED).filter(profile -> isProvided(user));
    }

    CompletionStage<Optional<Bits>> adopt(Tsi visitor, Optional<Bits> profile) {
        Optional<Bits> taken = profile.filter(PROVIDED::equals);
        Change change = taken.isPresent()
                ? provided.put(visitor.packed(), new byte[] {PendingCall.FORMAT})
                : provided.remove(visitor.packed());
        return context.commit(List.of(change)).thenApply(done -> taken);
    }
}
