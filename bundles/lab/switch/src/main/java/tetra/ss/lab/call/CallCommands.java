package tetra.ss.lab.call;

import static tetra.ss.api.host.CommandResult.BUSY;
import static tetra.ss.api.host.CommandResult.CONGESTION;
import static tetra.ss.api.host.CommandResult.DONE;
import static tetra.ss.api.host.CommandResult.NOT_FOUND;
import static tetra.ss.api.host.CommandResult.NOT_POSSIBLE;

import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import tetra.ss.api.call.Additions;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Diversion;
import tetra.ss.api.call.Party;
import tetra.ss.api.host.CallHolding;
import tetra.ss.api.host.CallJoining;
import tetra.ss.api.host.CallPreemption;
import tetra.ss.api.host.CallRouting;
import tetra.ss.api.host.CommandResult;
import tetra.ss.codec.cmce.element.BasicService;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.cmce.element.Duplex;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.Notification;
import tetra.ss.lab.call.LabCall.Phase;
import tetra.ss.lab.radio.Radio;

/** The commands of the optional abilities that act on calls. Called on core's thread, and carried out on the switch's. */
final class CallCommands implements CallRouting, CallHolding, CallPreemption, CallJoining {
    private final Mni network;
    private final Exchange exchange;
    private final Signalling out;
    private final SetUp setUp;
    private final Offers offers;
    private final Membership members;
    private final Floor floor;

    CallCommands(
            Mni network,
            Exchange exchange,
            Signalling out,
            SetUp setUp,
            Offers offers,
            Membership members,
            Floor floor) {
        this.network = network;
        this.exchange = exchange;
        this.out = out;
        this.setUp = setUp;
        this.offers = offers;
        this.members = members;
        this.floor = floor;
    }

    @Override
    public CompletionStage<CommandResult> divert(
            long id, Tsi from, Party to, Diversion.Reason reason, Additions forCaller) {
        return command(
                id,
                call -> possibleIf(call.ringsAt(from)
                        || (call.phase == Phase.PARKED && call.called().equals(from))),
                call -> passOn(call, to, reason, forCaller));
    }

    @Override
    public CompletionStage<CommandResult> resume(long id, Additions forCaller) {
        return command(id, call -> possibleIf(call.phase == Phase.PARKED), call -> offers.offerAnew(call, forCaller));
    }

    @Override
    public CompletionStage<CommandResult> reject(long id, DisconnectCause cause, Additions forCaller) {
        return command(
                id,
                call -> possibleIf(call.phase == Phase.PARKED),
                call -> members.release(call, cause, call.caller(), forCaller));
    }

    @Override
    public CompletionStage<CommandResult> transfer(long id, Party to, Additions forCaller) {
        return command(id, call -> possibleIf(isOrdinaryIndividual(call) && !call.isHeld()), call -> {
            floor.clear(call);
            call.transferred = true;
            call.callerIsConnected = true;
            passOn(call, to, Diversion.Reason.TRANSFER, forCaller);
        });
    }

    @Override
    public CompletionStage<CommandResult> hold(long id, Tsi user) {
        return command(
                id,
                call -> possibleIf(isOrdinaryIndividual(call)
                        && (user.equals(call.caller()) || user.equals(call.called()))
                        && !call.holders.contains(user)),
                call -> {
                    call.holders.add(user);
                    floor.clear(call);
                    report(CallEvent.Kind.HOLD, call, user);
                    members.reportIfFree(call, user);
                });
    }

    @Override
    public CompletionStage<CommandResult> retrieve(long id, Tsi user) {
        return command(
                id,
                call -> {
                    boolean busy = exchange.occupying(user).stream()
                            .anyMatch(other -> other.isConnected() && !other.isForListening());
                    return call.holders.contains(user) && busy ? BUSY : possibleIf(call.holders.contains(user));
                },
                call -> {
                    List<LabCall> others = exchange.occupying(user).stream()
                            .filter(other -> !other.ringsAt(user) || other.isForListening())
                            .toList();
                    call.holders.remove(user);
                    members.withdraw(exchange.air.radio(user), others, DisconnectCause.USER_REQUEST);
                    report(CallEvent.Kind.RETRIEVE, call, user);
                });
    }

    @Override
    public Set<Long> occupying(Tsi user) {
        return exchange.occupying(user).stream().map(call -> call.call.id()).collect(Collectors.toSet());
    }

    @Override
    public CompletionStage<CommandResult> warn(long id, Tsi recipient, Additions warning) {
        Function<LabCall, List<Tsi>> warned = call -> call.participants.stream()
                .filter(user -> user.equals(recipient)
                        || (call.call.isGroupCall() && call.called().equals(recipient)))
                .toList();
        return preemption(
                id,
                call -> possibleIf(!warned.apply(call).isEmpty()),
                call -> warned.apply(call).forEach(user -> out.inform(call, user, warning)));
    }

    @Override
    public CompletionStage<CommandResult> release(long id, DisconnectCause cause, Additions parting) {
        return preemption(
                id, call -> possibleIf(!call.call.isEmergency()), call -> members.release(call, cause, parting));
    }

    @Override
    public CompletionStage<CommandResult> releaseParty(long id, Tsi user, DisconnectCause cause, Additions parting) {
        return preemption(
                id,
                call -> possibleIf(!call.call.isEmergency() && call.participants.contains(user) && call.outlives(user)),
                call -> {
                    call.preempted.add(user);
                    members.remove(call, user, cause, parting);
                    members.offerLateEntryLater(user);
                });
    }

    @Override
    public OptionalLong setUp(Tsi user, Party called, BasicService service, int priority) {
        Optional<LabCall> made = exchange.air
                .find(user)
                .filter(radio -> radio.isOn() && exchange.occupying(user).isEmpty())
                .flatMap(radio -> exchange.newCall(
                        radio.party(),
                        called,
                        offers.suiting(service, called.identity()),
                        call -> call.priority(priority)));
        made.ifPresent(call -> exchange.loop.callCommand(network, () -> {
            if (!call.released) {
                setUp.ringCaller(call);
            }
        }));
        return made.stream().mapToLong(call -> call.call.id()).findFirst();
    }

    @Override
    public CompletionStage<CommandResult> addParty(long id, Tsi user, Additions additions) {
        return command(id, call -> mayAdd(call, user), call -> {
            Radio radio = exchange.air.radio(user);
            members.obtainChannels(call, () -> members.channels().lacking(call, radio));
            Decision decision = members.enter(call, radio, false);
            if (decision.rejection().isEmpty()) {
                call.added.add(user);
                out.setup(call, user, additions.and(decision.additionsFor(user)), decision);
                call.participants.stream()
                        .filter(other -> !other.equals(user))
                        .forEach(other -> out.inform(call, other, Additions.of(Notification.INCLUDE_CALL)));
            }
        });
    }

    private CommandResult mayAdd(LabCall call, Tsi user) {
        if (!call.isConnected()
                || call.isForListening()
                || call.isHeld()
                || call.call.duplex() == Duplex.DUPLEX
                || call.participants.contains(user)
                || !exchange.isReachable(user)) {
            return NOT_POSSIBLE;
        }
        if (!exchange.occupying(user).isEmpty()) {
            return BUSY;
        }
        return call.call.isEmergency()
                        || members.channels()
                                .lacking(call, exchange.air.radio(user))
                                .isEmpty()
                ? DONE
                : CONGESTION;
    }

    private void passOn(LabCall call, Party to, Diversion.Reason reason, Additions forCaller) {
        Tsi from = call.called();
        call.call = call.call.divertedTo(to, reason);
        if (call.phase != Phase.PARKED) {
            members.dismiss(call, from, DisconnectCause.SS_SPECIFIC, Additions.NONE);
        }
        offers.offerAnew(call, forCaller);
    }

    private void report(CallEvent.Kind kind, LabCall call, Tsi user) {
        if (!call.released) {
            Decision decision = exchange.decide(call, kind, exchange.air.radio(user), List.of());
            call.audience().forEach(to -> out.inform(call, to, call.additions(decision, to)));
        }
    }

    private static boolean isOrdinaryIndividual(LabCall call) {
        return call.isConnected() && !call.call.isGroupCall() && !call.call.isEmergency() && !call.isForListening();
    }

    private static CommandResult possibleIf(boolean possible) {
        return possible ? DONE : NOT_POSSIBLE;
    }

    private CompletionStage<CommandResult> command(
            long id, Function<LabCall, CommandResult> check, Consumer<LabCall> action) {
        CompletableFuture<CommandResult> result = new CompletableFuture<>();
        exchange.loop.callCommand(network, () -> carryOut(id, check, action, result));
        return result;
    }

    private CompletionStage<CommandResult> preemption(
            long id, Function<LabCall, CommandResult> check, Consumer<LabCall> action) {
        CompletableFuture<CommandResult> result = new CompletableFuture<>();
        exchange.loop.preemption(network, () -> carryOut(id, check, action, result));
        return result;
    }

    private void carryOut(
            long id,
            Function<LabCall, CommandResult> check,
            Consumer<LabCall> action,
            CompletableFuture<CommandResult> stage) {
        Optional<LabCall> call = exchange.byId(id).filter(known -> !known.released);
        CommandResult result = call.map(check).orElse(NOT_FOUND);
        if (result != DONE) {
            stage.complete(result);
            return;
        }
        exchange.loop.awaitingAnswers(() -> {
            stage.complete(DONE);
            action.accept(call.orElseThrow());
            return DONE;
        });
    }
}
