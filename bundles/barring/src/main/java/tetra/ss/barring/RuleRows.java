package tetra.ss.barring;

import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import tetra.ss.api.barring.BarringResult;
import tetra.ss.api.barring.CallBarring.Service;
import tetra.ss.api.barring.Rule;
import tetra.ss.api.provisioning.Cell;
import tetra.ss.api.provisioning.Column;
import tetra.ss.api.provisioning.Row;
import tetra.ss.api.store.Change;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.kit.CsvForm;

/** Barrings as rows with a cell for each service. A cell holds a rule, or {@code none}; an empty one changes nothing. */
final class RuleRows extends CsvForm<Map<Service, Rule>> {
    private static final String NONE = "none";

    private final RuleTable rules;
    private final RuleText text;
    private final Management management;

    RuleRows(String name, RuleTable rules, RuleText text, Management management) {
        super(
                name,
                "the barring",
                rules::parties,
                Column.required("speech"),
                Column.optional("data"),
                Column.optional("short_data"));
        this.rules = rules;
        this.text = text;
        this.management = management;
    }

    static Management.Request requestOf(Map<Service, Rule> row) {
        return new Management.Request(row::getOrDefault, BarringResult.Delivery.NOT_ASKED);
    }

    @Override
    protected Map<Service, Rule> read(Row row) {
        Map<Service, Rule> read = new EnumMap<>(Service.class);
        for (Service service : Service.values()) {
            Cell cell = row.cell(service.name().toLowerCase(Locale.ROOT));
            if (!cell.isEmpty()) {
                List<String> words = cell.words();
                read.put(service, String.join(" ", words).equalsIgnoreCase(NONE) ? Rule.NONE : text.read(words));
            }
        }
        return read;
    }

    @Override
    protected List<Change> changes(Tsi party, Map<Service, Rule> row) {
        return management.changes(party, requestOf(row));
    }

    @Override
    protected boolean deletes(Map<Service, Rule> row) {
        return row.values().stream().allMatch(Rule.NONE::equals);
    }

    @Override
    protected Optional<List<String>> cells(Tsi party) {
        Map<Service, Rule> stored = rules.of(party);
        return stored.isEmpty()
                ? Optional.empty()
                : Optional.of(Stream.of(Service.values())
                        .map(service -> stored.containsKey(service) ? text.write(stored.get(service)) : NONE)
                        .toList());
    }

    @Override
    protected String explain(Tsi party, Object failure) {
        return party + ": " + Management.explain((BarringResult.Failure) failure);
    }
}
