package tetra.ss.dgna;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import tetra.ss.api.provisioning.Column;
import tetra.ss.api.provisioning.Row;
import tetra.ss.api.provisioning.RowKind;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.Bulk;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.store.Change;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.dgna.api.Attachment;
import tetra.ss.dgna.api.DynamicGroups;
import tetra.ss.dgna.api.Result;

/** The CSV file of the assignments, with a row for each radio and group. An import takes no group away. */
final class AssignmentRows implements RowKind {
    private record Wanted(Row row, Tsi radio, Tsi group, Attachment attachment) {}

    private final ServiceContext context;
    private final Tables tables;
    private final Management management;
    private final Reconciler reconciler;

    AssignmentRows(ServiceContext context, Tables tables, Management management, Reconciler reconciler) {
        this.context = context;
        this.tables = tables;
        this.management = management;
        this.reconciler = reconciler;
    }

    @Override
    public String name() {
        return "assignments";
    }

    @Override
    public List<Column> columns() {
        return List.of(
                Column.required("ssi"),
                Column.required("group"),
                Column.optional(GroupRows.MODE),
                Column.optional(GroupRows.CLASS));
    }

    @Override
    public Import beginImport(Requester user) {
        Bulk bulk = context.bulk(user, Action.DEFINITION);
        Map<Tsi, List<Tables.Assigned>> edited = new LinkedHashMap<>();
        Set<Tsi> groups = new HashSet<>();
        return new Import() {
            @Override
            public void take(List<Row> rows) {
                List<Wanted> distinct = rows.stream()
                        .flatMap(row -> row.read(AssignmentRows.this::read).stream())
                        .filter(each -> each.row()
                                .isFirstAbout(
                                        "the assignment of " + each.group() + " to " + each.radio(),
                                        each.attachment().toString()))
                        .toList();
                bulk.forEach(
                        distinct,
                        each -> management
                                .checkAssignment(user, each.radio(), each.group())
                                .or(() -> keep(each))
                                .ifPresent(failure -> each.row()
                                        .refuse(each.group() + " to " + each.radio() + ": "
                                                + DgnaResults.explain(failure))));
            }

            @Override
            public void commit() {
                edited.forEach(
                        (radio, row) -> bulk.add(radio, List.of(tables.assignments.set(radio, Optional.of(row)))));
                try {
                    bulk.commit(DynamicGroups.MANAGE);
                } finally {
                    reconciler.compareAllFor(user);
                }
            }

            private Optional<Result.Failure> keep(Wanted wanted) {
                Tsi radio = wanted.radio();
                Change unchanged = Tables.unchanged(tables.assignments, radio);
                List<Tables.Assigned> row = edited.getOrDefault(radio, tables.assignmentsOf(radio));
                if (row.stream()
                        .anyMatch(each -> each.group().equals(wanted.group())
                                && each.attachment().equals(wanted.attachment()))) {
                    return Optional.empty();
                }
                List<Tables.Assigned> after = Tables.with(row, wanted.group(), wanted.attachment(), user.identity());
                if (edited.put(radio, after) == null) {
                    bulk.add(radio, List.of(unchanged));
                }
                if (groups.add(wanted.group())) {
                    bulk.add(wanted.group(), List.of(Tables.unchanged(tables.groups, wanted.group())));
                }
                wanted.row().changes();
                return after.size() > Tables.MAX_GROUPS_OF_A_RADIO
                        ? Optional.of(Result.Failure.TOO_MANY_GROUPS)
                        : Optional.empty();
            }
        };
    }

    @Override
    public void export(Requester user, Consumer<List<String>> rows) {
        Bulk bulk = context.bulk(user, Action.INTERROGATION);
        List<Tsi> radios = tables.radios(context.directory().network()).toList();
        for (int from = 0; from == 0 || from < radios.size(); from += Turns.ITEMS_PER_TURN) {
            List<List<String>> visible = new ArrayList<>();
            bulk.forEach(
                    radios.subList(from, Math.min(radios.size(), from + Turns.ITEMS_PER_TURN)),
                    radio -> tables.assignmentsOf(radio).stream()
                            .filter(each -> management
                                    .checkAssignment(user, radio, each.group())
                                    .isEmpty())
                            .sorted(Comparator.comparing(Tables.Assigned::group))
                            .forEach(each -> visible.add(GroupRows.cells(
                                    radio, Integer.toString(each.group().ssi()), each.attachment()))));
            visible.forEach(rows);
        }
    }

    private Wanted read(Row row) {
        Tsi group = row.cell("group").identity();
        Attachment usual = tables.groups.get(group).orElse(Tables.Group.NEW).attachment();
        return new Wanted(row, row.cell("ssi").identity(), group, GroupRows.attachment(row, usual));
    }
}
