package tetra.ss.tpi;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import tetra.ss.api.provisioning.Column;
import tetra.ss.api.provisioning.Row;
import tetra.ss.api.provisioning.RowKind;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.Bulk;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.text.MnemonicName;
import tetra.ss.codec.text.Printable;
import tetra.ss.tpi.api.TalkingPartyIdentification;

/** Names as rows of {@code ssi} and {@code name}. An empty name deletes, as in a single definition. */
final class NameRows implements RowKind {
    private record Wanted(Row row, Tsi user, String text, MnemonicName name) {}

    private final ServiceContext context;
    private final Profiles profiles;
    private final Management management;

    NameRows(ServiceContext context, Profiles profiles, Management management) {
        this.context = context;
        this.profiles = profiles;
        this.management = management;
    }

    @Override
    public String name() {
        return "names";
    }

    @Override
    public List<Column> columns() {
        return List.of(Column.required("ssi"), Column.required("name"));
    }

    @Override
    public Import beginImport(Requester user) {
        Bulk bulk = context.bulk(user, Action.DEFINITION);
        return new Import() {
            @Override
            public void take(List<Row> rows) {
                List<Wanted> allowed = new ArrayList<>();
                bulk.forEach(
                        wantedIn(rows),
                        wanted -> management
                                .checkDefinition(user, wanted.user(), wanted.name())
                                .ifPresentOrElse(
                                        failure -> wanted.row().refuse(Causes.of(failure, wanted.user())),
                                        () -> allowed.add(wanted)));
                for (Wanted wanted : allowed) {
                    // By text, so that a name that a radio set keeps the coding scheme that the radio chose.
                    if (!profiles.name(wanted.user()).text().equals(Optional.of(wanted.text()))) {
                        bulk.add(wanted.user(), List.of(profiles.naming(wanted.user(), wanted.name())));
                        if (wanted.name().isEmpty()) {
                            wanted.row().deletes();
                        } else {
                            wanted.row().changes();
                        }
                    }
                }
            }

            @Override
            public void commit() {
                bulk.commit(TalkingPartyIdentification.MANAGE);
            }
        };
    }

    @Override
    public void export(Requester user, Consumer<List<String>> rows) {
        for (Tsi named : management.visibleAmong(user, profiles.named())) {
            profiles.name(named)
                    .text()
                    .filter(text -> !text.isEmpty())
                    .ifPresent(text -> rows.accept(List.of(Integer.toString(named.ssi()), text)));
        }
    }

    private static List<Wanted> wantedIn(List<Row> rows) {
        return rows.stream()
                .flatMap(row -> row.read(NameRows::read).stream())
                .filter(wanted -> wanted.row().isFirstAbout("the name of " + wanted.user(), wanted.text()))
                .toList();
    }

    private static Wanted read(Row row) {
        Tsi user = row.cell("ssi").identity();
        if (!row.has("name")) {
            throw new IllegalArgumentException("the row ends before its name");
        }
        String text = row.cell("name").text();
        try {
            return new Wanted(row, user, text, MnemonicName.of(text));
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(
                    "name " + Printable.excerpt(text) + " cannot be sent to a radio: " + e.getMessage(), e);
        }
    }
}
