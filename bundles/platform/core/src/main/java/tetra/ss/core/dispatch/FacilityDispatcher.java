package tetra.ss.core.dispatch;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.DecodeException;
import tetra.ss.codec.cmce.Routeing;
import tetra.ss.codec.cmce.UFacility;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.core.isi.PduRouter;
import tetra.ss.core.request.RequestQueue;
import tetra.ss.core.run.Admission;
import tetra.ss.core.run.CoreThread;
import tetra.ss.core.run.Counters;

/** Takes a U-FACILITY apart, routes its SS PDUs (EN 300 392-9, 9.1) and sends the answers. */
public final class FacilityDispatcher {
    private final CoreThread thread;
    private final Admission admission;
    private final Counters counters;
    private final RequestQueue requests;
    private final PduRouter router;
    private final Mni network;

    public FacilityDispatcher(
            CoreThread thread,
            Admission admission,
            Counters counters,
            RequestQueue requests,
            PduRouter router,
            Mni network) {
        this.thread = thread;
        this.admission = admission;
        this.counters = counters;
        this.requests = requests;
        this.router = router;
        this.network = network;
    }

    /** Accepts a PDU from any thread. */
    public CompletionStage<Void> accept(Requester sender, Bits bits) {
        CompletableFuture<Void> answered = new CompletableFuture<>();
        if (!admission.admit(false, answered, () -> dispatch(sender, bits, answered))) {
            answered.completeExceptionally(new RefusedException(Refusal.BUSY, "core is overloaded or stopping"));
        }
        return answered;
    }

    private void dispatch(Requester sender, Bits bits, CompletableFuture<Void> answered) {
        Optional<UFacility> sound = decode(bits);
        List<SsPdu> found = sound.map(UFacility::pdus).orElseGet(() -> UFacility.salvage(bits));
        // Answering a radio's own reject could go back and forth for ever.
        List<SsPdu> asked = new ArrayList<>(found);
        asked.removeIf(requests::isReject);
        if (asked.isEmpty()) {
            counters.count(sound.isPresent() ? "dropped.nothing-asked" : "dropped.unreadable");
            answered.complete(null);
            return;
        }
        AtomicInteger open = new AtomicInteger(asked.size());
        Consumer<List<SsPdu>> reply = answers -> {
            try {
                answers.forEach(answer -> router.send(sender.identity(), answer));
            } finally {
                if (open.decrementAndGet() == 0) {
                    answered.complete(null);
                }
            }
        };
        for (SsPdu pdu : asked) {
            thread.soon(() -> {
                if (sound.isEmpty()) {
                    requests.refuseDamaged(sender, pdu, reply);
                } else if (destination(sound.get().routeing(), sender).equals(network)) {
                    requests.serve(sender, pdu, /* limited= */ true, reply);
                } else {
                    router.forward(
                            sender, destination(sound.get().routeing(), sender), pdu, () -> reply.accept(List.of()));
                }
            });
        }
    }

    private Mni destination(Routeing routeing, Requester sender) {
        return routeing.kind() == Routeing.Kind.SENDER_HOME
                ? sender.identity().mni()
                : routeing.network().orElse(network);
    }

    private static Optional<UFacility> decode(Bits bits) {
        try {
            return Optional.of(UFacility.decode(bits));
        } catch (DecodeException damaged) {
            return Optional.empty();
        }
    }
}
