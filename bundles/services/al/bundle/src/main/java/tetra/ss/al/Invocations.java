package tetra.ss.al;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static tetra.ss.al.api.AmbienceListening.LISTEN;
import static tetra.ss.al.api.AmbienceListening.SECOND_LISTENER;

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
import tetra.ss.api.service.LiveTable;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsPdu;

/** Begins calls and adds listeners to them (6.2.2.4), whichever way that was asked for. Runs on core's thread. */
final class Invocations {
    /**
     * A wish for a call.
     *
     * @param other the affected user or, where the asker is the one to be heard, the listener
     */
    record Wish(Requester asker, CallMode mode, Tsi other, Optional<Tsi> second) {
        Access access() {
            return mode == CallMode.LISTEN_TO_CALLED
                    ? Access.own(asker, LISTEN, other)
                    : new Access(asker, LISTEN, other, asker.identity());
        }
    }

    /** A call that the switch was told to set up, or the reason why not. */
    record Placement(Optional<InvocationResult> refusal, long call, PendingCall pending) {}

    private final ServiceContext context;
    private final Listening listening;
    private final Admission admission;
    private final LiveTable pending;
    private final Supplier<AlSettings> settings;

    Invocations(ServiceContext context, Admission admission, Supplier<AlSettings> settings) {
        this.context = context;
        this.admission = admission;
        this.settings = settings;
        listening = context.listening();
        pending = context.live("pending");
    }

    /** Admits a call that a U-SETUP has begun, and returns why not, if not. */
    CompletionStage<Optional<InvocationResult>> admit(Wish wish, long call) {
        Optional<InvocationResult> refusal = admission.checkCall(wish.access(), wish.mode());
        if (refusal.isPresent()) {
            return completedFuture(refusal);
        }
        return listening.admit(wish.access(), call).thenApply(outcome -> {
            if (outcome == Listening.Outcome.DONE) {
                begin(wish, call);
            }
            return refusalOf(outcome);
        });
    }

    /** Has the switch set up a call. */
    CompletionStage<Placement> place(Wish wish) {
        PendingCall none = new PendingCall(Optional.empty(), false);
        // Only the network where the asker is registered can call on their behalf.
        Optional<InvocationResult> refusal = admission
                .checkCall(wish.access(), wish.mode())
                .or(() -> context.directory().isAbroad(wish.asker().identity())
                        ? Optional.of(admission.refuse(wish.access(), InvocationResult.PARAMETERS_NOT_VALID))
                        : Optional.empty());
        if (refusal.isPresent()) {
            return completedFuture(new Placement(refusal, 0, none));
        }
        return listening
                .setUp(wish.access(), wish.mode())
                .thenApply(placed -> new Placement(
                        refusalOf(placed.outcome()),
                        placed.call(),
                        placed.outcome() == Listening.Outcome.DONE ? begin(wish, placed.call()) : none));
    }

    /** Returns and forgets what was remembered for a call's connection; empty if that has been done. */
    Optional<PendingCall> settle(long call) {
        Optional<PendingCall> found = pending.get(call).map(PendingCall::read);
        pending.remove(call);
        return found;
    }

    /** Drops what is left of calls that ended while the service was away. */
    void forgetEndedCalls() {
        pending.keys().stream().filter(call -> context.call(call).isEmpty()).forEach(pending::remove);
    }

    /** @param call the call's session, if there is one */
    CompletionStage<InvocationResult> addListener(Requester user, Optional<Session> call, Tsi second) {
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
                .orElseGet(() -> attach(access, own.call()));
    }

    CompletionStage<InvocationResult> attach(Access access, long call) {
        int identifier = context.call(call).map(Call::airIdentifier).orElse(0);
        Additions told = information(identifier, access.listener(), access.target())
                .map(Additions::of)
                .orElse(Additions.NONE);
        return listening
                .attach(access, call, told)
                .thenApply(outcome -> outcome == Listening.Outcome.DONE
                        ? InvocationResult.ACCEPTED
                        : InvocationResult.SECOND_PARTY_NOT_INCLUDED);
    }

    Optional<SsPdu> information(int identifier, Tsi listener, Tsi affected) {
        return settings.get().dialect().encode(new AlMessage.Information(identifier, onAir(listener, affected)));
    }

    /** Both dialects have this PDU, with or without provisional ones. */
    SsPdu outcome(Address affected, InvocationResult result) {
        return settings.get()
                .dialect()
                .encode(new AlMessage.Outcome(affected, result))
                .orElseThrow();
    }

    Address onAir(Tsi recipient, Tsi identity) {
        return context.directory().addressFor(recipient, identity);
    }

    /** Invokes the service in the called user's network, with the set-up. Returns false if the dialect cannot. */
    boolean passOn(Call call) {
        Tsi called = call.called().identity();
        Dialect dialect = settings.get().dialect();
        Optional<Address> second = pending.get(call.id())
                .map(PendingCall::read)
                .flatMap(PendingCall::second)
                .map(Address.class::cast);
        Optional<SsPdu> invocation = dialect.encode(
                call.mode() == CallMode.LISTEN_TO_CALLER
                        ? dialect.askingToBeHeard(call.caller().identity())
                        : new AlMessage.Invoke(Optional.of(called), second));
        invocation.ifPresent(pdu ->
                context.signal(Signal.inCall(call.id(), context.directory().servingNetwork(called), pdu)));
        return invocation.isPresent();
    }

    private PendingCall begin(Wish wish, long call) {
        context.startTimer(call, settings.get().timeLimit());
        Access first = wish.access();
        Optional<Tsi> second = wish.second()
                .filter(party -> admission
                        .checkSecond(new Access(wish.asker(), SECOND_LISTENER, party, first.target()), first.listener())
                        .isEmpty());
        PendingCall state = new PendingCall(second, wish.second().isPresent() && second.isEmpty());
        pending.put(call, state.write());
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
