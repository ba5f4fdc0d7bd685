package tetra.ss.ci;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import tetra.ss.api.provisioning.Cell;
import tetra.ss.api.provisioning.Column;
import tetra.ss.api.provisioning.Row;
import tetra.ss.api.store.Change;
import tetra.ss.ci.api.Definition;
import tetra.ss.ci.api.Result.Profile;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.kit.CsvForm;

/** A profile as one row. An empty cell gives the basic value, and a column that is missing changes nothing. */
final class ProfileRows extends CsvForm<Definition> {
    private final Profiles profiles;

    ProfileRows(Profiles profiles) {
        super(
                "identifications",
                "the identification",
                profiles::parties,
                Stream.of(Setting.values())
                        .map(Setting::column)
                        .map(Column::optional)
                        .toArray(Column[]::new));
        this.profiles = profiles;
    }

    @Override
    protected Definition read(Row row) {
        Definition definition = Definition.NONE;
        for (Setting setting : Setting.values()) {
            if (row.has(setting.column())) {
                Cell cell = row.cell(setting.column());
                definition = setting.set(definition, cell.isEmpty() ? setting.wordIn(Profile.BASIC) : cell.word());
            }
        }
        if (definition.equals(Definition.NONE)) {
            throw new IllegalArgumentException("the row has no column clir, colr, clip, colp or override");
        }
        return definition;
    }

    @Override
    protected List<Change> changes(Tsi party, Definition row) {
        return profiles.changes(party, row);
    }

    @Override
    protected boolean deletes(Definition row) {
        return row.applyTo(Profile.BASIC).equals(Profile.BASIC);
    }

    @Override
    protected Optional<List<String>> cells(Tsi party) {
        return Optional.of(profiles.of(party))
                .filter(profile -> !profile.equals(Profile.BASIC))
                .map(profile -> Stream.of(Setting.values())
                        .map(each -> each.wordIn(profile))
                        .toList());
    }
}
