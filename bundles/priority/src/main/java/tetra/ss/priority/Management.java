package tetra.ss.priority;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.priority.CallPriorities.Definition;
import tetra.ss.api.priority.CallPriorities.Removal;
import tetra.ss.api.priority.Limits;
import tetra.ss.api.priority.PriorityResult;
import tetra.ss.api.priority.PriorityResult.Delivery;
import tetra.ss.api.priority.PriorityResult.Failure;
import tetra.ss.api.priority.PriorityResult.Profile;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.store.Change;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.kit.Kit;
import tetra.ss.kit.Operation;
import tetra.ss.kit.PartyRules;
import tetra.ss.kit.pdu.Empty;
import tetra.ss.kit.state.StoredTable;
import tetra.ss.priority.pdu.PriorityLayouts;
import tetra.ss.priority.pdu.PriorityLayouts.Scope;

/** Definition, assignment and interrogation (5.3.2), by Java call, command, route and CSV file. */
final class Management {
    final PriorityResults results;
    final StoredTable<Priorities> table;
    final Deliveries deliveries;
    final PartyRules<Empty, PriorityResult> reading;
    final Operation<Edit, PriorityResult> edit;
    final Operation<Empty, PriorityResult> assign;
    final Operation<Empty, PriorityResult> interrogate;

    private final ServiceContext context;
    private final Notation notation;
    private final Permission manage;
    private final PartyRules<Edit, PriorityResult> editing;

    Management(
            Kit kit,
            Permission manage,
            Notation notation,
            PriorityLayouts pdus,
            Function<Boolean, Optional<SsPdu>> withdrawal) {
        context = kit.context();
        this.notation = notation;
        this.manage = manage;
        results = new PriorityResults(notation);
        table = kit.migrating(PriorityService.LIMITS, Priorities.FORMAT)
                .requiring(row -> isSound(row.all()))
                .shown(row -> results.describe(row));
        deliveries = new Deliveries(kit, pdus, this::of, withdrawal);

        editing = this.<Edit>rules().checking((party, asked) -> flawOf(asked)).changing(this::changes);
        reading = this.<Empty>rules()
                .orOwn((user, party) ->
                        party.equals(user) || context.directory().isMember(user, party));
        PartyRules<Empty, PriorityResult> assigning = this.<Empty>rules()
                .changing((party, nothing) -> deliveries.begin(party, Delivery.PENDING, Scope.ALL.traffic()));

        edit = kit.operation(Action.DEFINITION, results, this::edit)
                .route("PUT definitions/{ids}", "Sets limits", Definition.class, Edit::of, PriorityResult.class)
                .route("DELETE definitions/{ids}", "Removes limits", Removal.class, Edit::of, PriorityResult.class)
                .command("remove IDS [speech] [data] [deliver] [ack]", "", words -> Edit.of(Optional.empty(), words));
        assign = kit.<Empty, PriorityResult>operation(
                        Action.DEFINITION,
                        results,
                        (user, parties, nothing) -> delivered(parties, assigning.run(user, parties, nothing)))
                .route("POST assignments/{ids}", "Tells radios their limits", Empty.class, PriorityResult.class)
                .command("assign IDS", "tells the radios what is defined", words -> Empty.VALUE);
        interrogate = kit.operation(Action.INTERROGATION, results, reading)
                .route("GET definitions/{ids}", "Reads limits", Empty.class, PriorityResult.class)
                .command("interrogate IDS", "", words -> Empty.VALUE);
        kit.csv(new PriorityRows(this, notation), Action.DEFINITION, editing, reading);
    }

    Priorities of(Tsi party) {
        return table.get(party).orElse(Priorities.NONE);
    }

    CompletionStage<List<PriorityResult>> edit(Requester user, List<Tsi> parties, Edit asked) {
        CompletionStage<List<PriorityResult>> stored = editing.run(user, parties, asked);
        return asked.delivery() == Delivery.NOT_ASKED ? stored : delivered(parties, stored);
    }

    List<Change> changes(Tsi party, Edit asked) {
        List<Change> changes = new ArrayList<>(
                deliveries.begin(party, asked.delivery(), asked.limits().keySet()));
        changes.add(table.set(party, of(party).with(asked.limits()).asRow()));
        return changes;
    }

    private CompletionStage<List<PriorityResult>> delivered(
            List<Tsi> parties, CompletionStage<List<PriorityResult>> stored) {
        return stored.thenApply(found -> {
            IntStream.range(0, parties.size())
                    .filter(at -> !results.isFailure(found.get(at)))
                    .forEach(at -> deliveries.send(parties.get(at)));
            return found;
        });
    }

    private Optional<PriorityResult> flawOf(Edit asked) {
        if (asked.limits().isEmpty()) {
            return Optional.of(Failure.INSUFFICIENT_INFORMATION);
        }
        return isSound(asked.limits().values().stream().flatMap(Optional::stream))
                ? Optional.empty()
                : Optional.of(Failure.INVALID_PARAMETERS);
    }

    private boolean isSound(Stream<Limits> limits) {
        return limits.map(notation::flawOf).allMatch(Optional::isEmpty);
    }

    private <Q> PartyRules<Q, PriorityResult> rules() {
        return new PartyRules<>(context, results, manage, party -> {
            Priorities stored = of(party);
            return new Profile(stored.speech(), stored.data(), deliveries.of(party));
        });
    }
}
