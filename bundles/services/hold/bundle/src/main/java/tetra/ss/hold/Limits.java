package tetra.ss.hold;

import java.io.DataOutput;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import tetra.ss.api.provisioning.Cell;
import tetra.ss.api.provisioning.Column;
import tetra.ss.api.provisioning.Row;
import tetra.ss.api.store.Change;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.hold.api.CallHold;
import tetra.ss.kit.CsvForm;
import tetra.ss.kit.Kit;
import tetra.ss.kit.state.Format;
import tetra.ss.kit.state.StoredTable;

/** How many calls each user may hold. */
final class Limits {
    private final StoredTable<Integer> table;
    private final Supplier<HoldConfig> config;

    Limits(Kit kit, Supplier<HoldConfig> config) {
        this.config = config;
        table = kit.migrating("limits", Format.<Integer>of(1, in -> (int) in.get(), DataOutput::writeByte))
                .requiring(Limits::isValid)
                .shown(limit -> "may hold " + limit);
    }

    static boolean isValid(int limit) {
        return limit >= 0 && limit <= CallHold.MAX_LIMIT;
    }

    int of(Tsi user) {
        return table.get(user).orElse(config.get().maxHeldCalls());
    }

    List<Change> setting(Tsi user, Optional<Integer> limit) {
        return List.of(table.set(user, limit));
    }

    /** An empty cell removes the user's own limit. */
    CsvForm<Optional<Integer>> rows() {
        return new CsvForm<>("hold-limits", "the limit", table::parties, Column.required("limit")) {
            @Override
            protected Optional<Integer> read(Row row) {
                if (!row.has("limit")) {
                    throw new IllegalArgumentException("the row ends before its limit");
                }
                return Optional.of(row.cell("limit"))
                        .filter(cell -> !cell.isEmpty())
                        .map(Cell::whole);
            }

            @Override
            protected List<Change> changes(Tsi user, Optional<Integer> limit) {
                return limit.equals(table.get(user)) ? List.of() : setting(user, limit);
            }

            @Override
            protected boolean deletes(Optional<Integer> limit) {
                return limit.isEmpty();
            }

            @Override
            protected Optional<List<String>> cells(Tsi user) {
                return table.get(user).map(limit -> List.of(limit.toString()));
            }
        };
    }
}
