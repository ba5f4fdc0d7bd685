package tetra.ss.cad;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tetra.ss.api.provisioning.Column;
import tetra.ss.api.provisioning.Row;
import tetra.ss.api.store.Change;
import tetra.ss.cad.api.CallDirection;
import tetra.ss.cad.api.Restriction;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.kit.CsvForm;
import tetra.ss.kit.state.StoredTable;

/** A party's restrictions as one row, with a column for each direction. A column that the file lacks stays as it is. */
final class RestrictionRows extends CsvForm<Edit> {
    private final Management management;
    private final Mni home;

    RestrictionRows(Management management, StoredTable<List<Restriction>> table, Mni home) {
        super(
                "authorizations",
                "the authorization",
                table::parties,
                Column.optional("outgoing"),
                Column.optional("incoming"));
        this.management = management;
        this.home = home;
    }

    @Override
    protected Edit read(Row row) {
        Set<CallDirection> given = EnumSet.allOf(CallDirection.class);
        given.removeIf(direction -> !row.has(RestrictionText.word(direction)));
        if (given.isEmpty()) {
            throw new IllegalArgumentException("the row has no column outgoing or incoming");
        }
        List<Restriction> restrictions = new ArrayList<>();
        for (CallDirection direction : given) {
            List<String> words = row.cell(RestrictionText.word(direction)).words().stream()
                    .map(word -> word.toLowerCase(Locale.ROOT))
                    .toList();
            if (!words.isEmpty()) {
                restrictions.add(RestrictionText.read(direction, words, home));
            }
        }
        return new Edit.Replacing(given, restrictions);
    }

    @Override
    protected List<Change> changes(Tsi party, Edit row) {
        return management.changes(party, row);
    }

    @Override
    protected boolean deletes(Edit row) {
        return row.apply(List.of()).isEmpty();
    }

    @Override
    protected Optional<List<String>> cells(Tsi party) {
        return Restrictions.asRow(management.of(party))
                .map(all -> Stream.of(CallDirection.values())
                        .map(direction -> all.stream()
                                .filter(each -> each.direction() == direction)
                                .map(each -> RestrictionText.write(each, home))
                                .collect(Collectors.joining()))
                        .toList());
    }
}
