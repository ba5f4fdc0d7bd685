package tetra.ss.cad;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.function.Supplier;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.call.Additions;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallMode;
import tetra.ss.api.call.Diversion;
import tetra.ss.api.call.Party;
import tetra.ss.api.host.CommandResult;
import tetra.ss.api.host.Directory;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Calls;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.cad.api.CallAuthorization;
import tetra.ss.cad.api.CallAuthorization.Outcome;
import tetra.ss.cad.api.InterceptedCall;
import tetra.ss.cad.api.InterceptedCall.State;
import tetra.ss.cad.pdu.CadLayouts;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.kit.Kit;
import tetra.ss.kit.pdu.Empty;

/** Carries out what a dispatcher decides, and what happens when none does. It belongs to core's thread. */
final class Decisions {
    /** A call that needs a decision. */
    private record Open(Call call, Interception interception) {}

    private final Kit kit;
    private final ServiceContext context;
    private final Interceptions interceptions;

    Decisions(Kit kit, Interceptions interceptions) {
        this.kit = kit;
        this.interceptions = interceptions;
        context = kit.context();
        kit.onTimer(this::unanswered);
    }

    List<InterceptedCall> openTo(Requester user) {
        return interceptions.calls().stream()
                .flatMap(call -> find(user, call).stream())
                .map(open -> open.interception().describe(open.call()))
                .sorted(Comparator.comparing(InterceptedCall::since).thenComparing(InterceptedCall::call))
                .toList();
    }

    /** @param other empty for the party that the call was for */
    CompletionStage<Outcome> accept(Requester user, long call, Optional<Tsi> other) {
        return act(user, call, other.isPresent() ? "transferred" : "accepted", open -> {
            if (other.filter(to ->
                            !mayExist(to) || to.equals(open.call().caller().identity()))
                    .isPresent()) {
                return completedFuture(Outcome.UNKNOWN_IDENTITY);
            }
            Party to = other.map(Party::of).orElse(open.interception().target(open.call()));
            Additions told = additions(kit.unasked(CadLayouts.ACCEPTED, Empty.VALUE));
            return move(open, State.ACCEPTED, Optional.of(user.identity()), () -> sendOn(open, to, told));
        });
    }

    CompletionStage<Outcome> reject(Requester user, long call) {
        return act(
                user,
                call,
                "rejected",
                open -> move(
                        open,
                        State.REJECTED,
                        Optional.of(user.identity()),
                        () -> end(open, DisconnectCause.SS_SPECIFIC)));
    }

    CompletionStage<Outcome> take(Requester user, long call) {
        Tsi dispatcher = user.identity();
        return act(user, call, "taken", open -> {
            if (open.interception().state() != State.WAITING) {
                return completedFuture(Outcome.NOT_POSSIBLE);
            }
            if (!Interceptor.isAvailable(context, dispatcher)
                    || dispatcher.equals(open.call().caller().identity())) {
                return completedFuture(Outcome.DISPATCHER_NOT_AVAILABLE);
            }
            Additions told = additions(interceptions.notice(CadLayouts.DIVERTED, open.interception()));
            return move(open, State.TAKEN, Optional.of(dispatcher), () -> sendOn(open, Party.of(dispatcher), told));
        });
    }

    /** A dispatcher who is talking to the caller has all the time that they need. */
    private void unanswered(long call) {
        undecided(call)
                .filter(open -> open.interception().state() == State.WAITING || !context.isConnected(call))
                .ifPresent(open -> move(
                        open,
                        State.UNANSWERED,
                        Optional.empty(),
                        () -> open.interception().goesOnUnanswered()
                                ? sendOn(open, open.interception().target(open.call()), Additions.NONE)
                                : end(open, DisconnectCause.TIMER_EXPIRY)));
    }

    private CompletionStage<Outcome> act(
            Requester user, long call, String deed, Function<Open, CompletionStage<Outcome>> action) {
        Open open = find(user, call).orElse(null);
        if (open == null) {
            return completedFuture(Outcome.NO_SUCH_CALL);
        }
        return action.apply(open).thenApply(outcome -> {
            if (outcome == Outcome.DONE) {
                Tsi party = open.interception().restricted(open.call());
                context.audit(
                        List.of(new AuditEvent(
                                AuditEvent.Kind.DONE,
                                CallAuthorization.MANAGE,
                                user.identity(),
                                user.identity(),
                                new IdentityRange(party.mni(), party.ssi(), party.ssi()),
                                "call " + call + ": " + deed)),
                        List.of());
            }
            return outcome;
        });
    }

    /** The state changes first, since the offer that a command brings may come before its result, or after an upgrade. */
    private CompletionStage<Outcome> move(
            Open open, State state, Optional<Tsi> actor, Supplier<CompletionStage<CommandResult>> command) {
        Interception next = open.interception().in(state, actor);
        interceptions.set(open.call(), next);
        return command.get().thenApply(result -> {
            if (result != CommandResult.DONE
                    && interceptions.of(open.call().id()).equals(Optional.of(next))) {
                interceptions.set(open.call(), open.interception());
            }
            return result == CommandResult.DONE ? Outcome.DONE : Outcome.NOT_POSSIBLE;
        });
    }

    private CompletionStage<CommandResult> sendOn(Open open, Party to, Additions told) {
        Calls calls = context.calls();
        long id = open.call().id();
        Supplier<CompletionStage<CommandResult>> divert = () -> calls.divert(id, to, Diversion.Reason.DISPATCHER, told);
        if (open.interception().state() == State.TAKEN) {
            return orElse(calls.transfer(id, to, told), divert);
        }
        return to.identity().equals(open.call().called().identity()) ? calls.resume(id, told) : divert.get();
    }

    private CompletionStage<CommandResult> end(Open open, DisconnectCause cause) {
        Additions told = additions(interceptions.notice(CadLayouts.REJECTED, open.interception()));
        long id = open.call().id();
        return open.interception().state() == State.WAITING
                ? context.calls().reject(id, cause, told)
                : context.calls().release(id, cause, told);
    }

    /** A call that is not open to the user looks like none, so that nobody can probe for calls. */
    private Optional<Open> find(Requester user, long call) {
        return undecided(call)
                .filter(open -> (user.authentication() == Requester.Authentication.AUTHENTICATED
                                && open.interception().dispatchers().contains(user.identity()))
                        || context.permits(
                                user,
                                CallAuthorization.MANAGE,
                                open.interception().restricted(open.call())));
    }

    private Optional<Open> undecided(long id) {
        return interceptions
                .of(id)
                .filter(Interception::isUndecided)
                .flatMap(interception -> context.call(id)
                        .filter(call -> call.mode() == CallMode.ORDINARY)
                        .map(call -> new Open(call, interception)));
    }

    private boolean mayExist(Tsi party) {
        Directory directory = context.directory();
        return !party.mni().equals(directory.network()) || directory.kindOf(party) != Directory.Kind.UNKNOWN;
    }

    private static CompletionStage<CommandResult> orElse(
            CompletionStage<CommandResult> first, Supplier<CompletionStage<CommandResult>> second) {
        return first.thenCompose(
                result -> result == CommandResult.NOT_POSSIBLE ? second.get() : completedFuture(result));
    }

    private static Additions additions(Optional<SsPdu> pdu) {
        return pdu.map(Additions::of).orElse(Additions.NONE);
    }
}
