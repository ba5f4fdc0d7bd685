package tetra.ss.kit;

import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Decision;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.codec.bits.DecodeException;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.kit.pdu.Pdu;

/** What a service does with one kind of PDU from a radio. Set it up in the service's constructor. */
public final class PduHandler<M> {
    /**
     * Gives the service's negative answer to a PDU, which may be damaged anywhere after its header.
     *
     * @param <T> its sender, or the call event that it came in
     */
    @FunctionalInterface
    public interface Refuser<T> {
        List<SsPdu> refuse(T origin, SsPdu pdu, Refusal reason);
    }

    final Pdu<M> kind;
    final BooleanSupplier enabled;
    Function<SsPdu, Action> action;
    Optional<Refuser<Requester>> refuser = Optional.empty();
    Optional<Refuser<CallEvent>> invocationRefuser = Optional.empty();
    BiFunction<Requester, SsPdu, CompletionStage<List<SsPdu>>> server = (sender, pdu) -> misplaced();
    BiFunction<CallEvent, SsPdu, CompletionStage<Decision>> invoker = (event, pdu) -> misplaced();

    PduHandler(Pdu<M> kind, Action action, BooleanSupplier enabled) {
        this.kind = kind;
        this.action = pdu -> action;
        this.enabled = enabled;
    }

    /** Serves it as a request, and returns the answers for its sender. */
    public PduHandler<M> serving(BiFunction<Requester, M, CompletionStage<List<SsPdu>>> serve) {
        server = (sender, pdu) -> serve.apply(sender, kind.decode(pdu));
        return this;
    }

    /** Serves it as an invocation that came with a call event. */
    public PduHandler<M> invoking(BiFunction<CallEvent, M, CompletionStage<Decision>> invoke) {
        invoker = (event, pdu) -> invoke.apply(event, kind.decode(pdu));
        return this;
    }

    /** Answers it when it is refused as a whole. Without this, the answer is "action not supported". */
    public PduHandler<M> refusing(Refuser<Requester> refuse) {
        refuser = Optional.of(refuse);
        return this;
    }

    /** Answers it in place of {@link #refusing} when it invokes in vain, as on a call that another service rejects. */
    public PduHandler<M> refusingInvocation(Refuser<CallEvent> refuse) {
        invocationRefuser = Optional.of(refuse);
        return this;
    }

    /** Lets the contents say what it asks for. A damaged one keeps the action that it was declared with. */
    public PduHandler<M> actionBy(Function<M, Action> ofContents) {
        Function<SsPdu, Action> declared = action;
        action = pdu -> {
            try {
                return ofContents.apply(kind.decode(pdu));
            } catch (DecodeException damaged) {
                return declared.apply(pdu);
            }
        };
        return this;
    }

    private static <T> CompletionStage<T> misplaced() {
        return failedFuture(new RefusedException(Refusal.INVALID, "the PDU does not belong in this message"));
    }
}
