package tetra.ss.al;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static tetra.ss.al.api.AmbienceListening.LISTEN;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;
import tetra.ss.al.api.InvocationResult;
import tetra.ss.al.pdu.AlMessage.AddListener;
import tetra.ss.al.pdu.AlMessage.Invoke;
import tetra.ss.al.pdu.AlMessage.Outcome;
import tetra.ss.al.pdu.CurrentLayouts;
import tetra.ss.al.pdu.Dialect;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.CallMode;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Party;
import tetra.ss.api.listening.Session;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.cmce.element.Duplex;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.kit.Kit;
import tetra.ss.kit.PduHandler;
import tetra.ss.kit.pdu.Empty;

/** Turns one dialect's PDUs into invocations, and their results into PDUs. */
final class InvocationPdus {
    /** A radio may sound an alarm for the pre-emptive priorities above it. */
    private static final int MAX_QUIET_PRIORITY = 11;

    private final ServiceContext context;
    private final Dialect dialect;
    private final Admission admission;
    private final Invocations invocations;

    InvocationPdus(ServiceContext context, Dialect dialect, Admission admission, Invocations invocations) {
        this.context = context;
        this.dialect = dialect;
        this.admission = admission;
        this.invocations = invocations;
    }

    void declare(Kit kit) {
        refusedWithAck(kit.accept(dialect.invoke(), Action.INVOCATION))
                .invoking(this::begin)
                .serving(this::place);
        kit.accept(dialect.addListener(), Action.INVOCATION)
                .invoking(this::addInCall)
                .serving((sender, pdu) -> add(sender, pdu, Optional.empty()).thenApply(List::of))
                .refusing((sender, pdu, reason) -> refuseAdding(sender, pdu, List.of(), reason))
                .refusingInvocation(
                        (event, pdu, reason) -> refuseAdding(senderOf(event), pdu, calledAtSetUp(event), reason));
        // A response is read with the event that it came in.
        kit.accept(dialect.response(), Action.INVOCATION)
                .invoking((event, pdu) ->
                        onlyIf(event.kind() != CallEvent.Kind.SET_UP, () -> completedFuture(Decision.GO_ON)))
                .serving((sender, pdu) -> completedFuture(List.of()))
                .refusingInvocation(this::refuseResponse);
        if (!dialect.isDraft()) {
            refusedWithAck(kit.accept(CurrentLayouts.OLD_INVOKE1, Action.INVOCATION))
                    .invoking(this::begin);
            // The layout is a peer's, but that it asks to be heard is as provisional as the one above.
            refusedWithAck(kit.acceptWhile(
                            () -> kit.allows(CurrentLayouts.OLD_INVOKE1), CurrentLayouts.INVOKE, Action.INVOCATION))
                    .invoking(this::askToBeHeard);
        }
    }

    private <M> PduHandler<M> refusedWithAck(PduHandler<M> handler) {
        return handler.refusing((sender, pdu, reason) -> refuse(sender, pdu, List.of(), reason))
                .refusingInvocation((event, pdu, reason) -> refuse(
                        senderOf(event),
                        pdu,
                        CurrentLayouts.INVOKE.matches(pdu)
                                ? List.of(senderOf(event).identity())
                                : calledAtSetUp(event),
                        reason));
    }

    private CompletionStage<Decision> askToBeHeard(CallEvent event, Empty pdu) {
        Tsi self = senderOf(event).identity();
        return begin(event, new Invoke(Optional.of(addressesOf(senderOf(event)).of(self)), Optional.empty()));
    }

    private CompletionStage<Decision> begin(CallEvent event, Invoke invoke) {
        return onlyIf(event.kind() == CallEvent.Kind.SET_UP, () -> begin(senderOf(event), event.call(), invoke));
    }

    private CompletionStage<Decision> begin(Requester sender, Call call, Invoke invoke) {
        Addresses addresses = addressesOf(sender);
        Tsi called = call.called().identity();
        Address named =
                invoke.affected().map(given -> addresses.echo(dialect, given)).orElseGet(() -> addresses.of(called));
        Tsi affected = addresses.resolve(named);
        boolean self = affected.equals(sender.identity());
        Invocations.Request request = new Invocations.Request(
                sender,
                self ? CallMode.LISTEN_TO_CALLER : CallMode.LISTEN_TO_CALLED,
                self ? called : affected,
                invoke.second().map(addresses::resolve));
        boolean unsuitable = (call.isGroupCall() || !call.service().isSpeech())
                && context.listening().allows(request.access());
        CompletionStage<Optional<InvocationResult>> refusal = unsuitable
                ? completedFuture(
                        Optional.of(admission.refuse(request.access(), InvocationResult.PARAMETERS_NOT_VALID)))
                : invocations.admit(request, call.id());
        return refusal.thenApply(refused -> refused.map(result -> Decision.GO_ON
                        .tell(sender.identity(), ack(named, result))
                        .reject(DisconnectCause.SS_SPECIFIC))
                .orElseGet(() -> Decision.GO_ON.change(call.toBuilder()
                        .mode(request.mode())
                        .duplex(Duplex.SIMPLEX)
                        .priority(self ? call.priority() : Math.min(call.priority(), MAX_QUIET_PRIORITY))
                        .called(Party.of(request.other()))
                        .build())));
    }

    /** The draft's request may come in a U-FACILITY. Once the call is placed, its D-CONNECT or D-RELEASE answers. */
    private CompletionStage<List<SsPdu>> place(Requester sender, Invoke invoke) {
        Addresses addresses = addressesOf(sender);
        return onlyIf(invoke.affected().isPresent(), () -> {
            Address affected = addresses.echo(dialect, invoke.affected().orElseThrow());
            Invocations.Request request = new Invocations.Request(
                    sender,
                    CallMode.LISTEN_TO_CALLED,
                    addresses.resolve(affected),
                    invoke.second().map(addresses::resolve));
            return invocations
                    .place(request, false)
                    .thenApply(placed -> placed.refusal().map(result -> ack(affected, result)).stream()
                            .toList());
        });
    }

    private CompletionStage<Decision> addInCall(CallEvent event, AddListener pdu) {
        Requester sender = senderOf(event);
        long id = event.call().id();
        Optional<Session> call = admission.callWithId(id);
        if (event.kind() != CallEvent.Kind.SET_UP) {
            // The sender may be in some other call, which must not wait for the audit trail.
            add(sender, pdu, call).thenAccept(answer -> context.sendInCall(id, sender.identity(), answer));
            return completedFuture(Decision.GO_ON);
        }
        // It follows the INVOKE1 that has made this a listening call.
        return onlyIf(
                call.isPresent() && !dialect.isDraft(),
                () -> completedFuture(invocations
                        .addAtConnection(call.orElseThrow(), addressesOf(sender).resolve(pdu.second()))
                        .map(refusal -> Decision.GO_ON.tell(sender.identity(), added(sender, call, pdu, refusal)))
                        .orElse(Decision.GO_ON)));
    }

    /** A PDU that names no call means the listening call that it came in, or else the sender's latest. */
    private CompletionStage<SsPdu> add(Requester sender, AddListener pdu, Optional<Session> carrier) {
        Optional<Session> call = pdu.call().isPresent()
                ? admission
                        .calls()
                        .filter(session -> context.call(session.call())
                                .map(Call::airIdentifier)
                                .equals(pdu.call()))
                        .findFirst()
                : carrier.or(() -> admission
                        .calls()
                        .filter(session -> session.access().listener().equals(sender.identity()))
                        .reduce((earlier, later) -> later));
        return invocations
                .addListener(sender, call, addressesOf(sender).resolve(pdu.second()), false)
                .thenApply(result -> added(sender, call, pdu, result));
    }

    private SsPdu added(Requester sender, Optional<Session> call, AddListener pdu, InvocationResult result) {
        Addresses addresses = addressesOf(sender);
        Address affected = call.map(session -> session.access().target())
                .filter(target -> context.permits(sender, LISTEN, target))
                .map(addresses::of)
                .orElseGet(addresses::nobody);
        return dialect.added(affected, addresses.echo(dialect, pdu.second()), result);
    }

    /** @param implied whom it is about if it names nobody */
    private List<SsPdu> refuse(Requester sender, SsPdu pdu, List<Tsi> implied, Refusal reason) {
        Addresses addresses = addressesOf(sender);
        Optional<Address> named = dialect.isDraft() ? dialect.salvageAddress(pdu) : Optional.empty();
        admission.noteRefusal(
                sender, named.map(party -> List.of(addresses.resolve(party))).orElse(implied), reason);
        Address affected = named.map(party -> addresses.echo(dialect, party))
                .or(() -> implied.stream().findFirst().map(addresses::of))
                .orElseGet(addresses::nobody);
        return List.of(ack(affected, resultOf(reason, named.isPresent())));
    }

    private List<SsPdu> refuseAdding(Requester sender, SsPdu pdu, List<Tsi> about, Refusal reason) {
        Addresses addresses = addressesOf(sender);
        Optional<Address> second = dialect.isDraft() ? Optional.empty() : dialect.salvageAddress(pdu);
        admission.noteRefusal(sender, about, reason);
        return List.of(dialect.added(
                addresses.nobody(),
                second.map(party -> addresses.echo(dialect, party)).orElseGet(addresses::nobody),
                resultOf(reason, second.isPresent())));
    }

    /** A sound response needs no answer. In a set-up it is an attempt to invoke, as release 0.1.0's INVOKE1 looks. */
    private List<SsPdu> refuseResponse(CallEvent event, SsPdu pdu, Refusal reason) {
        if (event.kind() == CallEvent.Kind.SET_UP) {
            admission.noteRefusal(senderOf(event), calledAtSetUp(event), reason);
        } else if (reason != Refusal.INVALID) {
            return List.of();
        }
        return List.of(SsPdu.actionNotSupported(pdu.type(), pdu.pduType()));
    }

    private SsPdu ack(Address affected, InvocationResult result) {
        return dialect.invokeAck().encode(new Outcome(affected, result));
    }

    private Addresses addressesOf(Requester sender) {
        return new Addresses(context.directory(), sender.identity());
    }

    private static InvocationResult resultOf(Refusal reason, boolean anyoneNamed) {
        if (reason != Refusal.INVALID) {
            return InvocationResult.ANY_REASON;
        }
        return anyoneNamed ? InvocationResult.PARAMETERS_NOT_VALID : InvocationResult.INSUFFICIENT_INFORMATION;
    }

    private static List<Tsi> calledAtSetUp(CallEvent event) {
        return event.kind() == CallEvent.Kind.SET_UP
                ? List.of(event.call().called().identity())
                : List.of();
    }

    private static Requester senderOf(CallEvent event) {
        return event.subject().orElseThrow();
    }

    private static <T> CompletionStage<T> onlyIf(boolean belongs, Supplier<CompletionStage<T>> work) {
        return belongs
                ? work.get()
                : failedFuture(new RefusedException(Refusal.INVALID, "the PDU does not belong in this message"));
    }
}
