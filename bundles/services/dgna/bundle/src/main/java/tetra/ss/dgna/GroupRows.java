package tetra.ss.dgna;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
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
import tetra.ss.codec.text.MnemonicName;
import tetra.ss.dgna.api.Attachment;
import tetra.ss.dgna.api.DynamicGroups;

/** The CSV file of the dynamic groups. An empty name removes the name; whatever else is left out stays. */
final class GroupRows implements RowKind {
    static final String MODE = "mode";
    static final String CLASS = "class";

    private record Wanted(Row row, Tsi group, Tables.Group definition) {}

    private final ServiceContext context;
    private final Tables tables;
    private final Management management;
    private final Reconciler reconciler;

    GroupRows(ServiceContext context, Tables tables, Management management, Reconciler reconciler) {
        this.context = context;
        this.tables = tables;
        this.management = management;
        this.reconciler = reconciler;
    }

    static Attachment attachment(Row row, Attachment otherwise) {
        return otherwise.with(
                Optional.of(row.cell(MODE))
                        .filter(cell -> !cell.isEmpty())
                        .map(cell -> DgnaResults.parse(cell.word(), Attachment.Mode.values())),
                Optional.of(row.cell(CLASS)).filter(cell -> !cell.isEmpty()).map(Cell::whole));
    }

    static List<String> cells(Tsi party, String second, Attachment attachment) {
        return List.of(
                Integer.toString(party.ssi()),
                second,
                DgnaResults.word(attachment.mode()),
                Integer.toString(attachment.classOfUsage()));
    }

    @Override
    public String name() {
        return "groups";
    }

    @Override
    public List<Column> columns() {
        return List.of(Column.required("ssi"), Column.optional("name"), Column.optional(MODE), Column.optional(CLASS));
    }

    @Override
    public Import beginImport(Requester user) {
        Bulk bulk = context.bulk(user, Action.DEFINITION);
        return new Import() {
            @Override
            public void take(List<Row> rows) {
                List<Wanted> distinct = rows.stream()
                        .flatMap(row -> row.read(GroupRows.this::read).stream())
                        .filter(each -> each.row()
                                .isFirstAbout(
                                        "the group " + each.group(),
                                        each.definition().toString()))
                        .toList();
                bulk.forEach(
                        distinct,
                        each -> management
                                .checkDefinition(user, each.group())
                                .ifPresentOrElse(
                                        failure ->
                                                each.row().refuse(each.group() + ": " + DgnaResults.explain(failure)),
                                        () -> keep(each, bulk)));
            }

            @Override
            public void commit() {
                try {
                    bulk.commit(DynamicGroups.MANAGE);
                } finally {
                    reconciler.compareAllFor(user);
                }
            }
        };
    }

    @Override
    public void export(Requester user, Consumer<List<String>> rows) {
        List<Tsi> visible = new ArrayList<>();
        context.bulk(user, Action.INTERROGATION)
                .forEach(tables.groups.parties().sorted().toList(), group -> {
                    if (management.checkGroup(user, group).isEmpty()) {
                        visible.add(group);
                    }
                });
        visible.forEach(id -> tables.groups
                .get(id)
                .ifPresent(group -> rows.accept(cells(id, group.name().text().orElse(""), group.attachment()))));
    }

    private Wanted read(Row row) {
        Tsi id = row.cell("ssi").identity();
        Tables.Group stored = tables.groups.get(id).orElse(Tables.Group.NEW);
        String text = row.cell("name").text();
        boolean sameName = !row.has("name") || stored.name().text().equals(Optional.of(text));
        return new Wanted(
                row,
                id,
                new Tables.Group(
                        sameName ? stored.name() : MnemonicName.of(text), attachment(row, stored.attachment())));
    }

    private void keep(Wanted wanted, Bulk bulk) {
        List<Change> changes = Tables.edit(tables.groups, wanted.group(), stored -> Optional.of(wanted.definition()));
        if (!changes.isEmpty()) {
            bulk.add(wanted.group(), changes);
            wanted.row().changes();
        }
    }
}
