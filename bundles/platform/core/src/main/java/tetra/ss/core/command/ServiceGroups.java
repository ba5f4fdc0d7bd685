package tetra.ss.core.command;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.host.Ability;
import tetra.ss.api.host.CommandResult;
import tetra.ss.api.host.GroupControl;
import tetra.ss.api.host.HostAbilities;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Groups;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.core.registry.ServiceSlot;
import tetra.ss.core.run.CoreThread;
import tetra.ss.core.run.Counters;
import tetra.ss.core.run.Sequencer;

/** One service's commands about groups. Those about one group keep their order, though some wait for their record. */
public final class ServiceGroups implements Groups {
    private static final int MAX_WAITING = 10_000;

    private final ServiceSlot slot;
    private final CoreThread thread;
    private final SwitchAbilities host;
    private final RecordedCommands recorded;
    private final Counters counters;
    private final Sequencer<Tsi> order;
    private int waiting;

    public ServiceGroups(
            ServiceSlot slot, CoreThread thread, SwitchAbilities host, RecordedCommands recorded, Counters counters) {
        this.slot = slot;
        this.thread = thread;
        this.host = host;
        this.recorded = recorded;
        this.counters = counters;
        order = new Sequencer<>(thread::soon);
    }

    @Override
    public CompletionStage<CommandResult> create(Tsi group) {
        return give(group, groups -> groups.create(group));
    }

    @Override
    public CompletionStage<CommandResult> delete(Tsi group) {
        return give(group, groups -> groups.delete(group));
    }

    @Override
    public CompletionStage<CommandResult> add(
            Requester asker, Permission permission, Tsi group, List<Tsi> users, boolean attached) {
        if (users.size() > MAX_USERS) {
            return completedFuture(CommandResult.CONGESTION);
        }
        List<Tsi> copy = List.copyOf(users);
        RecordedCommands.Act act = new RecordedCommands.Act(
                asker,
                permission,
                group,
                Stream.concat(Stream.of(group), copy.stream()).toList(),
                "assignment to a group");
        return inTurn(
                group,
                CommandResult.CONGESTION,
                then -> recorded.authorize(act, () -> check(act), verdict -> {
                    if (verdict == CommandResult.DONE) {
                        host.give(
                                HostAbilities::groups,
                                groups -> groups.add(group, copy, attached),
                                outcome -> then.accept(
                                        outcome == CommandResult.DONE ? outcome : recorded.refuse(act, outcome)));
                    } else {
                        then.accept(verdict);
                    }
                    done(group);
                }));
    }

    @Override
    public CompletionStage<CommandResult> remove(Tsi group, List<Tsi> users) {
        if (users.size() > MAX_USERS) {
            return completedFuture(CommandResult.CONGESTION);
        }
        List<Tsi> copy = List.copyOf(users);
        return give(group, groups -> groups.remove(group, copy));
    }

    @Override
    public CompletionStage<Set<Tsi>> members(Tsi group) {
        Set<Tsi> none = Set.of();
        return inTurn(group, none, then -> {
            host.settle(
                    abilities -> abilities
                            .groups()
                            .map(groups -> groups.members(group))
                            .orElseGet(() -> completedFuture(none)),
                    none,
                    then);
            done(group);
        });
    }

    private CommandResult check(RecordedCommands.Act act) {
        if (!recorded.isGranted(act, party -> false) || recorded.mayListen(act.holder())) {
            return CommandResult.NOT_AUTHORIZED;
        }
        if (!host.has(Ability.GROUPS)) {
            return CommandResult.NOT_SUPPORTED;
        }
        return slot.isGone() ? CommandResult.NOT_POSSIBLE : CommandResult.DONE;
    }

    private CompletionStage<CommandResult> give(
            Tsi group, Function<GroupControl, CompletionStage<CommandResult>> command) {
        return inTurn(group, CommandResult.CONGESTION, then -> {
            host.give(HostAbilities::groups, command, then);
            done(group);
        });
    }

    /** The job must call {@link #done} once the switch has its command. */
    private <T> CompletionStage<T> inTurn(Tsi group, T whenFull, Consumer<Consumer<T>> job) {
        thread.requireCurrent();
        if (waiting >= MAX_WAITING) {
            counters.countFull("group-commands");
            return completedFuture(whenFull);
        }
        waiting++;
        CompletableFuture<T> result = slot.awaited();
        order.run(group, () -> job.accept(outcome -> slot.resume(result, outcome, null)));
        return result;
    }

    private void done(Tsi group) {
        waiting--;
        order.done(group);
    }
}
