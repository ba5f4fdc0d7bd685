package tetra.ss.priority;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.priority.Limits;
import tetra.ss.api.priority.PriorityResult.Delivery;
import tetra.ss.api.provisioning.Cell;
import tetra.ss.api.provisioning.Column;
import tetra.ss.api.provisioning.Row;
import tetra.ss.api.store.Change;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.kit.CsvForm;

/** Definitions as CSV rows. The plain columns serve for data too, unless the {@code data_} columns say otherwise. */
final class PriorityRows extends CsvForm<Edit> {
    private static final String DATA = "data_";
    private static final String NONE = "none";

    private final Management management;
    private final Notation notation;

    PriorityRows(Management management, Notation notation) {
        super(
                notation.file(),
                "the priority",
                management.table::parties,
                Column.required(notation.highColumn()),
                Column.optional(notation.otherColumn()),
                Column.optional(DATA + notation.highColumn()),
                Column.optional(DATA + notation.otherColumn()));
        this.management = management;
        this.notation = notation;
    }

    @Override
    protected Edit read(Row row) {
        Optional<Limits> speech = limits(row, "");
        boolean same = row.cell(DATA + notation.highColumn()).isEmpty()
                && row.cell(DATA + notation.otherColumn()).isEmpty();
        return new Edit(
                Map.of(Traffic.SPEECH, speech, Traffic.DATA, same ? speech : limits(row, DATA)), Delivery.NOT_ASKED);
    }

    @Override
    protected List<Change> changes(Tsi party, Edit edit) {
        Priorities stored = management.of(party);
        return stored.with(edit.limits()).equals(stored) ? List.of() : management.changes(party, edit);
    }

    @Override
    protected boolean deletes(Edit edit) {
        return edit.limits().values().stream().allMatch(Optional::isEmpty);
    }

    @Override
    protected Optional<List<String>> cells(Tsi party) {
        return management
                .table
                .get(party)
                .map(row -> Stream.concat(
                                cells(row.speech()),
                                row.data().equals(row.speech()) ? Stream.of("", "") : cells(row.data()))
                        .toList());
    }

    private Stream<String> cells(Optional<Limits> limits) {
        return Stream.of(
                limits.map(set -> Integer.toString(set.high())).orElse(NONE),
                limits.flatMap(notation::other).map(Object::toString).orElse(""));
    }

    private Optional<Limits> limits(Row row, String prefix) {
        Cell high = row.cell(prefix + notation.highColumn());
        Cell other = row.cell(prefix + notation.otherColumn());
        if (high.isEmpty()) {
            throw new IllegalArgumentException(
                    prefix + notation.highColumn() + " is empty: give a priority, or " + NONE + " to remove it");
        }
        if (high.word().equals(NONE)) {
            return Optional.empty();
        }
        Optional<Integer> second = other.isEmpty() ? Optional.empty() : Optional.of(other.whole());
        return Optional.of(notation.checked(notation.limits(high.whole(), second)));
    }
}
