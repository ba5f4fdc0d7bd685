package tetra.ss.sna;

import static tetra.ss.sna.api.ShortNumberAddressing.MANAGE;
import static tetra.ss.sna.api.ShortNumberAddressing.OVERRIDE;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tetra.ss.api.call.CallOption;
import tetra.ss.api.host.Directory;
import tetra.ss.api.operations.Shell;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.FailureCause;
import tetra.ss.codec.ss.Repeated;
import tetra.ss.kit.Kit;
import tetra.ss.kit.Operation;
import tetra.ss.kit.PartyRules;
import tetra.ss.kit.Results;
import tetra.ss.kit.Words;
import tetra.ss.kit.pdu.Empty;
import tetra.ss.sna.api.Entry;
import tetra.ss.sna.api.Result;
import tetra.ss.sna.pdu.SnaElements.Entries;
import tetra.ss.sna.pdu.SnaElements.Numbered;
import tetra.ss.sna.pdu.SnaLayouts;

/** Definition and interrogation, by Java call, command and route. */
final class Management implements Results<Result> {
    /** What a client sends to set a short number. */
    public record Definition(
            int number, Tsi to, Optional<String> externalNumber, Set<CallOption> options, boolean assign) {}

    /** What a client sends to remove one, or all. */
    public record Removal(Optional<Integer> number) {}

    final Operation<Edit, Result> define;
    final Operation<Empty, Result> interrogate;
    final PartyRules<Edit, Result> writing;
    final PartyRules<Empty, Result> reading;

    private final ServiceContext context;

    Management(Kit kit, ShortNumberTable table) {
        context = kit.context();
        Function<Tsi, Result> numbers = party -> new Result.ShortNumbers(table.of(party));
        reading = new PartyRules<Empty, Result>(context, this, MANAGE, numbers)
                .orOwn((user, party) ->
                        party.equals(user) || context.directory().isMember(user, party));
        writing = new PartyRules<Edit, Result>(context, this, MANAGE, numbers)
                .orOwn(Tsi::equals)
                .checking((party, edit) -> edit.set().stream().anyMatch(this::leadsNowhere)
                        ? Optional.of(Result.Failure.UNKNOWN_DESTINATION)
                        : Optional.empty())
                .changing((party, edit) ->
                        List.of(table.expecting(party), table.set(party, edit.applyTo(table.of(party)))));
        define = kit.operation(Action.DEFINITION, this, this::define)
                .command(
                        "define IDS NUMBER TO [number=DIGITS] [assign] [OPTION...]",
                        "sets a short number",
                        Management::definition)
                .command("remove IDS [NUMBER]", "all of them by default", Management::removal)
                .route(
                        "PUT numbers/{ids}",
                        "Sets a short number",
                        Definition.class,
                        it -> Edit.setting(
                                new Entry(it.number(), it.to(), it.externalNumber(), it.options()), it.assign()),
                        Result.class)
                .route(
                        "DELETE numbers/{ids}",
                        "Removes a short number, or all",
                        Removal.class,
                        it -> Edit.removing(it.number().map(OptionalInt::of).orElse(OptionalInt.empty())),
                        Result.class);
        interrogate = kit.operation(Action.INTERROGATION, this, reading)
                .command("interrogate IDS", "", words -> Empty.VALUE)
                .route("GET numbers/{ids}", "Lists the short numbers", Empty.class, Result.class);
    }

    /** An option gets round what someone else has set, for the caller or for the called party. */
    boolean mayOverride(Requester user, Tsi party, Edit edit) {
        return edit.set().stream()
                .filter(entry -> !entry.options().isEmpty())
                .allMatch(
                        entry -> context.permits(user, OVERRIDE, party) && context.permits(user, OVERRIDE, entry.to()));
    }

    @Override
    public Result failure(FailureCause cause) {
        return switch (cause) {
            case NOT_AUTHORIZED -> Result.Failure.NOT_AUTHORIZED;
            case UNKNOWN_IDENTITY -> Result.Failure.UNKNOWN_IDENTITY;
            case RANGE_NOT_SUPPORTED -> Result.Failure.RANGE_NOT_SUPPORTED;
            case INVALID_PDU -> Result.Failure.INVALID;
            case ANY_REASON, NOT_SUBSCRIBED -> Result.Failure.ANY_REASON;
        };
    }

    @Override
    public boolean isFailure(Result result) {
        return result instanceof Result.Failure;
    }

    @Override
    public String describe(Shell shell, Result result) {
        return result instanceof Result.ShortNumbers found
                ? EntryText.of(found.entries(), shell::show)
                : shell.words((Result.Failure) result);
    }

    private CompletionStage<List<Result>> define(Requester user, List<Tsi> parties, Edit edit) {
        if (!parties.stream().allMatch(party -> mayOverride(user, party, edit))) {
            throw new RefusedException(
                    Refusal.NOT_AUTHORIZED, "options need " + OVERRIDE + " over the parties and the destination");
        }
        return writing.run(user, parties, edit).thenApply(results -> {
            edit.assign()
                    .ifPresent(acknowledge -> IntStream.range(0, parties.size())
                            .filter(at -> !isFailure(results.get(at)))
                            .forEach(at -> assign(parties.get(at), edit, acknowledge)));
            return results;
        });
    }

    /** The entries of one edit have the same options. A group's radios are not asked to answer, since all would at once. */
    private void assign(Tsi party, Edit edit, boolean acknowledge) {
        Stream<Numbered> set = edit.set().stream()
                .map(entry -> new Numbered(
                        entry.number(),
                        Optional.of(ShortNumberTable.targetOf(
                                entry, context.directory().addressFor(party, entry.to())))));
        Stream<Numbered> removed =
                edit.removed().stream().sorted().map(number -> new Numbered(number, Optional.empty()));
        Entries entries = new Entries(
                Repeated.list(Stream.concat(set, removed).toList()),
                edit.set().isEmpty() ? Set.of() : edit.set().get(0).options());
        boolean answers = acknowledge && context.directory().kindOf(party) == Directory.Kind.USER;
        context.send(party, SnaLayouts.ASSIGN.encode(new SnaLayouts.Assign(entries, answers, Optional.empty())));
    }

    private boolean leadsNowhere(Entry entry) {
        return entry.to().mni().equals(context.directory().network())
                && context.directory().kindOf(entry.to()) == Directory.Kind.UNKNOWN;
    }

    private static Edit definition(Words words) {
        Optional<String> digits = words.value("number");
        int number = EntryText.number(words.next());
        Tsi to = words.identity();
        List<String> rest = new ArrayList<>(words.rest());
        boolean assign = rest.removeIf("assign"::equals);
        return Edit.setting(new Entry(number, to, digits, EntryText.options(rest)), assign);
    }

    private static Edit removal(Words words) {
        List<String> rest = words.rest();
        if (rest.size() > 1) {
            throw words.wrongUsage();
        }
        return Edit.removing(rest.stream().mapToInt(EntryText::number).findFirst());
    }
}
