package tetra.ss.dgna;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static tetra.ss.dgna.api.DynamicGroups.MANAGE;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.host.Ability;
import tetra.ss.api.host.Directory;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.store.Change;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.dgna.api.Assignment;
import tetra.ss.dgna.api.Attachment;
import tetra.ss.dgna.api.Definition;
import tetra.ss.dgna.api.Membership;
import tetra.ss.dgna.api.Progress;
import tetra.ss.dgna.api.Result;
import tetra.ss.dgna.api.Result.Failure;

/** Who may change and read what. Java calls, commands, routes and files all come here, on core's thread. */
final class Management {
    private final ServiceContext context;
    private final Directory directory;
    private final Tables tables;
    private final Reconciler reconciler;

    Management(ServiceContext context, Tables tables, Reconciler reconciler) {
        this.context = context;
        this.tables = tables;
        this.reconciler = reconciler;
        directory = context.directory();
    }

    /** Returns why a user may not work on a dynamic group. The grant comes first, so that a stranger cannot probe. */
    Optional<Failure> checkGroup(Requester user, Tsi group) {
        return checkGrant(user, group)
                .or(() -> failingIf(tables.groups.get(group).isEmpty(), Failure.UNKNOWN_GROUP));
    }

    Optional<Failure> checkDefinition(Requester user, Tsi group) {
        boolean ours = tables.groups.get(group).isPresent()
                || tables.created.get(group).isPresent();
        return checkGrant(user, group)
                .or(() ->
                        failingIf(!ours && directory.kindOf(group) != Directory.Kind.UNKNOWN, Failure.IDENTITY_IN_USE))
                .or(() -> failingIf(!context.hostCan(Ability.GROUPS), Failure.REFUSED_BY_SWITCH));
    }

    Optional<Failure> checkAssignment(Requester user, Tsi radio, Tsi group) {
        return checkGroupAndRadio(user, group, radio)
                .or(() -> failingIf(directory.kindOf(radio) != Directory.Kind.USER, Failure.UNKNOWN_IDENTITY))
                .or(() -> failingIf(
                        Tables.without(tables.assignmentsOf(radio), group::equals)
                                        .size()
                                >= Tables.MAX_GROUPS_OF_A_RADIO,
                        Failure.TOO_MANY_GROUPS));
    }

    CompletionStage<List<Result>> define(Requester user, List<Tsi> groups, Definition asked, boolean mayBeNew) {
        Map<Tsi, Result> results = new HashMap<>();
        List<Change> changes = new ArrayList<>();
        List<Tsi> added = new ArrayList<>();
        return decide(
                        groups,
                        results,
                        group -> mayBeNew ? checkDefinition(user, group) : checkGroup(user, group),
                        group -> {
                            if (tables.groups.get(group).isEmpty()) {
                                added.add(group);
                            }
                            changes.addAll(Tables.edit(
                                    tables.groups,
                                    group,
                                    row -> Optional.of(valid(
                                            () -> row.orElse(Tables.Group.NEW).with(asked)))));
                        })
                .thenCompose(accepted -> context.commit(changes).thenRun(() -> {
                    accepted.forEach(context::profileChanged);
                    if (changes.size() > 2 * added.size()) {
                        reconciler.compareAll();
                    }
                }))
                .thenCompose(stored -> reconciler.groupsChanged(added))
                .thenCompose(followed -> withdrawRefused(added, results))
                .thenApply(done -> inOrder(groups, results));
    }

    CompletionStage<List<Result>> delete(Requester user, List<Tsi> groups) {
        Map<Tsi, Result> results = new HashMap<>();
        Set<Tsi> inEmergency = Outbox.inEmergency(context);
        Set<Tsi> gone = new LinkedHashSet<>();
        List<Tsi> radios = new ArrayList<>();
        return decide(
                        groups,
                        results,
                        group -> checkGroup(user, group)
                                .or(() -> failingIf(inEmergency.contains(group), Failure.EMERGENCY_CALL)),
                        gone::add)
                .thenCompose(accepted -> context.inBackground(() -> removalOf(gone, radios)))
                .thenCompose(context::commit)
                .thenCompose(stored -> reconciler.groupsChanged(List.copyOf(gone)))
                .thenCompose(deleted -> follow(radios))
                .thenApply(done -> inOrder(groups, results));
    }

    CompletionStage<List<Result>> assign(Requester user, List<Tsi> radios, Assignment asked) {
        Tsi group = asked.group();
        Change sameGroup = Tables.unchanged(tables.groups, group);
        Tables.Group defined = tables.groups
                .get(group)
                .filter(any -> checkGrant(user, group).isEmpty())
                .orElse(Tables.Group.NEW);
        Attachment attachment = valid(() -> defined.attachment().with(asked.mode(), asked.classOfUsage()));
        Map<Tsi, Result> results = new HashMap<>();
        List<Change> changes = new ArrayList<>(List.of(sameGroup));
        List<Result> inOrder = new ArrayList<>(radios.size());
        return decide(
                        radios,
                        results,
                        radio -> checkAssignment(user, radio, group),
                        radio -> changes.addAll(Tables.editList(
                                tables.assignments,
                                radio,
                                row -> Tables.with(row, group, attachment, user.identity()))))
                .thenCompose(accepted -> record(user, group, results, "assignment")
                        .thenCompose(written -> {
                            if (!written) {
                                throw new RefusedException(
                                        Refusal.FAILED, "nothing was assigned: the audit trail cannot be written");
                            }
                            return commit(accepted, changes);
                        }))
                .thenCompose(followed -> Turns.forEach(context, radios, radio -> {
                    if (results.get(radio) == Result.Success.DONE && isRefusedByCore(radio, group)) {
                        results.put(radio, Failure.NOT_AUTHORIZED);
                    }
                    inOrder.add(requireNonNull(results.get(radio)));
                }))
                .thenApply(done -> Collections.unmodifiableList(inOrder));
    }

    /** It lets nobody hear anything, so it does not depend on its record. */
    CompletionStage<List<Result>> deassign(Requester user, List<Tsi> radios, Tsi group) {
        Map<Tsi, Result> results = new HashMap<>();
        List<Change> changes = new ArrayList<>();
        return decide(
                        radios,
                        results,
                        radio -> checkGroupAndRadio(user, group, radio)
                                .or(() -> failingIf(
                                        directory.kindOf(radio) != Directory.Kind.USER
                                                && tables.assignmentsOf(radio).isEmpty(),
                                        Failure.UNKNOWN_IDENTITY)),
                        radio -> changes.addAll(
                                Tables.editList(tables.assignments, radio, row -> Tables.without(row, group::equals))))
                .thenCompose(accepted ->
                        record(user, group, results, "deassignment").thenCompose(written -> commit(accepted, changes)))
                .thenApply(done -> inOrder(radios, results));
    }

    CompletionStage<List<Result>> interrogate(Requester user, List<Tsi> parties) {
        Map<Tsi, Result> results = new HashMap<>();
        Map<Tsi, Tables.Group> groups = new HashMap<>();
        return Turns.forEach(context, parties, party -> {
                    boolean own = party.equals(user.identity());
                    if (directory.kindOf(party) == Directory.Kind.USER
                            && party.mni().equals(directory.network())
                            && (own || may(user, party))) {
                        results.put(
                                party,
                                new Result.Radio(tables.membershipsOf(party).stream()
                                        .filter(each -> own || may(user, each.group()))
                                        .toList()));
                    } else {
                        checkGroup(user, party)
                                .ifPresentOrElse(
                                        failure -> results.put(party, failure),
                                        () -> groups.put(
                                                party, tables.groups.get(party).orElse(Tables.Group.NEW)));
                    }
                })
                .thenCompose(checked -> context.inBackground(() -> {
                    Map<Tsi, Map<Progress, Integer>> counts = new HashMap<>();
                    membersOf(groups.keySet())
                            .forEach(each -> counts.computeIfAbsent(each.group(), unused -> new HashMap<>())
                                    .merge(each.progress(), 1, Integer::sum));
                    groups.forEach((id, group) -> results.put(
                            id, new Result.Group(group.name(), group.attachment(), counts.getOrDefault(id, Map.of()))));
                    return inOrder(parties, results);
                }));
    }

    CompletionStage<List<Membership>> members(Requester user, Tsi group) {
        checkGroup(user, group).ifPresent(failure -> {
            throw new RefusedException(
                    failure == Failure.NOT_AUTHORIZED ? Refusal.NOT_AUTHORIZED : Refusal.INVALID,
                    group + ": " + DgnaResults.explain(failure));
        });
        List<Membership> visible = new ArrayList<>();
        return context.inBackground(() -> membersOf(Set.of(group)).toList())
                .thenCompose(all -> Turns.forEach(context, all, each -> {
                    if (may(user, each.radio())) {
                        visible.add(each);
                    }
                }))
                .thenApply(done -> visible);
    }

    /** Checks each party once, notes its result, and returns those that passed. */
    private CompletionStage<List<Tsi>> decide(
            List<Tsi> parties, Map<Tsi, Result> results, Function<Tsi, Optional<Failure>> check, Consumer<Tsi> accept) {
        List<Tsi> accepted = new ArrayList<>();
        return Turns.forEach(context, parties, party -> {
                    if (!results.containsKey(party)) {
                        Optional<Failure> failure = check.apply(party);
                        results.put(party, failure.isPresent() ? failure.get() : Result.Success.DONE);
                        if (failure.isEmpty()) {
                            accept.accept(party);
                            accepted.add(party);
                        }
                    }
                })
                .thenApply(done -> accepted);
    }

    /** One commit, so that an upgrade or a crash finds all of a large assignment or none of it. */
    private CompletionStage<?> commit(List<Tsi> radios, List<Change> changes) {
        return context.inBackground(() -> context.countAhead(radios.isEmpty() ? List.of() : changes))
                .thenCompose(context::commit)
                .thenCompose(stored -> follow(radios));
    }

    private CompletionStage<?> follow(List<Tsi> radios) {
        CompletionStage<?> followed = reconciler.radiosChanged(radios);
        return Turns.forEach(context, radios, context::profileChanged).thenCompose(told -> followed);
    }

    /** Records who asked. Core adds a record of its own when it puts the radios into the switch's group. */
    private CompletionStage<Boolean> record(Requester user, Tsi group, Map<Tsi, Result> results, String what) {
        return context.inBackground(() -> Stream.concat(
                                runs(results, Result.Success.DONE)
                                        .map(run -> new AuditEvent(
                                                AuditEvent.Kind.DONE,
                                                MANAGE,
                                                user.identity(),
                                                group,
                                                run,
                                                what + " requested")),
                                runs(results, Failure.NOT_AUTHORIZED)
                                        .map(run -> new AuditEvent(
                                                AuditEvent.Kind.REFUSED,
                                                MANAGE,
                                                user.identity(),
                                                group,
                                                run,
                                                what + ": no grant")))
                        .toList())
                .thenCompose(events -> events.isEmpty() ? completedFuture(true) : context.audit(events, List.of()));
    }

    private CompletionStage<Void> withdrawRefused(List<Tsi> added, Map<Tsi, Result> results) {
        List<Change> changes = new ArrayList<>();
        for (Tsi group : added) {
            if (tables.created.get(group).isEmpty()) {
                results.put(group, Failure.REFUSED_BY_SWITCH);
                changes.add(tables.groups.set(group, Optional.empty()));
            }
        }
        return context.commit(changes).thenRun(() -> {
            if (!changes.isEmpty()) {
                reconciler.compareAll();
            }
        });
    }

    /** Runs in the background, and adds the groups' radios to a list. */
    private List<Change> removalOf(Set<Tsi> groups, List<Tsi> radios) {
        List<Change> changes = new ArrayList<>();
        groups.forEach(group -> changes.add(tables.groups.set(group, Optional.empty())));
        membersOf(groups).map(Membership::radio).distinct().forEach(radio -> {
            radios.add(radio);
            changes.addAll(Tables.editList(tables.assignments, radio, row -> Tables.without(row, groups::contains)));
        });
        return context.countAhead(changes);
    }

    private Stream<Membership> membersOf(Set<Tsi> groups) {
        return (groups.isEmpty() ? Stream.<Tsi>empty() : tables.radios(directory.network()))
                .flatMap(radio -> tables.membershipsOf(radio).stream())
                .filter(each -> groups.contains(each.group()));
    }

    private boolean isRefusedByCore(Tsi radio, Tsi group) {
        return tables.membershipsOf(radio).stream()
                .anyMatch(each -> each.group().equals(group) && each.progress() == Progress.NOT_AUTHORIZED);
    }

    /** The result stands under the radio, so "unknown identity" must not be said of the group. */
    private Optional<Failure> checkGroupAndRadio(Requester user, Tsi group, Tsi radio) {
        return checkGroup(user, group)
                .map(failure -> failure == Failure.UNKNOWN_IDENTITY ? Failure.UNKNOWN_GROUP : failure)
                .or(() -> checkGrant(user, radio));
    }

    private Optional<Failure> checkGrant(Requester user, Tsi party) {
        return failingIf(!party.mni().equals(directory.network()), Failure.UNKNOWN_IDENTITY)
                .or(() -> failingIf(!may(user, party), Failure.NOT_AUTHORIZED));
    }

    private boolean may(Requester user, Tsi party) {
        return context.permits(user, MANAGE, party);
    }

    private static Stream<IdentityRange> runs(Map<Tsi, Result> results, Result wanted) {
        return IdentityRange.covering(results.keySet().stream()
                        .filter(party -> wanted.equals(results.get(party)))
                        .sorted()
                        .toList())
                .stream();
    }

    private static List<Result> inOrder(List<Tsi> parties, Map<Tsi, Result> results) {
        return parties.stream().map(party -> requireNonNull(results.get(party))).toList();
    }

    private static <T> T valid(Supplier<T> value) {
        try {
            return value.get();
        } catch (IllegalArgumentException e) {
            throw new RefusedException(Refusal.INVALID, String.valueOf(e.getMessage()));
        }
    }

    private static Optional<Failure> failingIf(boolean fails, Failure failure) {
        return fails ? Optional.of(failure) : Optional.empty();
    }
}
