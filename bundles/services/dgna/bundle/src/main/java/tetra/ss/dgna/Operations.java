package tetra.ss.dgna;

import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.stream.Collectors;
import tetra.ss.api.operations.Shell;
import tetra.ss.api.remote.Route;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.text.MnemonicName;
import tetra.ss.dgna.api.Assignment;
import tetra.ss.dgna.api.Attachment;
import tetra.ss.dgna.api.Definition;
import tetra.ss.dgna.api.DynamicGroups;
import tetra.ss.dgna.api.Membership;
import tetra.ss.dgna.api.Progress;
import tetra.ss.dgna.api.Result;
import tetra.ss.kit.Kit;
import tetra.ss.kit.Operation;
import tetra.ss.kit.Words;
import tetra.ss.kit.pdu.Empty;

/** The Java calls, with their commands and routes. */
final class Operations {
    private static final String ATTACHMENT = "[mode=MODE] [class=0..7]";
    private static final int MAX_RUNS_SHOWN = 20;

    record OfGroup(Tsi group) {}

    final Operation<Definition, Result> define;
    final Operation<Definition, Result> modify;
    final Operation<Empty, Result> delete;
    final Operation<Empty, Result> interrogate;
    private final ServiceContext context;
    private final Management management;

    Operations(Kit kit, Management management) {
        context = kit.context();
        this.management = management;
        define = kit.<Definition, Result>operation(
                        Action.DEFINITION,
                        DgnaResults.INSTANCE,
                        (user, groups, asked) -> management.define(user, groups, asked, true))
                .route("PUT groups/{ids}", "Creates or changes a dynamic group", Definition.class, Result.class)
                .command("define GROUP [\"NAME\"] " + ATTACHMENT, "", Operations::definition);
        modify = kit.<Definition, Result>operation(
                        Action.DEFINITION,
                        DgnaResults.INSTANCE,
                        (user, groups, asked) -> management.define(user, groups, asked, false))
                .route("POST groups/{ids}", "Changes a dynamic group that is defined", Definition.class, Result.class)
                .command("modify GROUP [\"NAME\"] " + ATTACHMENT, "what is left out stays", Operations::definition);
        delete = kit.<Empty, Result>operation(
                        Action.TERMINATION,
                        DgnaResults.INSTANCE,
                        (user, groups, nothing) -> management.delete(user, groups))
                .route(
                        "DELETE groups/{ids}",
                        "Deletes a dynamic group, and takes it from its radios",
                        Empty.class,
                        Result.class)
                .command("delete GROUP", "", words -> Empty.VALUE);
        interrogate = kit.<Empty, Result>operation(
                        Action.INTERROGATION,
                        DgnaResults.INSTANCE,
                        (user, parties, nothing) -> management.interrogate(user, parties))
                .route(
                        "GET groups/{ids}",
                        "Reads a group and its progress, or a radio's groups",
                        Empty.class,
                        Result.class)
                .command("interrogate IDS", "a group and its progress, or a radio's groups", words -> Empty.VALUE);
        declareAssignments(kit);
    }

    private void declareAssignments(Kit kit) {
        kit.route(Route.forParties(
                        "PUT groups/{group}/members/{ids}",
                        "Assigns a group to radios",
                        Assignment.class,
                        Result.class,
                        this::assign)
                .failingIf(DgnaResults.INSTANCE::isFailure));
        kit.route(Route.forParties(
                        "DELETE groups/{group}/members/{ids}",
                        "Takes a group from radios",
                        OfGroup.class,
                        Result.class,
                        (user, radios, asked) -> deassign(user, radios, asked.group()))
                .failingIf(DgnaResults.INSTANCE::isFailure));
        kit.route(Route.listing(
                "GET groups/{group}/members",
                "Lists a group's radios and their progress",
                OfGroup.class,
                Membership.class,
                (user, asked) -> members(user, asked.group())));

        kit.command("assign GROUP IDS " + ATTACHMENT, "", words -> {
            Assignment asked = new Assignment(words.identity(), mode(words), classOfUsage(words));
            List<Tsi> radios = words.identities();
            words.options("mode=MODE", "class=0..7");
            return report(words.shell(), radios, assign(words.user(), radios, asked), "assigned");
        });
        kit.command("deassign GROUP IDS", "", words -> {
            Tsi group = words.identity();
            List<Tsi> radios = words.identities();
            return report(words.shell(), radios, deassign(words.user(), radios, group), "deassigned");
        });
        kit.command(
                "members GROUP [PROGRESS...]",
                "each radio's progress, or the radios that are at one",
                this::listMembers);
    }

    CompletionStage<List<Result>> assign(Requester user, List<Tsi> radios, Assignment asked) {
        return perform(user, Action.DEFINITION, asked.group(), radios, copy -> management.assign(user, copy, asked));
    }

    CompletionStage<List<Result>> deassign(Requester user, List<Tsi> radios, Tsi group) {
        return perform(user, Action.TERMINATION, group, radios, copy -> management.deassign(user, copy, group));
    }

    CompletionStage<List<Membership>> members(Requester user, Tsi group) {
        return context.perform(user, Action.INTERROGATION, () -> management.members(user, group));
    }

    /** The radios may be more than core allows in a request, since the work is done in turns. */
    private CompletionStage<List<Result>> perform(
            Requester user,
            Action action,
            Tsi group,
            List<Tsi> radios,
            Function<List<Tsi>, CompletionStage<List<Result>>> work) {
        if (radios.isEmpty() || radios.size() > DynamicGroups.MAX_RADIOS) {
            return failedFuture(new RefusedException(
                    Refusal.RANGE_NOT_SUPPORTED,
                    "name 1 to " + DynamicGroups.MAX_RADIOS + " radios, not " + radios.size()));
        }
        List<Tsi> copy = List.copyOf(radios);
        return context.perform(user, action, List.of(group), same -> work.apply(copy));
    }

    private String listMembers(Words words) {
        Shell shell = words.shell();
        Tsi group = words.identity();
        List<Progress> wanted = words.rest().stream()
                .map(word -> DgnaResults.parse(word, Progress.values()))
                .toList();
        String lines = shell.await(members(words.user(), group)).stream()
                .filter(each -> wanted.isEmpty() || wanted.contains(each.progress()))
                .map(each -> shell.show(each.radio()) + ": " + DgnaResults.describe(each))
                .collect(Collectors.joining("\n"));
        return lines.isEmpty() ? "no radios" : lines;
    }

    /** Gives a line for each run of radios with one result, and not one for each of thousands. */
    private static String report(Shell shell, List<Tsi> radios, CompletionStage<List<Result>> stage, String done) {
        List<Result> results = shell.await(stage);
        Map<Result, List<Tsi>> byResult = new LinkedHashMap<>();
        for (int at = 0; at < radios.size(); at++) {
            byResult.computeIfAbsent(results.get(at), unused -> new ArrayList<>())
                    .add(radios.get(at));
        }
        List<String> lines = new ArrayList<>();
        byResult.forEach((result, same) -> {
            List<IdentityRange> runs = IdentityRange.covering(same);
            lines.add(runs.stream()
                            .limit(MAX_RUNS_SHOWN)
                            .map(run -> shell.show(run.asList().get(0))
                                    + (run.first() == run.last() ? "" : ".." + run.last()))
                            .collect(Collectors.joining(","))
                    + (runs.size() > MAX_RUNS_SHOWN ? " and more, " + same.size() + " in all: " : ": ")
                    + (result instanceof Result.Failure failure ? DgnaResults.explain(failure) : done));
        });
        if (byResult.keySet().stream().anyMatch(DgnaResults.INSTANCE::isFailure)) {
            throw new IllegalArgumentException(String.join("\n", lines));
        }
        return String.join("\n", lines);
    }

    private static Definition definition(Words words) {
        Optional<Attachment.Mode> mode = mode(words);
        Optional<Integer> classOfUsage = classOfUsage(words);
        List<String> name = words.rest();
        if (name.size() > 1) {
            throw words.wrongUsage();
        }
        return new Definition(name.stream().findFirst().map(MnemonicName::of), mode, classOfUsage);
    }

    private static Optional<Attachment.Mode> mode(Words words) {
        return words.value("mode").map(word -> DgnaResults.parse(word, Attachment.Mode.values()));
    }

    private static Optional<Integer> classOfUsage(Words words) {
        return words.number("class");
    }
}
