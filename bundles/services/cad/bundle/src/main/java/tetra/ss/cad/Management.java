package tetra.ss.cad;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.stream.Collectors;
import tetra.ss.api.host.Directory;
import tetra.ss.api.operations.Shell;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.store.Change;
import tetra.ss.cad.api.CallAuthorization;
import tetra.ss.cad.api.CallDirection;
import tetra.ss.cad.api.Restriction;
import tetra.ss.cad.api.Result;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.FailureCause;
import tetra.ss.codec.ss.SsType;
import tetra.ss.kit.Kit;
import tetra.ss.kit.Operation;
import tetra.ss.kit.PartyRules;
import tetra.ss.kit.Results;
import tetra.ss.kit.pdu.Empty;
import tetra.ss.kit.state.StoredTable;

/** Changes and reads restrictions. PDUs, Java calls, commands, routes and files all come here. */
final class Management implements Results<Result> {
    /** @param directions empty for both */
    record Removal(Set<CallDirection> directions) {}

    final Operation<Edit, Result> definition;
    final Operation<Edit, Result> activation;
    final Operation<Empty, Result> interrogation;
    final PartyRules<Empty, Result> reading;

    private final ServiceContext context;
    private final Directory directory;
    private final StoredTable<List<Restriction>> table;

    Management(Kit kit, StoredTable<List<Restriction>> table) {
        this.table = table;
        context = kit.context();
        directory = context.directory();
        Mni home = directory.network();
        reading = this.<Empty>rules().orOwn(Tsi::equals);
        definition = kit.<Edit, Result>operation(Action.DEFINITION, this, this::change)
                .route(
                        "PUT restrictions/{ids}",
                        "Has calls wait for a dispatcher",
                        Restriction.class,
                        Edit::defining,
                        Result.class)
                .route(
                        "DELETE restrictions/{ids}",
                        "Removes restrictions",
                        Removal.class,
                        asked -> Edit.removing(asked.directions()),
                        Result.class)
                .command(
                        "define IDS outgoing|incoming " + RestrictionText.FORM,
                        "those calls wait for the dispatcher",
                        words -> Edit.defining(
                                RestrictionText.read(RestrictionText.direction(words.next()), words.rest(), home)))
                .command(
                        "remove IDS [outgoing|incoming]",
                        "both by default",
                        words -> Edit.removing(words.rest().stream()
                                .map(RestrictionText::direction)
                                .collect(Collectors.toSet())));
        activation = kit.<Edit, Result>operation(Action.ACTIVATION, this, this::change)
                .route(
                        "PUT activations/{ids}",
                        "Puts restrictions in force",
                        Empty.class,
                        nothing -> Edit.activating(List.of()),
                        Result.class)
                .route(
                        "DELETE activations/{ids}",
                        "Suspends restrictions",
                        Empty.class,
                        nothing -> Edit.deactivating(),
                        Result.class)
                .command("activate IDS", "", words -> Edit.activating(List.of()))
                .command("deactivate IDS", "keeps the definition", words -> Edit.deactivating());
        interrogation = kit.operation(Action.INTERROGATION, this, reading)
                .route("GET restrictions/{ids}", "Reads restrictions", Empty.class, Result.class)
                .command("interrogate IDS", "", words -> Empty.VALUE);
        kit.csv(
                new RestrictionRows(this, table, home),
                Action.DEFINITION,
                this.<Edit>rules().checking(this::flawOf),
                reading);
    }

    List<Restriction> of(Tsi party) {
        return table.get(party).orElse(List.of());
    }

    /** The changes fail if another change of the row comes first. */
    List<Change> changes(Tsi party, Edit edit) {
        Optional<byte[]> stored = table.raw().get(party.packed());
        List<Restriction> before =
                stored.map(row -> Restrictions.FORMAT.read(table.name(), row)).orElse(List.of());
        List<Restriction> after = edit.apply(before);
        return after.equals(before)
                ? List.of()
                : List.of(table.raw().expect(party.packed(), stored), table.set(party, Restrictions.asRow(after)));
    }

    @Override
    public Result failure(FailureCause cause) {
        return switch (cause) {
            case ANY_REASON -> Result.Failure.ANY_REASON;
            case NOT_AUTHORIZED -> Result.Failure.NOT_AUTHORIZED;
            case UNKNOWN_IDENTITY -> Result.Failure.UNKNOWN_IDENTITY;
            case RANGE_NOT_SUPPORTED -> Result.Failure.RANGE_NOT_SUPPORTED;
            case INVALID_PDU -> Result.Failure.INVALID_REQUEST;
            case NOT_SUBSCRIBED -> Result.Failure.NOT_SUBSCRIBED;
        };
    }

    @Override
    public boolean isFailure(Result result) {
        return result instanceof Result.Failure;
    }

    @Override
    public String describe(Shell shell, Result result) {
        return result instanceof Result.Profile profile
                ? RestrictionText.describe(profile.restrictions(), directory.network())
                : shell.words((Result.Failure) result);
    }

    private <Q> PartyRules<Q, Result> rules() {
        return new PartyRules<>(context, this, CallAuthorization.MANAGE, party -> new Result.Profile(of(party)));
    }

    private CompletionStage<List<Result>> change(Requester user, List<Tsi> parties, Edit edit) {
        Set<Tsi> seen = new HashSet<>();
        return this.<Edit>rules()
                .checking(this::flawOf)
                .changing((party, asked) -> seen.add(party) ? changes(party, asked) : List.of())
                .run(user, parties, edit);
    }

    private Optional<Result> flawOf(Tsi party, Edit edit) {
        List<Restriction> before = of(party);
        if (before.isEmpty() && edit instanceof Edit.Activating asked && asked.active()) {
            return Optional.of(Result.Failure.NOT_DEFINED);
        }
        try {
            return edit.apply(before).stream()
                    .filter(each -> !before.contains(each) && !edit.equals(Edit.deactivating()))
                    .flatMap(each -> flawOf(party, each).stream())
                    .findFirst();
        } catch (IllegalArgumentException invalid) {
            return Optional.of(Result.Failure.INVALID_REQUEST);
        }
    }

    private Optional<Result> flawOf(Tsi party, Restriction restriction) {
        if (restriction.direction() == CallDirection.OUTGOING && directory.kindOf(party) == Directory.Kind.GROUP) {
            return Optional.of(Result.Failure.GROUPS_MAKE_NO_CALLS);
        }
        if (restriction.traffic().stream().noneMatch(traffic -> directory.subscribes(party, SsType.CAD, traffic))) {
            return Optional.of(Result.Failure.NOT_SUBSCRIBED);
        }
        // Only its own network knows whether a foreign dispatcher exists.
        boolean valid = restriction.dispatchers().stream()
                .allMatch(each ->
                        !each.mni().equals(directory.network()) || directory.kindOf(each) == Directory.Kind.USER);
        return valid ? Optional.empty() : Optional.of(Result.Failure.INVALID_DISPATCHER);
    }
}
