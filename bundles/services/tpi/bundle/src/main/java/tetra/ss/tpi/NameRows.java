package tetra.ss.tpi;

import java.util.List;
import java.util.Optional;
import tetra.ss.api.provisioning.Column;
import tetra.ss.api.provisioning.Row;
import tetra.ss.api.store.Change;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.text.MnemonicName;
import tetra.ss.codec.text.Printable;
import tetra.ss.kit.CsvForm;

/** Names as rows of {@code ssi} and {@code name}. An empty name deletes, as in a single definition. */
final class NameRows extends CsvForm<MnemonicName> {
    private final Profiles profiles;

    NameRows(Profiles profiles) {
        super("names", "the name", profiles.names::parties, Column.required("name"));
        this.profiles = profiles;
    }

    @Override
    protected MnemonicName read(Row row) {
        if (!row.has("name")) {
            throw new IllegalArgumentException("the row ends before its name");
        }
        String text = row.cell("name").text();
        try {
            return MnemonicName.of(text);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(
                    "name " + Printable.excerpt(text) + " cannot be sent to a radio: " + e.getMessage(), e);
        }
    }

    /** By text, so that a name that a radio set keeps the coding scheme that the radio chose. */
    @Override
    protected List<Change> changes(Tsi user, MnemonicName name) {
        return profiles.name(user).text().equals(name.text()) ? List.of() : List.of(profiles.naming(user, name));
    }

    @Override
    protected boolean deletes(MnemonicName name) {
        return name.isEmpty();
    }

    @Override
    protected Optional<List<String>> cells(Tsi user) {
        return profiles.name(user).text().filter(text -> !text.isEmpty()).map(List::of);
    }

    @Override
    protected String explain(Tsi party, Object failure) {
        return party + " is a group, and only users have names";
    }
}
