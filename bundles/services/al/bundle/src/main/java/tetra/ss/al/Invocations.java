package tetra.ss.al;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static tetra.ss.al.api.AmbienceListening.LISTEN;
import static tetra.ss.al.api.AmbienceListening.SECOND_LISTENER;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;
import tetra.ss.al.api.InvocationResult;
import tetra.ss.al.pdu.AlMessage;
import tetra.ss.al.pdu.Dialect;
import tetra.ss.api.call.Additions;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallMode;
import tetra.ss.api.isi.Signal;
import tetra.ss.api.listening.Access;
import tetra.ss.api.listening.Listening;
import tetra.ss.api.listening.Session;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.kit.Kit;
import tetra.ss.kit.pdu.Empty;
import tetra.ss.kit.pdu.Pdu;
import tetra.ss.kit.state.CallTable;
import tetra.ss.kit.state.Format;

/** Begins calls and adds listeners to them (6.2.2.4), whichever way that was asked for. Runs on core's thread. */
final class Invocations {
    /**
     * A request for a call.
     *
     * @param other the affected user or, where the asker is the one to be heard, the listener
     */
    record Request(Requester asker, CallMode mode, Tsi other, Optional<Tsi> second) {
        Access access() {
            return mode == CallMode.LISTEN_TO_CALLED
                    ? Access.own(asker, LISTEN, other)
                    : new Access(asker, LISTEN, other, asker.identity());
        }
    }

    /** A call that the switch was told to set up, or the reason why not. */
    record Placement(Optional<InvocationResult> refusal, long call, PendingCall pending) {}

    private final Kit kit;
    private final ServiceContext context;
    private final Listening listening;
    private final Admission admission;
    private final CallTable<PendingCall> pending;

    /** The calls that an operator's command or a Java call began. */
    private final CallTable<Empty> commanded;

    private final Supplier<AlSettings> settings;

    Invocations(Kit kit, Admission admission, Supplier<AlSettings> settings) {
        this.kit = kit;
        this.admission = admission;
        this.settings = settings;
        context = kit.context();
        listening = context.listening();
        pending = kit.perCall("pending", PendingCall.STORED);
        commanded = kit.perCall("commanded", Format.empty(PendingCall.FORMAT));
    }

    /** Admits a call that a U-SETUP has begun, and returns why not, if not. */
    CompletionStage<Optional<InvocationResult>> admit(Request request, long call) {
        Optional<InvocationResult> refusal = admission.checkCall(request.access(), request.mode());
        if (refusal.isPresent()) {
            return completedFuture(refusal);
        }
        return listening.admit(request.access(), call).thenApply(outcome -> {
            if (outcome == Listening.Outcome.DONE) {
                begin(request, call);
            }
            return refusalOf(outcome);
        });
    }

    /** Has the switch set up a call. */
    CompletionStage<Placement> place(Request request, boolean byCommand) {
        // Only the network where the asker is registered can call on their behalf.
        Optional<InvocationResult> refusal = admission
                .checkCall(request.access(), request.mode())
                .or(() -> context.directory().isAbroad(request.asker().identity())
                        ? Optional.of(admission.refuse(request.access(), InvocationResult.PARAMETERS_NOT_VALID))
                        : Optional.empty());
        if (refusal.isPresent()) {
            return completedFuture(new Placement(refusal, 0, PendingCall.PLAIN));
        }
        return listening.setUp(request.access(), request.mode()).thenApply(placed -> {
            if (placed.outcome() != Listening.Outcome.DONE) {
                return new Placement(refusalOf(placed.outcome()), 0, PendingCall.PLAIN);
            }
            if (byCommand) {
                commanded.put(placed.call(), Empty.VALUE);
            }
            return new Placement(Optional.empty(), placed.call(), begin(request, placed.call()));
        });
    }

    boolean isCommanded(long call) {
        return commanded.get(call).isPresent();
    }

    /** Returns and forgets what was remembered for a call's connection; empty if that has been done. */
    Optional<PendingCall> settle(long call) {
        Optional<PendingCall> found = pending.get(call);
        pending.remove(call);
        return found;
    }

    /** Has one second listener attached when a call that is being set up connects, and returns why not, if not. */
    Optional<InvocationResult> addAtConnection(Session call, Tsi second) {
        Access first = call.access();
        Access access = new Access(first.asker(), SECOND_LISTENER, second, first.target());
        Optional<InvocationResult> refusal = pending.get(call.call()).equals(Optional.of(PendingCall.PLAIN))
                ? admission.checkSecond(access, first.listener())
                : Optional.of(admission.refuse(access, InvocationResult.SECOND_PARTY_NOT_INCLUDED));
        if (refusal.isEmpty()) {
            pending.put(call.call(), new PendingCall(Optional.of(second), false));
        }
        return refusal;
    }

    /** @param call the call's session, if there is one */
    CompletionStage<InvocationResult> addListener(
            Requester user, Optional<Session> call, Tsi second, boolean byCommand) {
        // Only someone with a grant over the affected user may learn that there is such a call.
        Session own = call.filter(session ->
                        context.permits(user, LISTEN, session.access().target()))
                .orElse(null);
        if (own == null) {
            Tsi about = call.map(session -> session.access().target()).orElse(user.identity());
            return completedFuture(admission.refuse(
                    new Access(user, SECOND_LISTENER, second, about),
                    context.permitsAny(user, LISTEN)
                            ? InvocationResult.PARAMETERS_NOT_VALID
                            : InvocationResult.NOT_AUTHORIZED));
        }
        Access access = new Access(user, SECOND_LISTENER, second, own.access().target());
        if (context.directory().isAbroad(access.target())) {
            // Only the affected user's network may let anyone else in, so the request must be routed there.
            return completedFuture(admission.refuse(access, InvocationResult.SECOND_PARTY_NOT_INCLUDED));
        }
        return admission
                .checkSecond(access, own.access().listener())
                .<CompletionStage<InvocationResult>>map(CompletableFuture::completedFuture)
                .orElseGet(() -> attach(access, own.call(), byCommand));
    }

    CompletionStage<InvocationResult> attach(Access access, long call, boolean byCommand) {
        int identifier = context.call(call).map(Call::airIdentifier).orElse(0);
        Additions told = information(identifier, access.listener(), access.target(), byCommand)
                .map(Additions::of)
                .orElse(Additions.NONE);
        return listening
                .attach(access, call, told)
                .thenApply(outcome -> outcome == Listening.Outcome.DONE
                        ? InvocationResult.ACCEPTED
                        : InvocationResult.SECOND_PARTY_NOT_INCLUDED);
    }

    /** Its recipient has not asked for it, so a peer's layout goes only on a command or where the setting allows. */
    Optional<SsPdu> information(int identifier, Tsi listener, Tsi affected, boolean byCommand) {
        Pdu<AlMessage.Information> kind = settings.get().dialect().information();
        AlMessage.Information contents = new AlMessage.Information(
                Optional.of(identifier), context.directory().addressFor(listener, affected), Optional.empty());
        return byCommand ? Optional.of(kind.encode(contents)) : kit.unasked(kind, contents);
    }

    /** Invokes the service in the called user's network, with the set-up. Returns false if the dialect cannot. */
    boolean passOn(Call call) {
        Tsi called = call.called().identity();
        Dialect dialect = settings.get().dialect();
        boolean self = call.mode() == CallMode.LISTEN_TO_CALLER;
        if (self && !dialect.isDraft() && !settings.get().provisionalPdus()) {
            return false;
        }
        List<SsPdu> pdus = self
                ? List.of(dialect.askingToBeHeard(call.caller().identity()))
                : dialect.invoking(
                        called,
                        pending.get(call.id()).flatMap(PendingCall::second).map(Address.class::cast));
        pdus.forEach(pdu ->
                context.signal(Signal.inCall(call.id(), context.directory().servingNetwork(called), pdu)));
        return true;
    }

    private PendingCall begin(Request request, long call) {
        context.startTimer(call, settings.get().timeLimit());
        Access first = request.access();
        Optional<Tsi> second = request.second()
                .filter(party -> admission
                        .checkSecond(
                                new Access(request.asker(), SECOND_LISTENER, party, first.target()), first.listener())
                        .isEmpty());
        PendingCall state = new PendingCall(second, request.second().isPresent() && second.isEmpty());
        pending.put(call, state);
        return state;
    }

    private static Optional<InvocationResult> refusalOf(Listening.Outcome outcome) {
        return switch (outcome) {
            case DONE -> Optional.empty();
            case NOT_AUTHORIZED -> Optional.of(InvocationResult.NOT_AUTHORIZED);
            case NOT_RECORDED -> Optional.of(InvocationResult.NOT_RECORDED);
            default -> Optional.of(InvocationResult.ANY_REASON);
        };
    }
}
