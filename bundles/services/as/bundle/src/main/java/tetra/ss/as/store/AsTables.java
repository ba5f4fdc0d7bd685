package tetra.ss.as.store;

import java.util.Optional;
import java.util.Set;
import org.osgi.service.component.annotations.Component;
import tetra.ss.api.provisioning.Restorable;
import tetra.ss.codec.identity.Tsi;

/** Has definitions, named areas and assignments restored from a back-up. */
@Component(immediate = true)
public final class AsTables implements Restorable {
    @Override
    public String service() {
        return "as";
    }

    @Override
    public Set<String> tables() {
        return Set.of(
                Definitions.HEADS,
                Definitions.AREAS,
                Regions.NAMES,
                Regions.SHAPES,
                AssignmentBook.ORDERS,
                AssignmentBook.GROUPS,
                AssignmentBook.RECEIPTS);
    }

    @Override
    public Optional<Tsi> partyOf(String table, long key, byte[] value) {
        switch (table) {
            case Definitions.AREAS -> ShapeFormat.readArea(value);
            case Regions.SHAPES -> ShapeFormat.readRegion(value);
            default -> Rows.open(value);
        }
        return switch (table) {
            case Definitions.HEADS, Definitions.AREAS, AssignmentBook.ORDERS -> Optional.of(Rows.partyOf(key));
            default -> Optional.empty();
        };
    }
}
