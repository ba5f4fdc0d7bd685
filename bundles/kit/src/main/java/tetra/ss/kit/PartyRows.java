package tetra.ss.kit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tetra.ss.api.provisioning.Column;
import tetra.ss.api.provisioning.Row;
import tetra.ss.api.provisioning.RowKind;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.Bulk;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.store.Change;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.FailureCause;
import tetra.ss.kit.pdu.Empty;

/** Imports and exports a {@link CsvForm}. */
final class PartyRows<Q, R> implements RowKind {
    private static final String SSI = "ssi";
    private static final int PARTIES_PER_LIST = 8_192;

    private record Wanted<Q>(Row row, Tsi party, Q request) {}

    private final ServiceContext context;
    private final CsvForm<Q> form;
    private final Action action;
    private final PartyRules<Q, R> importing;
    private final PartyRules<Empty, ?> exporting;

    PartyRows(
            ServiceContext context,
            CsvForm<Q> form,
            Action action,
            PartyRules<Q, R> importing,
            PartyRules<Empty, ?> exporting) {
        this.context = context;
        this.form = form;
        this.action = action;
        this.importing = importing;
        this.exporting = exporting;
    }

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
        Bulk bulk = context.bulk(user, action);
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
        // Packed, since a million identities as objects may be more than the heap has left.
        long[] parties = form.parties.get().mapToLong(Tsi::packed).toArray();
        Arrays.sort(parties);
        BitSet visible = new BitSet();
        Bulk bulk = context.bulk(user, Action.INTERROGATION);
        for (int from = 0; from == 0 || from < parties.length; from += PARTIES_PER_LIST) {
            List<Integer> places = IntStream.range(from, Math.min(parties.length, from + PARTIES_PER_LIST))
                    .filter(at -> at == 0 || parties[at] != parties[at - 1])
                    .boxed()
                    .toList();
            bulk.forEach(
                    places,
                    at -> visible.set(
                            at,
                            exporting
                                    .check(user, Tsi.unpack(parties[at]), Empty.VALUE)
                                    .isEmpty()));
        }
        for (int at = visible.nextSetBit(0); at >= 0; at = visible.nextSetBit(at + 1)) {
            Tsi party = Tsi.unpack(parties[at]);
            form.cells(party)
                    .ifPresent(cells ->
                            rows.accept(Stream.concat(Stream.of(Integer.toString(party.ssi())), cells.stream())
                                    .toList()));
        }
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
