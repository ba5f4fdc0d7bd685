package tetra.ss.kit;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import tetra.ss.api.provisioning.Column;
import tetra.ss.api.provisioning.Row;
import tetra.ss.api.provisioning.RowKind;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.Bulk;
import tetra.ss.api.store.Change;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.FailureCause;
import tetra.ss.kit.pdu.Empty;

/** Imports and exports a {@link CsvForm}. */
record PartyRows<Q, R>(CsvForm<Q> form, Action action, PartyRules<Q, R> importing, PartyRules<Empty, ?> exporting)
        implements RowKind {
    private static final String SSI = "ssi";

    private record Wanted<Q>(Row row, Tsi party, Q request) {}

    @Override
    public String name() {
        return form.name;
    }

    @Override
    public List<Column> columns() {
        return Stream.concat(Stream.of(Column.required(SSI)), form.columns.stream())
                .toList();
    }

    @Override
    public Import beginImport(Requester user) {
        Bulk bulk = importing.context.bulk(user, action);
        return new Import() {
            @Override
            public void take(List<Row> rows) {
                List<Wanted<Q>> allowed = new ArrayList<>();
                bulk.forEach(
                        distinct(rows),
                        wanted -> importing
                                .check(user, wanted.party, wanted.request)
                                .ifPresentOrElse(
                                        failure -> wanted.row.refuse(explain(wanted.party, failure)),
                                        () -> allowed.add(wanted)));
                allowed.forEach(wanted -> keep(wanted, bulk));
            }

            @Override
            public void commit() {
                bulk.commit(importing.needed);
            }
        };
    }

    @Override
    public void export(Requester user, Consumer<List<String>> rows) {
        exporting.visibleTo(user, form.parties.get(), Empty.VALUE).forEach(party -> {
            Stream<String> ssi = Stream.of(Integer.toString(party.ssi()));
            form.cells(party)
                    .ifPresent(cells ->
                            rows.accept(Stream.concat(ssi, cells.stream()).toList()));
        });
    }

    private List<Wanted<Q>> distinct(List<Row> rows) {
        return rows.stream()
                .flatMap(row -> row.read(same -> new Wanted<>(row, row.cell(SSI).identity(), form.read(row))).stream())
                .filter(wanted ->
                        wanted.row.isFirstAbout(form.subject + " of " + wanted.party, wanted.request.toString()))
                .toList();
    }

    private void keep(Wanted<Q> wanted, Bulk bulk) {
        List<Change> changes = form.changes(wanted.party, wanted.request);
        if (changes.isEmpty()) {
            return;
        }
        bulk.add(wanted.party, changes);
        if (form.deletes(wanted.request)) {
            wanted.row.deletes();
        } else {
            wanted.row.changes();
        }
    }

    private String explain(Tsi party, R failure) {
        Results<R> results = importing.results;
        if (failure.equals(results.failure(FailureCause.NOT_AUTHORIZED))) {
            return "not authorized: that needs " + importing.needed + " over " + party;
        }
        return failure.equals(results.failure(FailureCause.UNKNOWN_IDENTITY))
                ? "unknown identity: " + party + " is no user or group of this network"
                : form.explain(party, failure);
    }
}
