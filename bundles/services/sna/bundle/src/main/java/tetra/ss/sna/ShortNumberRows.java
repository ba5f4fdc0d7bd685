package tetra.ss.sna;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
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
import tetra.ss.kit.pdu.Empty;
import tetra.ss.sna.api.Entry;
import tetra.ss.sna.api.ShortNumberAddressing;

/** Short numbers as CSV, with a row for each. A row with an empty {@code to} removes its number. */
final class ShortNumberRows implements RowKind {
    private record Wanted(Row row, Tsi party, int number, Edit edit) {}

    private final ServiceContext context;
    private final ShortNumberTable table;
    private final Management management;

    ShortNumberRows(ServiceContext context, ShortNumberTable table, Management management) {
        this.context = context;
        this.table = table;
        this.management = management;
    }

    @Override
    public String name() {
        return "short-numbers";
    }

    @Override
    public List<Column> columns() {
        return List.of(
                Column.required("ssi"),
                Column.required("number"),
                Column.required("to"),
                Column.optional("external_number"),
                Column.optional("options"));
    }

    @Override
    public Import beginImport(Requester user) {
        Bulk bulk = context.bulk(user, Action.DEFINITION);
        // A party's rows share one stored value, so each change holds those before it.
        Map<Tsi, List<Entry>> changed = new HashMap<>();
        return new Import() {
            @Override
            public void take(List<Row> rows) {
                List<Wanted> allowed = new ArrayList<>();
                bulk.forEach(
                        distinct(rows),
                        wanted ->
                                flawOf(user, wanted).ifPresentOrElse(wanted.row()::refuse, () -> allowed.add(wanted)));
                allowed.forEach(wanted -> keep(wanted, changed, bulk));
            }

            @Override
            public void commit() {
                bulk.commit(ShortNumberAddressing.MANAGE);
            }
        };
    }

    @Override
    public void export(Requester user, Consumer<List<String>> rows) {
        management
                .reading
                .visibleTo(user, table.parties(), Empty.VALUE)
                .forEach(party -> table.of(party).forEach(entry -> rows.accept(cells(party, entry))));
    }

    private static List<Wanted> distinct(List<Row> rows) {
        return rows.stream()
                .flatMap(row -> row.read(ShortNumberRows::read).stream())
                .filter(wanted -> wanted.row()
                        .isFirstAbout(
                                "short number " + wanted.number() + " of " + wanted.party(),
                                wanted.edit().toString()))
                .toList();
    }

    private static Wanted read(Row row) {
        int number = row.cell("number").whole();
        if (!row.has("to")) {
            throw new IllegalArgumentException("the row ends before its destination");
        }
        Edit edit = row.cell("to").isEmpty()
                ? Edit.removing(OptionalInt.of(number))
                : Edit.setting(
                        new Entry(
                                number,
                                row.cell("to").identity(),
                                Optional.of(row.cell("external_number").text().strip()),
                                EntryText.options(row.cell("options").items().stream()
                                        .map(Cell::word)
                                        .toList())),
                        false);
        return new Wanted(row, row.cell("ssi").identity(), number, edit);
    }

    private Optional<String> flawOf(Requester user, Wanted wanted) {
        if (!context.permits(user, ShortNumberAddressing.MANAGE, wanted.party())) {
            return Optional.of(
                    "not authorized: that needs " + ShortNumberAddressing.MANAGE + " over " + wanted.party());
        }
        if (!management.mayOverride(user, wanted.party(), wanted.edit())) {
            return Optional.of("not authorized: options need " + ShortNumberAddressing.OVERRIDE
                    + " over the party and the destination");
        }
        return management
                .writing
                .check(user, wanted.party(), wanted.edit())
                .map(failure -> wanted.party() + ": "
                        + failure.toString().toLowerCase(Locale.ROOT).replace('_', ' '));
    }

    private void keep(Wanted wanted, Map<Tsi, List<Entry>> changed, Bulk bulk) {
        Change unchanged = table.expecting(wanted.party());
        List<Entry> before =
                changed.containsKey(wanted.party()) ? changed.get(wanted.party()) : table.of(wanted.party());
        List<Entry> after = wanted.edit().applyTo(before);
        if (after.equals(before)) {
            return;
        }
        if (changed.put(wanted.party(), after) == null) {
            // The value holds the party's other numbers too, and must not undo a change that was made meanwhile.
            bulk.add(wanted.party(), List.of(unchanged));
        }
        bulk.add(wanted.party(), List.of(table.set(wanted.party(), after)));
        if (wanted.edit().set().isEmpty()) {
            wanted.row().deletes();
        } else {
            wanted.row().changes();
        }
    }

    private static List<String> cells(Tsi party, Entry entry) {
        String to = entry.to().mni().equals(party.mni())
                ? Integer.toString(entry.to().ssi())
                : entry.to().toString();
        return List.of(
                Integer.toString(party.ssi()),
                Integer.toString(entry.number()),
                to,
                entry.externalNumber().orElse(""),
                EntryText.of(entry.options()));
    }
}
