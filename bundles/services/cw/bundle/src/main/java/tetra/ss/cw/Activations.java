package tetra.ss.cw;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.host.Directory;
import tetra.ss.api.provisioning.Column;
import tetra.ss.api.provisioning.Row;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.store.Change;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsType;
import tetra.ss.codec.text.Printable;
import tetra.ss.cw.api.CallWaiting;
import tetra.ss.cw.api.Result;
import tetra.ss.cw.pdu.CwLayouts;
import tetra.ss.cw.pdu.CwLayouts.Answer;
import tetra.ss.kit.CsvForm;
import tetra.ss.kit.Kit;
import tetra.ss.kit.Operation;
import tetra.ss.kit.PartyRules;
import tetra.ss.kit.pdu.Empty;
import tetra.ss.kit.pdu.Pdu;
import tetra.ss.kit.state.Format;
import tetra.ss.kit.state.StoredTable;

/** Who has call waiting, and the PDUs, commands, routes and file that change it. */
final class Activations {
    final Operation<Boolean, Result> change;
    final Operation<Empty, Result> interrogate;

    private final ServiceContext context;
    private final StoredTable<Empty> users;
    private final PartyRules<Boolean, Result> changing;

    Activations(Kit kit) {
        context = kit.context();
        users = kit.migrating("activations", Format.empty(1)).shown(row -> "active");
        changing = this.<Boolean>rules()
                .checking((party, active) ->
                        active && !subscribes(party) ? Optional.of(Result.NOT_SUBSCRIBED) : Optional.empty())
                .changing(this::changes);
        PartyRules<Empty, Result> reading = rules();
        change = kit.operation(Action.ACTIVATION, CwResults.INSTANCE, changing)
                .route("PUT activations/{ids}", "Activates call waiting", Empty.class, it -> true, Result.class)
                .route("DELETE activations/{ids}", "Deactivates call waiting", Empty.class, it -> false, Result.class)
                .command("activate IDS", "offers calls to those users while they are busy", words -> true)
                .command("deactivate IDS", "", words -> false);
        interrogate = kit.operation(Action.INTERROGATION, CwResults.INSTANCE, reading)
                .route("GET activations/{ids}", "Tells whether call waiting is active", Empty.class, Result.class)
                .command("interrogate IDS", "", words -> Empty.VALUE);
        accept(kit, CwLayouts.ACTIVATE, CwLayouts.ACTIVATE_ACK, true);
        accept(kit, CwLayouts.DEACTIVATE, CwLayouts.DEACTIVATE_ACK, false);
        kit.csv(new Rows(), Action.ACTIVATION, changing, reading);
    }

    boolean isActive(Tsi user) {
        return users.get(user).isPresent();
    }

    private <Q> PartyRules<Q, Result> rules() {
        return new PartyRules<Q, Result>(
                        context,
                        CwResults.INSTANCE,
                        CallWaiting.MANAGE,
                        party -> isActive(party) ? Result.ACTIVE : Result.INACTIVE)
                .orOwn(Tsi::equals)
                .checking((party, request) -> context.directory().kindOf(party) == Directory.Kind.USER
                        ? Optional.empty()
                        : Optional.of(Result.NOT_A_USER));
    }

    private boolean subscribes(Tsi user) {
        return Stream.of(Traffic.values())
                .anyMatch(traffic -> context.directory().subscribes(user, SsType.CW, traffic));
    }

    private List<Change> changes(Tsi user, boolean active) {
        return List.of(users.set(user, active ? Optional.of(Empty.VALUE) : Optional.empty()));
    }

    private void accept(Kit kit, Pdu<Empty> request, Pdu<Answer> ack, boolean active) {
        kit.accept(request, Action.ACTIVATION)
                .serving((sender, pdu) -> changing.run(sender, List.of(sender.identity()), active)
                        .thenApply(found ->
                                List.of(ack.encode(found.get(0).isFailure() ? Answer.REFUSED : Answer.of(active)))))
                .refusing((sender, pdu, reason) -> List.of(ack.encode(Answer.REFUSED)));
    }

    private final class Rows extends CsvForm<Boolean> {
        Rows() {
            super("call-waiting", "the call waiting", users::parties, Column.required("active"));
        }

        @Override
        protected Boolean read(Row row) {
            String word = row.cell("active").word();
            return switch (word) {
                case "yes", "true", "on", "1" -> true;
                case "no", "false", "off", "0" -> false;
                default ->
                    throw new IllegalArgumentException("active must be yes or no, not " + Printable.excerpt(word));
            };
        }

        @Override
        protected List<Change> changes(Tsi user, Boolean active) {
            return active == isActive(user) ? List.of() : Activations.this.changes(user, active);
        }

        @Override
        protected boolean deletes(Boolean active) {
            return !active;
        }

        @Override
        protected Optional<List<String>> cells(Tsi user) {
            return users.get(user).map(row -> List.of("yes"));
        }
    }
}
