package tetra.ss.dgna;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.stream.Stream;
import tetra.ss.api.host.Ability;
import tetra.ss.api.host.CommandResult;
import tetra.ss.api.host.Directory;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Groups;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.store.Change;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.dgna.api.DynamicGroups;
import tetra.ss.dgna.api.Progress;

/** Gives the switch the commands that it is behind by. It belongs to core's thread. */
final class SwitchCommands {
    /**
     * What some radios share. Without an assigner, it removes them.
     *
     * @param granted keeps those apart whom core will refuse, since it adds all or none
     */
    private record Command(Tsi group, Optional<Requester> by, boolean attached, boolean granted) {}

    private final ServiceContext context;
    private final Directory directory;
    private final Tables tables;
    private final Runnable retryLater;

    SwitchCommands(ServiceContext context, Tables tables, Runnable retryLater) {
        this.context = context;
        this.tables = tables;
        this.retryLater = retryLater;
        directory = context.directory();
    }

    /** Creates those of the groups that are defined, and deletes the others. */
    CompletionStage<Void> followGroups(List<Tsi> groups) {
        List<Change> changes = new ArrayList<>();
        return all(groups.stream().map(group -> followGroup(group, changes)))
                .thenCompose(done -> context.commit(changes));
    }

    private CompletionStage<?> followGroup(Tsi group, List<Change> changes) {
        if (!differs(group)) {
            return completedFuture(true);
        }
        if (tables.groups.get(group).isEmpty()) {
            return context.groups().delete(group).thenAccept(result -> {
                if (result == CommandResult.DONE || directory.kindOf(group) == Directory.Kind.USER) {
                    changes.add(tables.created.set(group, Optional.empty()));
                } else {
                    retryLater.run();
                }
            });
        }
        long generation =
                Math.max(context.now().toEpochMilli(), tables.created.get(group).orElse(0L) + 1);
        return context.groups().create(group).thenCompose(result -> {
            if (result == CommandResult.DONE) {
                changes.add(tables.created.set(group, Optional.of(generation)));
                return empty(group);
            }
            if (result == CommandResult.NOT_POSSIBLE) {
                changes.addAll(Tables.edit(tables.created, group, row -> Optional.empty()));
            } else {
                retryLater.run();
            }
            return completedFuture(null);
        });
    }

    /** After a restore on a new store, the switch may still have the group, with members that the back-up lacks. */
    private CompletionStage<Void> empty(Tsi group) {
        return context.groups().members(group).thenApply(List::copyOf).thenCompose(members -> {
            List<CompletionStage<CommandResult>> removals = new ArrayList<>();
            for (int from = 0; from < members.size(); from += Groups.MAX_USERS) {
                removals.add(context.groups()
                        .remove(group, members.subList(from, Math.min(members.size(), from + Groups.MAX_USERS))));
            }
            return all(removals.stream()
                    .map(removal -> removal.thenAccept(result -> {
                        if (result != CommandResult.DONE) {
                            throw new RefusedException(Refusal.FAILED, "the switch kept a group's earlier members");
                        }
                    })));
        });
    }

    /** Gives the commands that these radios' deliveries are behind by, and stores what came of them. */
    CompletionStage<Void> followRadios(List<Tsi> radios) {
        Map<Command, Map<Tsi, Delivery>> commands = new LinkedHashMap<>();
        for (Tsi radio : radios) {
            tables.deliveriesOf(radio).stream()
                    .filter(Delivery::switchIsBehind)
                    .forEach(each -> commands.computeIfAbsent(commandFor(radio, each), unused -> new LinkedHashMap<>())
                            .put(radio, each));
        }
        Map<Tsi, Map<Delivery, Delivery>> outcomes = new LinkedHashMap<>();
        return all(commands.entrySet().stream()
                        .map(command -> give(
                                        command.getKey(),
                                        List.copyOf(command.getValue().keySet()))
                                .thenAccept(result -> command.getValue().forEach((radio, before) -> {
                                    Delivery after = before.afterCommand(result);
                                    outcomes.computeIfAbsent(radio, unused -> new HashMap<>())
                                            .put(before, after);
                                    if (after.equals(before)) {
                                        retryLater.run();
                                    }
                                }))))
                .thenCompose(given -> {
                    List<Change> changes = new ArrayList<>();
                    outcomes.forEach((radio, after) -> changes.addAll(Tables.editList(
                            tables.deliveries,
                            radio,
                            row -> row.stream()
                                    .map(each -> after.getOrDefault(each, each))
                                    .toList())));
                    return context.commit(changes);
                });
    }

    private Command commandFor(Tsi radio, Delivery delivery) {
        Tables.Assigned assigned = delivery.assigned();
        if (delivery.progress() != Progress.PENDING) {
            return new Command(assigned.group(), Optional.empty(), false, true);
        }
        Requester by = Requester.trusted(assigned.by());
        return new Command(
                assigned.group(),
                Optional.of(by),
                assigned.attachment().mode().attaches(),
                context.permits(by, DynamicGroups.MANAGE, radio));
    }

    /** Only a group that the switch created for this service is ever touched. */
    private CompletionStage<CommandResult> give(Command command, List<Tsi> radios) {
        if (tables.created.get(command.group()).isEmpty()) {
            return completedFuture(CommandResult.NOT_FOUND);
        }
        if (command.by().isEmpty()) {
            return context.groups().remove(command.group(), radios);
        }
        // Each attempt is recorded, so none is made that must fail.
        if (!context.entitlements().allows(Dgna.NAME) || !context.hostCan(Ability.GROUPS)) {
            return completedFuture(CommandResult.NOT_SUPPORTED);
        }
        return context.groups()
                .add(command.by().get(), DynamicGroups.MANAGE, command.group(), radios, command.attached());
    }

    /** Any thread may ask. */
    boolean differs(Tsi group) {
        boolean created = tables.created.get(group).isPresent();
        return tables.groups.get(group).isEmpty()
                ? created
                : !created || directory.kindOf(group) != Directory.Kind.GROUP;
    }

    private static CompletionStage<Void> all(Stream<CompletionStage<?>> stages) {
        return CompletableFuture.allOf(
                stages.map(CompletionStage::toCompletableFuture).toArray(CompletableFuture<?>[]::new));
    }
}
