package tetra.ss.tpi;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.provisioning.Cell;
import tetra.ss.api.provisioning.Column;
import tetra.ss.api.provisioning.Row;
import tetra.ss.api.store.Change;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.text.Printable;
import tetra.ss.kit.CsvForm;
import tetra.ss.tpi.api.ActivationRequest;
import tetra.ss.tpi.api.Delivery;

/** Activations as rows of {@code ssi}, {@code speech} and {@code data}. An empty cell changes nothing. */
final class ActivationRows extends CsvForm<ActivationRequest> {
    private static final Set<String> ON = Set.of("on", "yes", "true", "1");
    private static final Set<String> OFF = Set.of("off", "no", "false", "0");
    private static final Set<String> PARTS = Set.of("identity", "name", "priority");

    private final Profiles profiles;

    ActivationRows(Profiles profiles) {
        super(
                "activations",
                "the activation",
                profiles.activations::parties,
                Column.required("speech"),
                Column.optional("data"));
        this.profiles = profiles;
    }

    @Override
    protected ActivationRequest read(Row row) {
        return new ActivationRequest(delivery(row, "speech"), delivery(row, "data"));
    }

    @Override
    protected List<Change> changes(Tsi party, ActivationRequest request) {
        return profiles.activating(party, request, (old, wanted) -> old != wanted);
    }

    @Override
    protected Optional<List<String>> cells(Tsi party) {
        return Optional.of(List.of(show(party, Traffic.SPEECH), show(party, Traffic.DATA)));
    }

    @Override
    protected String explain(Tsi party, Object failure) {
        return party + " is not subscribed to TPI for those calls";
    }

    private String show(Tsi party, Traffic traffic) {
        return profiles.delivery(party, traffic)
                .map(delivery -> switch (delivery) {
                    case NOTHING -> "off";
                    case IDENTITY -> "identity";
                    case IDENTITY_AND_NAME -> "name";
                    case IDENTITY_AND_PRIORITY -> "priority";
                    case IDENTITY_NAME_AND_PRIORITY -> "name priority";
                })
                .orElse("");
    }

    private static Optional<Delivery> delivery(Row row, String column) {
        Cell cell = row.cell(column);
        List<String> words = cell.items().stream().map(Cell::word).toList();
        if (words.isEmpty()) {
            return Optional.empty();
        }
        if (ON.containsAll(words) || OFF.containsAll(words)) {
            return Optional.of(ON.containsAll(words) ? Delivery.IDENTITY_NAME_AND_PRIORITY : Delivery.NOTHING);
        }
        if (!PARTS.containsAll(words)) {
            throw new IllegalArgumentException(column + " " + Printable.excerpt(cell.text())
                    + " is not on, off, or any of identity, name, priority");
        }
        return Optional.of(Delivery.activated(words.contains("name"), words.contains("priority")));
    }
}
