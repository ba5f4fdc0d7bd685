package tetra.ss.hold;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import tetra.ss.api.call.Additions;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallMode;
import tetra.ss.api.call.Talker;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.host.Ability;
import tetra.ss.api.host.CommandResult;
import tetra.ss.api.service.Calls;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.codec.cmce.element.DemandPriority;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsType;
import tetra.ss.hold.api.Result;
import tetra.ss.hold.api.Result.Failure;

/** Decides whether a call may be held or retrieved, and has the switch do it. */
final class HoldControl {
    private final ServiceContext context;
    private final HeldCalls held;
    private final Limits limits;

    HoldControl(ServiceContext context, HeldCalls held, Limits limits) {
        this.context = context;
        this.held = held;
        this.limits = limits;
    }

    CompletionStage<Result> hold(Tsi user, Optional<Long> id) {
        if (!context.hostCan(Ability.HOLDING)) {
            return completedFuture(Failure.NOT_SUPPORTED);
        }
        Call call = (id.isPresent() ? context.call(id.get()).stream() : context.calls().occupying(user).stream())
                .filter(found -> isConnectedIndividualCall(found, user))
                .findFirst()
                .orElse(null);
        if (call == null) {
            return completedFuture(Failure.NO_SUCH_CALL);
        }
        Optional<Failure> obstacle = obstacle(call, user, held.of(user).size());
        return obstacle.isPresent()
                ? completedFuture(obstacle.get())
                : context.calls().hold(call.id(), user).thenApply(outcome -> resultOf(outcome, call.id()));
    }

    /** The switch says whether a named call is held. After a switch-over it knows of holds that this service does not. */
    CompletionStage<Result> retrieve(Tsi user, Optional<Long> id) {
        List<Call> others = context.calls().occupying(user);
        Call call = id.or(() -> held.of(user).stream().findFirst())
                .flatMap(context::call)
                .filter(found -> isConnectedIndividualCall(found, user)
                        && others.stream().noneMatch(other -> other.id() == found.id()))
                .orElse(null);
        if (call == null) {
            return completedFuture(Failure.NO_SUCH_CALL);
        }
        if (others.stream().anyMatch(Call::isEmergency)) {
            return completedFuture(Failure.EMERGENCY_CALL);
        }
        List<Call> connected =
                others.stream().filter(other -> context.isConnected(other.id())).toList();
        if (others.stream().anyMatch(other -> other.mode() != CallMode.ORDINARY)
                || !connected.stream().allMatch(other -> other.isGroupCall() || maySwap(other, user))) {
            return completedFuture(Failure.BUSY);
        }
        return swap(user, connected, call.id());
    }

    /** Gives all commands at once, so that an upgrade cannot come between them. The switch keeps their order. */
    private CompletionStage<Result> swap(Tsi user, List<Call> leaving, long wanted) {
        Calls calls = context.calls();
        for (Call call : leaving) {
            if (call.isGroupCall()) {
                calls.releaseParty(call.id(), user, DisconnectCause.USER_REQUEST, Additions.NONE);
            } else {
                calls.hold(call.id(), user);
            }
        }
        return calls.retrieve(wanted, user).thenApply(outcome -> {
            if (outcome != CommandResult.DONE) {
                leaving.stream().filter(call -> !call.isGroupCall()).forEach(call -> calls.retrieve(call.id(), user));
            }
            return resultOf(outcome, wanted);
        });
    }

    /** The call that is retrieved makes room for this one. */
    private boolean maySwap(Call call, Tsi user) {
        return isConnectedIndividualCall(call, user)
                && obstacle(call, user, held.of(user).size() - 1).isEmpty();
    }

    /** A call for listening counts as no call, so that no answer betrays it. */
    private boolean isConnectedIndividualCall(Call call, Tsi user) {
        return call.mode() == CallMode.ORDINARY
                && !call.isGroupCall()
                && context.isConnected(call.id())
                && (call.caller().identity().equals(user)
                        || call.called().identity().equals(user));
    }

    private Optional<Failure> obstacle(Call call, Tsi user, int heldBeside) {
        // A hold would take the floor from someone who is calling for help.
        if (call.isEmergency()
                || call.talker().flatMap(Talker::priority).equals(Optional.of(DemandPriority.EMERGENCY))) {
            return Optional.of(Failure.EMERGENCY_CALL);
        }
        if (!context.directory().subscribes(user, SsType.HOLD, Traffic.of(call.service()))) {
            return Optional.of(Failure.NOT_SUBSCRIBED);
        }
        if (held.of(user).contains(call.id())) {
            return Optional.of(Failure.ALREADY_HELD);
        }
        return heldBeside >= limits.of(user) ? Optional.of(Failure.TOO_MANY_HELD) : Optional.empty();
    }

    private static Result resultOf(CommandResult outcome, long call) {
        return switch (outcome) {
            case DONE -> new Result.Done(call);
            case NOT_FOUND, NOT_POSSIBLE -> Failure.NO_SUCH_CALL;
            case BUSY -> Failure.BUSY;
            case CONGESTION -> Failure.CONGESTION;
            case NOT_SUPPORTED -> Failure.NOT_SUPPORTED;
            default -> Failure.ANY_REASON;
        };
    }
}
