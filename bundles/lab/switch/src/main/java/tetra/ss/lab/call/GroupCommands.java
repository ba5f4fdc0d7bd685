package tetra.ss.lab.call;

import static tetra.ss.api.host.CommandResult.CONGESTION;
import static tetra.ss.api.host.CommandResult.DONE;
import static tetra.ss.api.host.CommandResult.NOT_FOUND;
import static tetra.ss.api.host.CommandResult.NOT_POSSIBLE;

import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.stream.Stream;
import tetra.ss.api.call.Additions;
import tetra.ss.api.call.Party;
import tetra.ss.api.host.CommandResult;
import tetra.ss.api.host.Directory;
import tetra.ss.api.host.GroupControl;
import tetra.ss.api.host.UserEvent;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.lab.network.GroupTable;
import tetra.ss.lab.network.Network;

/** One network's dynamic groups, and the members of all its groups. Called on any thread, and carried out on the switch's. */
final class GroupCommands implements GroupControl {
    private static final int MAX_GROUPS = 1_000_000;

    private final Network network;
    private final GroupTable groups;
    private final Exchange exchange;
    private final Membership members;

    GroupCommands(Network network, Exchange exchange, Membership members) {
        this.network = network;
        groups = network.groups();
        this.exchange = exchange;
        this.members = members;
    }

    @Override
    public CompletionStage<CommandResult> create(Tsi group) {
        return command(result -> {
            if (network.kindOf(group) != Directory.Kind.UNKNOWN) {
                result.complete(network.isDynamic(group) ? DONE : NOT_POSSIBLE);
            } else if (!group.mni().equals(network.network())
                    || group.equals(Party.nobody(group.mni()).identity())) {
                result.complete(NOT_POSSIBLE);
            } else if (groups.count() >= MAX_GROUPS) {
                result.complete(CONGESTION);
            } else {
                groups.create(group);
                result.complete(DONE);
            }
        });
    }

    @Override
    public CompletionStage<CommandResult> delete(Tsi group) {
        return command(result -> {
            if (!network.isDynamic(group)) {
                result.complete(network.kindOf(group) == Directory.Kind.UNKNOWN ? DONE : NOT_POSSIBLE);
            } else if (callsTo(group).stream().anyMatch(call -> call.call.isEmergency())) {
                result.complete(NOT_POSSIBLE);
            } else {
                List<Tsi> attached = List.copyOf(groups.attached(group));
                groups.delete(group);
                result.complete(DONE);
                callsTo(group).forEach(call -> members.release(call, DisconnectCause.SWMI_REQUEST));
                follow(group, attached, false);
            }
        });
    }

    @Override
    public CompletionStage<CommandResult> add(Tsi group, List<Tsi> users, boolean attached) {
        List<Tsi> named = List.copyOf(users);
        return command(result -> {
            if (!groups.has(group)
                    || !named.stream().allMatch(user -> exchange.network.kindOf(user) == Directory.Kind.USER)) {
                result.complete(NOT_FOUND);
            } else {
                List<Tsi> changed = groups.add(group, named, attached);
                result.complete(DONE);
                follow(group, changed, attached);
            }
        });
    }

    @Override
    public CompletionStage<CommandResult> remove(Tsi group, List<Tsi> users) {
        List<Tsi> named = List.copyOf(users);
        return command(result -> {
            List<Tsi> detached = groups.remove(group, named);
            result.complete(groups.has(group) ? DONE : NOT_FOUND);
            follow(group, detached, false);
        });
    }

    @Override
    public CompletionStage<Set<Tsi>> members(Tsi group) {
        return command(result -> result.complete(groups.members(group)));
    }

    /** A member's radio attaches or detaches by its own request. Anybody else's request changes nothing. */
    void attach(Tsi user, Tsi group, boolean attached) {
        if (groups.isMember(user, group)) {
            follow(group, groups.add(group, List.of(user), attached), attached);
        }
    }

    private void follow(Tsi group, List<Tsi> users, boolean attached) {
        for (Tsi user : users) {
            Stream.of(group.mni(), exchange.servingNetwork(user))
                    .distinct()
                    .forEach(where -> exchange.core(where)
                            .ifPresent(core -> core.report(UserEvent.attachment(user, group, attached))));
        }
        if (users.stream().anyMatch(user -> !exchange.servingNetwork(user).equals(group.mni()))) {
            exchange.sendGroupProfiles(group);
        }
        for (LabCall call : callsTo(group)) {
            for (Tsi user : users) {
                if (attached) {
                    call.hungUp.remove(user);
                    members.offerLateEntryLater(user);
                } else if (call.participants.contains(user) && !call.call.isEmergency()) {
                    members.remove(call, user, DisconnectCause.SWMI_REQUEST, Additions.NONE);
                    members.offerLateEntryLater(user);
                }
            }
        }
    }

    private List<LabCall> callsTo(Tsi group) {
        return exchange.calls().stream()
                .filter(call -> call.called().equals(group))
                .toList();
    }

    private <T> CompletionStage<T> command(Consumer<CompletableFuture<T>> action) {
        CompletableFuture<T> result = new CompletableFuture<>();
        exchange.loop.command(network.network(), () -> action.accept(result));
        return result;
    }
}
