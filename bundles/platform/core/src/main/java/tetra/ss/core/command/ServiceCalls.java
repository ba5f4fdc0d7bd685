package tetra.ss.core.command;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import tetra.ss.api.call.Additions;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallMode;
import tetra.ss.api.call.Diversion;
import tetra.ss.api.call.Party;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.host.Ability;
import tetra.ss.api.host.CommandResult;
import tetra.ss.api.host.Directory;
import tetra.ss.api.host.HostAbilities;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Calls;
import tetra.ss.codec.cmce.element.BasicService;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.core.call.CallTable;
import tetra.ss.core.listening.Sessions;
import tetra.ss.core.monitor.TraceRecorder;
import tetra.ss.core.registry.ServiceSlot;
import tetra.ss.core.run.CoreThread;

/** One service's commands about calls. It keeps them away from emergency calls and from calls for listening. */
public final class ServiceCalls implements Calls {
    private static final Predicate<Call> ORDINARY = call -> call.mode() == CallMode.ORDINARY;

    private final ServiceSlot slot;
    private final CoreThread thread;
    private final SwitchAbilities host;
    private final RecordedCommands recorded;
    private final CallTable calls;
    private final Sessions sessions;
    private final Directory directory;
    private final TraceRecorder trace;

    public ServiceCalls(
            ServiceSlot slot,
            CoreThread thread,
            SwitchAbilities host,
            RecordedCommands recorded,
            CallTable calls,
            Sessions sessions,
            Directory directory,
            TraceRecorder trace) {
        this.slot = slot;
        this.thread = thread;
        this.host = host;
        this.recorded = recorded;
        this.calls = calls;
        this.sessions = sessions;
        this.directory = directory;
        this.trace = trace;
    }

    @Override
    public CompletionStage<CommandResult> divert(long call, Party to, Diversion.Reason reason, Additions forCaller) {
        return give(
                call,
                this::mayBeDiverted,
                HostAbilities::routing,
                routing -> toCaller(
                        call,
                        forCaller,
                        () -> routing.divert(
                                call,
                                calls.find(call).orElseThrow().called().identity(),
                                DecisionRules.presented(to, directory),
                                reason,
                                forCaller)));
    }

    @Override
    public CompletionStage<CommandResult> resume(long call, Additions forCaller) {
        return give(
                call,
                ORDINARY,
                HostAbilities::routing,
                routing -> toCaller(call, forCaller, () -> routing.resume(call, forCaller)));
    }

    @Override
    public CompletionStage<CommandResult> reject(long call, DisconnectCause cause, Additions forCaller) {
        return give(
                call,
                this::mayBeDisturbed,
                HostAbilities::routing,
                routing -> toCaller(call, forCaller, () -> routing.reject(call, cause, forCaller)));
    }

    @Override
    public CompletionStage<CommandResult> transfer(long call, Party to, Additions forCaller) {
        return give(
                call,
                this::mayBeDiverted,
                HostAbilities::routing,
                routing -> toCaller(
                        call,
                        forCaller,
                        () -> routing.transfer(call, DecisionRules.presented(to, directory), forCaller)));
    }

    @Override
    public CompletionStage<CommandResult> hold(long call, Tsi user) {
        return give(call, this::mayBeDisturbed, HostAbilities::holding, holding -> holding.hold(call, user));
    }

    @Override
    public CompletionStage<CommandResult> retrieve(long call, Tsi user) {
        return give(call, ORDINARY, HostAbilities::holding, holding -> holding.retrieve(call, user));
    }

    @Override
    public List<Call> occupying(Tsi user) {
        thread.requireCurrent();
        Set<Long> ids = host.ask(
                abilities -> abilities
                        .preemption()
                        .map(found -> Set.copyOf(found.occupying(user)))
                        .orElse(Set.of()),
                Set.of());
        return ids.stream()
                .sorted()
                .flatMap(id -> calls.find(id).stream())
                .filter(call -> ORDINARY.test(call) || !sessions.isListenedTo(user))
                .toList();
    }

    @Override
    public CompletionStage<CommandResult> warn(long call, Tsi recipient, Additions warning) {
        return give(
                call,
                this::mayBeDisturbed,
                HostAbilities::preemption,
                found -> trace.telling(call, List.of(recipient), warning, () -> found.warn(call, recipient, warning)));
    }

    @Override
    public CompletionStage<CommandResult> release(long call, DisconnectCause cause, Additions parting) {
        return give(call, Predicate.not(Call::isEmergency), HostAbilities::preemption, found -> {
            // A radio that is listened to would show them.
            Call released = calls.find(call).orElseThrow();
            Additions sent = ORDINARY.test(released) ? parting : Additions.NONE;
            List<Tsi> parties =
                    List.of(released.caller().identity(), released.called().identity());
            return trace.telling(call, parties, sent, () -> found.release(call, cause, sent));
        });
    }

    @Override
    public CompletionStage<CommandResult> releaseParty(long call, Tsi user, DisconnectCause cause, Additions parting) {
        return give(
                call,
                this::mayBeDisturbed,
                HostAbilities::preemption,
                found -> trace.telling(
                        call, List.of(user), parting, () -> found.releaseParty(call, user, cause, parting)));
    }

    @Override
    public CompletionStage<Placed> setUp(
            Requester asker, Permission permission, Tsi user, Party called, BasicService service, int priority) {
        thread.requireCurrent();
        RecordedCommands.Act act =
                new RecordedCommands.Act(asker, permission, called.identity(), List.of(user), "set-up of a call");
        boolean possible = priority >= 0 && priority < Call.EMERGENCY_PRIORITY;
        CompletableFuture<Placed> result = slot.awaited();
        recorded.authorize(act, () -> check(act, possible), verdict -> {
            if (verdict != CommandResult.DONE) {
                slot.resume(result, new Placed(verdict, 0), null);
                return;
            }
            OptionalLong id = host.ask(
                    abilities -> abilities
                            .joining()
                            .orElseThrow()
                            .setUp(user, DecisionRules.presented(called, directory), service, priority),
                    OptionalLong.empty());
            CommandResult outcome = id.isPresent() ? verdict : recorded.refuse(act, CommandResult.NOT_POSSIBLE);
            slot.resume(result, new Placed(outcome, id.orElse(0)), null);
        });
        return result;
    }

    @Override
    public CompletionStage<CommandResult> addParty(
            Requester asker, Permission permission, long call, Tsi user, Additions additions) {
        thread.requireCurrent();
        Call before = calls.find(call).orElse(null);
        if (before == null) {
            return completedFuture(CommandResult.NOT_FOUND);
        }
        Tsi called = before.called().identity();
        RecordedCommands.Act act = new RecordedCommands.Act(
                asker,
                permission,
                user,
                List.of(user, before.caller().identity(), called),
                "call " + call + ": adding a party");
        // A transfer may put someone else in the call while the record is written.
        Predicate<Call> unchanged = ORDINARY.and(now -> now.called().identity().equals(called));
        CompletableFuture<CommandResult> result = slot.awaited();
        recorded.authorize(
                act,
                () -> check(
                        act,
                        calls.isConnected(call)
                                && calls.find(call).filter(unchanged).isPresent()),
                verdict -> {
                    if (verdict != CommandResult.DONE) {
                        slot.resume(result, verdict, null);
                        return;
                    }
                    trace.added(call, user);
                    host.give(
                            HostAbilities::joining,
                            joining -> trace.telling(
                                    call, List.of(user), additions, () -> joining.addParty(call, user, additions)),
                            outcome -> slot.resume(
                                    result,
                                    outcome == CommandResult.DONE ? outcome : recorded.refuse(act, outcome),
                                    null));
                });
        return result;
    }

    private CommandResult check(RecordedCommands.Act act, boolean possible) {
        if (!recorded.isGranted(act, act.asker().identity()::equals)) {
            return CommandResult.NOT_AUTHORIZED;
        }
        if (!host.has(Ability.JOINING)) {
            return CommandResult.NOT_SUPPORTED;
        }
        return possible && !slot.isGone() ? CommandResult.DONE : CommandResult.NOT_POSSIBLE;
    }

    private CompletionStage<CommandResult> toCaller(
            long call, Additions additions, Supplier<CompletionStage<CommandResult>> command) {
        return trace.telling(
                call, List.of(calls.find(call).orElseThrow().caller().identity()), additions, command);
    }

    private boolean mayBeDisturbed(Call call) {
        return ORDINARY.test(call) && !call.isEmergency() && !sessions.isOwnedBy(call.id(), owner -> true);
    }

    private boolean mayBeDiverted(Call call) {
        return mayBeDisturbed(call) && call.diversions().size() < Diversion.MAX_COUNT;
    }

    private <A> CompletionStage<CommandResult> give(
            long id,
            Predicate<Call> allowed,
            Function<HostAbilities, Optional<A>> ability,
            Function<A, CompletionStage<CommandResult>> command) {
        thread.requireCurrent();
        Call call = calls.find(id).orElse(null);
        if (call == null || !allowed.test(call)) {
            return completedFuture(call == null ? CommandResult.NOT_FOUND : CommandResult.NOT_POSSIBLE);
        }
        CompletableFuture<CommandResult> result = slot.awaited();
        host.give(ability, command, outcome -> slot.resume(result, outcome, null));
        return result;
    }
}
