package tetra.ss.tpi;

import java.util.Optional;
import java.util.Set;
import org.osgi.service.component.annotations.Component;
import tetra.ss.api.provisioning.Restorable;
import tetra.ss.codec.identity.Tsi;

/** Has names and activations restored from a back-up. */
@Component(immediate = true)
public final class TpiTables implements Restorable {
    @Override
    public String service() {
        return "tpi";
    }

    @Override
    public Set<String> tables() {
        return Set.of(Profiles.NAMES, Profiles.ACTIVATIONS);
    }

    @Override
    public boolean rowsStandAlone() {
        return true;
    }

    @Override
    public Optional<Tsi> partyOf(String table, long key, byte[] value) {
        return Optional.of(Profiles.partyOf(table, key, value));
    }
}
