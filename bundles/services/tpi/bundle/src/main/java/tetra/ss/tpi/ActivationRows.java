package tetra.ss.tpi;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.provisioning.Cell;
import tetra.ss.api.provisioning.Column;
import tetra.ss.api.provisioning.Row;
import tetra.ss.api.provisioning.RowKind;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.Bulk;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.store.Change;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.text.Printable;
import tetra.ss.tpi.api.ActivationRequest;
import tetra.ss.tpi.api.Delivery;
import tetra.ss.tpi.api.TalkingPartyIdentification;

/** Activations as rows of {@code ssi}, {@code speech} and {@code data}. An empty cell changes nothing. */
final class ActivationRows implements RowKind {
    private static final Set<String> ON = Set.of("on", "yes", "true", "1");
    private static final Set<String> OFF = Set.of("off", "no", "false", "0");
    private static final Set<String> PARTS = Set.of("identity", "name", "priority");

    private record Wanted(Row row, Tsi party, ActivationRequest request) {}

    private final ServiceContext context;
    private final Profiles profiles;
    private final Management management;

    ActivationRows(ServiceContext context, Profiles profiles, Management management) {
        this.context = context;
        this.profiles = profiles;
        this.management = management;
    }

    @Override
    public String name() {
        return "activations";
    }

    @Override
    public List<Column> columns() {
        return List.of(Column.required("ssi"), Column.required("speech"), Column.optional("data"));
    }

    @Override
    public Import beginImport(Requester user) {
        Bulk bulk = context.bulk(user, Action.ACTIVATION);
        return new Import() {
            @Override
            public void take(List<Row> rows) {
                List<Wanted> distinct = rows.stream()
                        .flatMap(row -> row.read(ActivationRows::read).stream())
                        .filter(wanted -> wanted.row()
                                .isFirstAbout(
                                        "the activation of " + wanted.party(),
                                        wanted.request().toString()))
                        .toList();
                bulk.forEach(
                        distinct,
                        wanted -> management
                                .checkActivation(user, wanted.party(), wanted.request())
                                .ifPresentOrElse(
                                        failure -> wanted.row().refuse(Causes.of(failure, wanted.party())),
                                        () -> keep(wanted, bulk)));
            }

            @Override
            public void commit() {
                bulk.commit(TalkingPartyIdentification.MANAGE);
            }
        };
    }

    @Override
    public void export(Requester user, Consumer<List<String>> rows) {
        for (Tsi party : management.visibleAmong(user, profiles.activated())) {
            rows.accept(List.of(Integer.toString(party.ssi()), show(party, Traffic.SPEECH), show(party, Traffic.DATA)));
        }
    }

    private void keep(Wanted wanted, Bulk bulk) {
        List<Change> changes = new ArrayList<>();
        for (Traffic traffic : Traffic.values()) {
            wanted.request()
                    .of(traffic)
                    .filter(delivery ->
                            profiles.delivery(wanted.party(), traffic).orElse(delivery) != delivery)
                    .ifPresent(delivery -> changes.add(profiles.activating(wanted.party(), traffic, delivery)));
        }
        if (!changes.isEmpty()) {
            bulk.add(wanted.party(), changes);
            wanted.row().changes();
        }
    }

    private String show(Tsi party, Traffic traffic) {
        return profiles.delivery(party, traffic)
                .map(delivery -> switch (delivery) {
                    case NOTHING -> "off";
                    case IDENTITY -> "identity";
                    case IDENTITY_AND_NAME -> "name";
                    case IDENTITY_AND_PRIORITY -> "priority";
                    case IDENTITY_NAME_AND_PRIORITY -> "name priority";
                })
                .orElse("");
    }

    private static Wanted read(Row row) {
        return new Wanted(
                row, row.cell("ssi").identity(), new ActivationRequest(delivery(row, "speech"), delivery(row, "data")));
    }

    private static Optional<Delivery> delivery(Row row, String column) {
        Cell cell = row.cell(column);
        List<String> words = cell.items().stream().map(Cell::word).toList();
        if (words.isEmpty()) {
            return Optional.empty();
        }
        if (ON.containsAll(words) || OFF.containsAll(words)) {
            return Optional.of(ON.containsAll(words) ? Delivery.IDENTITY_NAME_AND_PRIORITY : Delivery.NOTHING);
        }
        if (!PARTS.containsAll(words)) {
            throw new IllegalArgumentException(column + " " + Printable.excerpt(cell.text())
                    + " is not on, off, or any of identity, name, priority");
        }
        return Optional.of(Delivery.activated(words.contains("name"), words.contains("priority")));
    }
}
